// Shares the budget among all costly clauses. A run of 1 ms under a budget of 5% is a debt of 20 ms of elapsed time, and
// the clause is due again when that is paid. Elapsed time pays all who are in debt at the same rate, so a clause that is
// seldom called is not kept waiting by one that is called all the time.
import { readClock } from './clock.ts';
import { RecentCost } from './cost.ts';

/** Time in which nobody was in debt is saved, up to this much, so that a short burst of calls is checked whole. */
const MOST_SAVED = 1000;

let saved = MOST_SAVED;
let paidUntil = 0;
/** What one account would have been paid so far, had it always been in debt. */
let paidToEach = 0;
/** The one that will be clear first is last. */
const debtors: Account[] = [];

/** What one clause of one member has cost. */
export class Account {
  readonly budget: number;
  readonly cost = new RecentCost();
  /** What it took after the body, the last time. A call is charged that in advance. */
  closingTime = 0;
  /** The value of `paidToEach` at which its debt is paid. */
  clearAt = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  /** As of the last `payDebts`. */
  get isClear(): boolean {
    return this.clearAt <= paidToEach;
  }

  /** A negative time gives back what was charged in advance. */
  charge(time: number): void {
    if (!this.isClear) debtors.splice(debtors.indexOf(this), 1);
    this.clearAt = Math.max(this.clearAt, paidToEach) + time / this.budget;
    if (!this.isClear) debtors.splice(debtors.findLastIndex(({ clearAt }) => clearAt > this.clearAt) + 1, 0, this);
  }
}

/** Spends the time that has passed, and gives the present time. */
export function payDebts(): number {
  const now = readClock();
  let available = saved + Math.max(0, now - paidUntil);
  paidUntil = now;
  for (let first = debtors.at(-1); first; first = debtors.at(-1)) {
    const needed = (first.clearAt - paidToEach) * debtors.length;
    const spent = Math.min(needed, available);
    available -= spent;
    paidToEach = spent < needed ? Math.min(paidToEach + spent / debtors.length, first.clearAt) : first.clearAt;
    if (!first.isClear) break;
    debtors.pop();
  }
  saved = Math.min(available, MOST_SAVED);
  return now;
}

/** Holds `test` to a budget of its own. While it is costly and in debt, it does not run, and gives false. */
export function withinBudget<Subject>(
  test: (subject: Subject) => boolean,
  budget: number,
): (subject: Subject) => boolean {
  const account = new Account(budget);
  return (subject) => {
    const start = payDebts();
    if (!account.isClear) return false;
    const result = test(subject);
    const time = readClock() - start;
    account.cost.add(time);
    if (account.cost.isCostly) account.charge(time);
    return result;
  };
}
