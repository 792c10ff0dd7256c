// The types that describe a failed clause and its call, from which a report is written.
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

/** How the outcome of a call violates the `raises` clauses of one class. */
export type Breach =
  /** The call returned, though the clause's `when` held and so it had to throw. */
  | { readonly kind: 'returned' }
  /** The call threw an error that none of `clauses` lists, or a listed one whose `when` did not hold. */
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
  /** The change that made an `only` clause fail. */
  readonly change: Change | undefined;
  readonly breach?: Breach | undefined;
  /** What `value()` gives, in an array so that `undefined` can be a result. Absent where `value()` has no meaning. */
  readonly result: [unknown] | undefined;
  /** What `capture` took, unless that threw. */
  readonly captured: [unknown] | undefined;
  /** Answers as `old` did in the condition. What it gives throws for a part that was not taken. */
  readonly old: ((target: unknown) => unknown) | undefined;
  /** The warnings that `old` noted about its answers, such as that one may be inexact. */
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
  /** The member that was seen to break the invariants while async calls on the object were pending. */
  readonly suspect: string | undefined;
  /** Whether overlapping async calls put off their invariant checks until now, so that one of them may be to blame. */
  readonly sharesBlame?: boolean;
  /** Whether an invariant was already false when the call started. */
  readonly wasFoundBroken: boolean;
  /** How many reports of the clause `limit` has left out since the last one. */
  readonly suppressed: number;
}
