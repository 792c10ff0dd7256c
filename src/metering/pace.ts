// Decides which calls of a member under a budget are metered. The others follow a lean plan, which lacks the costly
// clauses and reads no clock.
import { getOrMake } from '../language/tables.ts';
import { Account, payDebts } from './budget.ts';
import { jitter } from './jitter.ts';
import { Probes } from './probes.ts';

/** About what metering adds to a call. */
export const METERING_TIME = 0.003;

/** Reading the clock costs as much as a cheap call, so it is read once in this many calls, or in this much time. */
const LONGEST_STRIDE = 64;
const STRIDE_TIME = 1;

export class Pace<Plan> {
  readonly accounts: readonly Account[];
  /** Whether a metered call has come to its end. Until then, nothing is known of what runs after the body. */
  hasSeenAnEnd = false;
  readonly #planWithout: (costly: readonly Account[]) => Plan;
  readonly #leanPlans = new Map<string, Plan>();
  readonly #probes = new Probes();
  readonly #probeAccount: Account;
  #costly: readonly Account[] = [];
  #lean: Plan | undefined = undefined;
  #stride = 1;
  #callsLeft = 1;
  #lookedAt = 0;

  constructor(accounts: readonly Account[], planWithout: (costly: readonly Account[]) => Plan) {
    this.accounts = accounts;
    this.#planWithout = planWithout;
    this.#probeAccount = new Account(Math.min(...accounts.map(({ budget }) => budget)));
  }

  /** The lean plan for the call that is starting, or nothing if that call is to be metered. */
  next(): Plan | undefined {
    return --this.#callsLeft > 0 ? this.#lean : this.#look();
  }

  #look(): Plan | undefined {
    const now = payDebts();
    const isMetered = this.#isProbing(now) || this.accounts.some((each) => each.cost.isCostly && each.isClear);
    const callsPerStride = (STRIDE_TIME * this.#stride) / Math.abs(now - this.#lookedAt);
    this.#stride = isMetered ? 1 : Math.ceil(Math.min(callsPerStride, LONGEST_STRIDE) * jitter());
    this.#callsLeft = this.#stride;
    this.#lookedAt = now;
    return isMetered ? undefined : this.#leanPlan();
  }

  #isProbing(now: number): boolean {
    const { accounts } = this;
    const mayStart = this.#probeAccount.isClear && !accounts.every(({ cost }) => cost.isCostly);
    const isProbing = this.#probes.covers(now, this.#stride, mayStart) || accounts.some(({ cost }) => cost.isInDoubt);
    if (isProbing) this.#probeAccount.charge(METERING_TIME);
    return isProbing;
  }

  #leanPlan(): Plan {
    const { accounts } = this;
    if (!this.#lean || accounts.some((each) => each.cost.isCostly !== this.#costly.includes(each))) {
      this.#costly = accounts.filter(({ cost }) => cost.isCostly);
      const key = this.#costly.map((each) => accounts.indexOf(each)).join();
      this.#lean = getOrMake(this.#leanPlans, key, () => this.#planWithout(this.#costly));
    }
    return this.#lean;
  }
}
