// What the engine hands over for a report.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Clause, Declaration, Subject } from '../dsl/definition.ts';
import type { Change } from '../frame/watch.ts';
import type { Fn } from '../language/values.ts';
import type { OldNotice } from '../old/notices.ts';
import type { Scope } from '../old/reads.ts';
import type { CheckOptions } from '../types/switches.ts';

export type ClauseKind = 'pre' | 'post' | 'invar';

export type Moment = 'entry' | 'return' | 'throw' | 'step' | 'construction' | 'peer';

export type Cause = { cause: unknown } | undefined;

/** Why a value is not of a type. */
export interface Mismatch {
  /** The index of the argument; absent for the result. */
  index?: number;
  readonly value: unknown;
  readonly expected: string;
  readonly issues?: readonly StandardSchemaV1.Issue[];
  /** What an async schema or predicate returned. */
  readonly pending?: unknown;
}

/** How the end of a call goes against one class's `raises`. */
export type Breach =
  /** It returned, though the clause's `when` held. */
  | { readonly kind: 'returned' }
  /** It threw what none of `clauses` lists, or what the clause lists though its `when` did not hold. */
  | { readonly kind: 'unlisted' | 'unwarranted'; readonly error: unknown; readonly clauses: readonly Clause[] };

export interface Failure {
  readonly clause: Clause;
  readonly kind: ClauseKind;
  readonly settings: Required<Pick<CheckOptions, 'values' | 'action' | 'warnings' | 'limit' | 'sample' | 'budget'>>;
  readonly scope: Scope;
  /** What the condition returned or threw. */
  readonly outcome: unknown;
  readonly threw: boolean;
  readonly mismatch: Mismatch | undefined;
  /** What `only` found. */
  readonly change: Change | undefined;
  readonly breach?: Breach | undefined;
  /** What `value()` gives, where it has a meaning. */
  readonly result: [unknown] | undefined;
  /** What `capture` took, unless that threw. */
  readonly captured: [unknown] | undefined;
  /** Answers as `old` did in the condition. What it gives throws for a part that was not taken. */
  readonly old: ((target: unknown) => unknown) | undefined;
  /** What `old` had to say of its answers. */
  readonly notices?: readonly OldNotice[] | undefined;
  /** The copy that `old` gives in place of an object that the call changed; any other value as it is. */
  readonly earlier?: ((value: unknown) => unknown) | undefined;
}

export interface FailedCall {
  readonly subject: Subject;
  /** Empty for a function. */
  readonly className: string;
  readonly member: string;
  readonly declarations: readonly Declaration[];
  readonly body: Fn;
  /** Present where the body gets `self` as its `this`. */
  readonly method?: Fn | undefined;
  /** Whether conditions get `self` first. */
  readonly model: { readonly takesSelf: boolean };
  /** The function that the user called. */
  readonly entry: object;
  /** The member that broke the invariants while calls were pending. */
  readonly suspect: string | undefined;
  /** Whether calls that ended meanwhile had their invariants put off until now. */
  readonly sharesBlame?: boolean;
  /** Whether the call has already found an invariant false as it started. */
  readonly wasFoundBroken: boolean;
  /** How many reports of the clause `limit` has left out since the last one. */
  readonly suppressed: number;
}
