export { BINARY } from './operators.ts';
