// A check in its place in the order, with the cheapest way to call it.
import type { Fn } from '../common/functions.ts';
import { current } from '../dsl/queries.ts';
import { read } from '../snapshot/reading.ts';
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

/** Whether `fn` declares `count` parameters at most, and cannot tell how many it was given. */
function seesAtMost(fn: Fn, count: number): boolean {
  const { code = 'arguments', parameters } = read(fn);
  return parameters.length <= count && !parameters.some(({ isRest }) => isRest) && !code.includes('arguments');
}

function testOf(check: Check): Turn['test'] {
  const { test, style, scope } = check;
  const isDirect = style === SELF_ONLY ? seesAtMost(test, 1) : style === SELF_AND_ARGUMENTS && seesAtMost(test, 3);
  return isDirect && !scope ? test : () => (current.call as Judge).evaluate(check);
}

export const turnOf = (check: Check, next: Turn | undefined, orElse: Turn | undefined): Turn => ({
  check,
  test: testOf(check),
  next,
  orElse,
});
