// A late invariant starts at the first call that finds it true, so each new object runs it at least once. Under a budget
// those runs have an account of their own: one new object among old ones starts at once, and a stream of new ones
// cannot take all the time.
import { getOrMake } from '../language/tables.ts';
import { withinBudget } from '../metering/budget.ts';
import type { Invariant } from './spec.ts';

type StartsNow = NonNullable<Invariant['startsNow']>;

/** Invariants that start together share one function, and so one account for each budget. */
const budgeted = new WeakMap<StartsNow, Map<number, StartsNow>>();

export function startingWithin(budget: number, invariant: Invariant): Invariant {
  const { startsNow } = invariant;
  if (!startsNow || budget === 1) return invariant;
  const byBudget = getOrMake(budgeted, startsNow, () => new Map());
  return { ...invariant, startsNow: getOrMake(byBudget, budget, () => withinBudget(startsNow, budget)) };
}
