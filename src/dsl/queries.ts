// What conditions call. These only pass the question on, so both entries can export the very same functions.
import type { IsAny } from 'type-fest';
import { outsideCondition } from '../errors/usage.ts';
import { isFunction, isThenable, type Untyped } from '../language/values.ts';
import type { IsSelf, Returned } from '../types/shape.ts';

export interface Answerer {
  old(target: unknown, isGiven: boolean): unknown;
  value(): unknown;
  callstate(): object;
  /** The running condition has called `only` or `capture`, which check nothing there. */
  noteNested?(maker: string): void;
}

/** Marks an empty place. `undefined` would not do, since users can pass that. */
export const NONE = {};

export const current = {
  /** Set while a condition runs, and only then: whatever is called meanwhile is unchecked. */
  answerer: undefined as Answerer | undefined,
  /**
   * A short cut for `old`: while these are set, `old(target)` gives `ready` at once. `unread` counts the answers that
   * the condition has been given and has not yet read a property of.
   */
  target: NONE as unknown,
  ready: NONE as unknown,
  unread: 0,
  /** The running condition has asked for more than is `ready`. */
  hasGivenUp: false,
  /** It has done so, or has asked for `callstate`, so generated code must leave the call to the general engine. */
  mustHandOver: false,
  /** Where coverage counts the running condition's calls of `implies`. */
  premises: undefined as { premises: number; premisesHeld: number } | undefined,
};

const askOld = (target: unknown, count: number): unknown => answererOf('old', AFTER_CALL).old(target, count > 0);

function answererOf(query: string, where: string): Answerer {
  if (current.answerer === undefined) throw outsideCondition(query, where);
  return current.answerer;
}

export const AFTER_CALL = 'a postcondition or an invariant';

/** In a postcondition, a read-only picture of the state before the call. */
export function old(): Untyped;
/** In a postcondition, a read-only picture of the state before the call: `old(self).balance`. */
export function old<Self extends IsSelf>(self: Self): IsAny<Self> extends true ? Untyped : Readonly<Self>;
/** In a postcondition, an argument as it was before the call: the very same object if the call left it unchanged. */
export function old<Argument>(argument: Argument): Argument;
export function old(target?: unknown): unknown {
  // biome-ignore lint/complexity/noArguments: tells old() from old(undefined) without making an array
  if (target !== current.target) return askOld(target, arguments.length);
  current.unread++;
  return current.ready;
}

/** In a postcondition, the result of the call, awaited where it was a promise. */
export function value(): Untyped;
/** In a postcondition, the result of the call, awaited where it was a promise. `self` gives it its type. */
export function value<Self extends Returned>(self: Self): Self['~result'];
export function value(): unknown {
  return answererOf('value', AFTER_CALL).value();
}

/** A plain object that the conditions of one call share. */
export function callstate<State extends object = Record<string, Untyped>>(): State {
  return answererOf('callstate', 'a condition').callstate() as State;
}

/** False only when `premise` holds and `conclusion` does not. A function is called only if `premise` holds. */
export function implies(premise: unknown, conclusion: unknown): boolean {
  const tally = current.premises;
  if (tally !== undefined) {
    tally.premises++;
    if (premise) tally.premisesHeld++;
  }
  if (!premise) return true;
  const verdict = isFunction(conclusion) ? conclusion() : conclusion;
  // A promise goes on as it is, so that it is refused and does not count as true.
  return isThenable(verdict) ? verdict : !!verdict;
}
