// What `old` has to tell the user. `reports` words it.
import type { Doubt } from './earlier.ts';

/** Something that the user should hear of, and the expression that it is about. */
export type OldNotice =
  | readonly [kind: OldWarning, text: string]
  /** It is no cause for a warning, but may explain a failure. Only a report asks whether it applies. */
  | readonly [kind: 'not copied', text: string, applies: () => boolean];

export type OldWarning =
  'writes' | 'writes later' | 'reorders' | 'large' | 'argument' | 'held argument' | 'live member' | Doubt;
