// The kinds of warning that `old` can give. Their wording is in `reports/warnings.ts`.
import type { Doubt } from './earlier.ts';

/** Something that the user should hear of, and the expression that it is about. */
export type OldNotice =
  | readonly [kind: OldWarning, text: string]
  /** Gives no warning: a query that ran after the call took an outer object with a capital for a constant. */
  | readonly [kind: 'outer object', text: string]
  /** Gives no warning, but may explain a failure. `applies` is called only when a report is written. */
  | readonly [kind: 'not copied', text: string, applies: () => boolean];

export type OldWarning =
  'writes' | 'writes later' | 'reorders' | 'large' | 'argument' | 'held argument' | 'live member' | Doubt;
