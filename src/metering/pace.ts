// Decides which calls of a member under a budget are metered. The others follow a lean plan, which lacks the costly
// clauses and reads no clock.
import { getOrMake } from '../language/tables.ts';
import { Account, payDebts } from './budget.ts';

/** About what metering adds to a call. */
export const METERING_TIME = 0.003;

/** Reading the clock costs as much as a cheap call, so it is read once in this many calls, or in this much time. */
const LONGEST_STRIDE = 64;
const STRIDE_TIME = 1;

/**
 * A cheap clause may turn costly as its data grows, so a probe meters this many calls, this often. They come in a row:
 * single calls chosen by the clock would be those after a large object, and never the one on it.
 */
const PROBE_CALLS = 256;
const PROBE_PERIOD = 100;

let seed = 1;

/** From 0.5 to 1.5, so that a loop over objects does not meet the same one each time. Not `Math.random`, which a program may have seeded. */
function jitter(): number {
  seed = (seed * 16807) % 2147483647;
  return 0.5 + seed / 2147483647;
}

export class Pace<Plan> {
  readonly accounts: readonly Account[];
  /** Whether a metered call has come to its end. Until then, nothing is known of what runs after the body. */
  hasSeenAnEnd = false;
  readonly #planWithout: (costly: readonly Account[]) => Plan;
  readonly #leanPlans = new Map<string, Plan>();
  readonly #probes: Account;
  #costly: readonly Account[] = [];
  #lean: Plan | undefined = undefined;
  #stride = 1;
  #callsLeft = 1;
  #lookedAt = 0;
  #probeCallsLeft = PROBE_CALLS;
  #probeAt = 0;

  constructor(accounts: readonly Account[], planWithout: (costly: readonly Account[]) => Plan) {
    this.accounts = accounts;
    this.#planWithout = planWithout;
    this.#probes = new Account(Math.min(...accounts.map(({ budget }) => budget)));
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
    const isTime = now >= this.#probeAt && this.#probes.isClear && !accounts.every(({ cost }) => cost.isCostly);
    if (isTime && this.#probeCallsLeft <= 0) this.#probeCallsLeft = PROBE_CALLS;
    if (this.#probeCallsLeft <= 0 && !accounts.some(({ cost }) => cost.isInDoubt)) return false;
    this.#probeCallsLeft--;
    this.#probeAt = now + PROBE_PERIOD;
    this.#probes.charge(METERING_TIME);
    return true;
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
