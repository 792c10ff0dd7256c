// What the engine is told of a routine, and of each clause that it checks.
import { type Fn, labelOf } from '../common/functions.ts';
import type { Clause, Declaration, Subject } from '../dsl/definition.ts';
import type { Memory } from './old/memory.ts';
import type { StateModel } from './old/model.ts';
import type { Scope } from './old/recollection.ts';
import type { Settings } from './switches.ts';

/** A running call, as an invariant's hooks see it. */
export interface CallScope extends Scope {
  readonly spec: RoutineSpec;
  readonly outer: CallScope | undefined;
}

export interface Invariant {
  readonly clause: Clause;
  /** For one that does not hold at every outside call. */
  readonly applies?: (call: CallScope) => boolean;
  /** For one that is about something else than the object that was called. */
  readonly scope?: (call: CallScope) => Scope;
  readonly model?: StateModel;
  /** What `snapshot()` lists, for an attribute's postcondition. */
  readonly listed?: PropertyKey[] | undefined;
}

/** All that the engine knows of a method, an accessor, a constructor, an assignment or a function. */
export interface RoutineSpec {
  /** The object's own class, or the function. */
  readonly subject: Subject;
  /** Empty for a function. */
  readonly className: string;
  readonly member: string;
  /** Ancestors' first. */
  readonly declarations: readonly Declaration[];
  /** Empty for a call that does not come from outside. */
  readonly invariants: () => readonly Invariant[];
  readonly model: StateModel;
  /** Gives the routine its kind: async, generator. Unless there is an `invoke`, it is called as conditions are. */
  readonly body: Fn;
  readonly invoke?: ((self: unknown, args: readonly unknown[]) => unknown) | undefined;
  /** Whether a call must be on record even with nothing of its own to check. */
  readonly isWatched?: (() => boolean) | undefined;
  /** Whether a broken invariant of `self` does not count, as `self` is not, or no longer, a finished object. */
  readonly excuses?: ((self: unknown) => boolean) | undefined;
  /** Called as a call first waits. What it returns gives the objects that its body has reached into since. */
  readonly watchPeers?: ((call: Scope) => () => [unknown, Peer][]) | undefined;
}

/** Checks another object's invariants on behalf of `call`. */
export type Peer = (call: { readonly entry: object; readonly spec: RoutineSpec }, cause?: { cause: unknown }) => void;

/** How a check's `test` is called. */
export const SELF_AND_ARGUMENTS = 0;
export const SELF_ONLY = 1;
export const THIS_AND_ARGUMENTS = 2;
export const ARGUMENT_TYPES = 3;
export const RESULT_TYPE = 4;

export interface Check {
  readonly clause: Clause;
  readonly kind: 'pre' | 'post' | 'invar';
  readonly style: number;
  readonly test: Fn;
  readonly settings: Settings;
  /** Absent where `old` cannot be used. */
  readonly memory: Memory | undefined;
  /** Whether it may have to be looked into even when it holds. */
  readonly needsReview: boolean;
  readonly applies: Invariant['applies'];
  readonly scope: Invariant['scope'];
  /** An attribute's postcondition, checked again with the invariants. There is no assignment for `old` to precede. */
  readonly isRecheck: boolean;
}

export const labelOfSpec = ({ className, member }: RoutineSpec): string =>
  className ? labelOf(className, member) : member;

/** What a check's condition is about. */
export const scopeOf = (call: CallScope, { scope, style }: Check): Scope =>
  scope ? scope(call) : style === SELF_ONLY ? { self: call.self, args: [] } : call;
