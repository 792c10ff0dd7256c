// A check in its place in the order, with the cheapest way to call it.
import type { Fn } from '../common/functions.ts';
import { current } from '../dsl/queries.ts';
import { read } from '../reading/reading.ts';
import type { Judge } from './judge.ts';
import { type Check, SELF_AND_ARGUMENTS, SELF_ONLY } from './spec.ts';

export interface Turn {
  readonly check: Check;
  /** Gives the outcome for the current call, from `self` and the first two arguments. Mostly the condition itself. */
  readonly test: (self: unknown, first: unknown, second: unknown) => unknown;
  readonly next: Turn | undefined;
  /** For a precondition: the start of the next group, which is tried if this one fails. */
  readonly orElse: Turn | undefined;
}

/** The outcome of a check that does not apply to the call. */
export const SKIPPED = {};

/**
 * Whether `fn` has `count` parameters at most, and no way to see further arguments. Such a function can be given a
 * fixed number of them, which is a tenth of a call cheaper than giving it just those that came.
 */
export function seesAtMost(fn: Fn, count: number): boolean {
  const { syntax, usesArguments, parameters } = read(fn);
  // The engine's count is lower where there is a default or a rest parameter, and it confirms the reading.
  return fn.length <= count && fn.length === parameters.length && !!syntax && !usesArguments;
}

function testOf(check: Check): Turn['test'] {
  const { test, style, scope, applies } = check;
  const isDirect = style === SELF_ONLY ? seesAtMost(test, 1) : style === SELF_AND_ARGUMENTS && seesAtMost(test, 3);
  const run: Fn = isDirect && !scope ? test : () => (current.call as Judge).evaluate(check);
  return applies ? (self, first, second) => (applies(current.call as Judge) ? run(self, first, second) : SKIPPED) : run;
}

export const turnOf = (check: Check, next: Turn | undefined, orElse: Turn | undefined): Turn => ({
  check,
  test: testOf(check),
  next,
  orElse,
});
