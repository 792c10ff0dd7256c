export { describe } from './inspection/describe.ts';
export { diagram } from './inspection/diagram.ts';
export { type FormOptions, flat, short } from './inspection/forms.ts';
export { comesFrom, contracts } from './inspection/lookup.ts';
export type { ClauseDescription, Description, MemberDescription, RaisesDescription } from './types/description.ts';
