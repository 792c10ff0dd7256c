// A call that times each of its clauses, for the budget and for coverage. Of the costly clauses it runs those that are due.
import { current } from '../dsl/queries.ts';
import { type Account, payDebts } from '../metering/budget.ts';
import { readClock } from '../metering/clock.ts';
import { METERING_TIME } from '../metering/pace.ts';
import type { OldUse } from '../old/use.ts';
import type { Cause, Failure } from '../reports/failure.ts';
import { CheckedCall } from './call.ts';
import type { Check } from './clauses.ts';
import type { Plan } from './plan.ts';
import type { RoutineSpec } from './spec.ts';

interface Grant {
  /** What has been charged for the clause's run after the body, and not yet set against that run. */
  advance: number;
  /** That run has begun, so the call goes on with the clause whatever it costs. */
  isFirm: boolean;
}

export class MeteredCall extends CheckedCall {
  /** The costly accounts that were due as the call started. */
  private readonly granted = new Map<Account, Grant>();
  /** Those that were not. Nothing is taken for their clauses. */
  private readonly withheld = new Set<Account>();
  private hasEnteredBody = false;
  /** While a condition is being judged: whether its verdict has been set aside. */
  private verdict: { isUnjudged: boolean } | undefined = undefined;

  constructor(spec: RoutineSpec, plan: Plan, entry: object, self: unknown, args: readonly unknown[]) {
    super(spec, plan, entry, self, args);
    for (const account of plan.pace?.accounts ?? []) {
      if (!account.cost.isCostly) continue;
      if (account.isClear) {
        this.granted.set(account, { advance: 0, isFirm: false });
        account.charge(METERING_TIME);
      } else this.withheld.add(account);
    }
  }

  override get skipsClauses(): boolean {
    return super.skipsClauses || this.withheld.size > 0;
  }

  private isWithheld({ account }: Check): boolean {
    return !!account && this.withheld.has(account);
  }

  private timed<T>({ account, tally }: Check, action: () => T): T {
    if (!account && !tally) return action();
    const start = readClock();
    try {
      return action();
    } finally {
      const time = readClock() - start;
      if (tally) tally.milliseconds += time;
      if (account) this.charge(account, time);
    }
  }

  private charge(account: Account, time: number): void {
    const wasCostly = account.cost.isCostly;
    account.cost.add(time, this.self);
    const advance = this.granted.get(account)?.advance ?? 0;
    // A call that has begun to check a clause goes on with it, even if it turns out costly.
    if (this.granted.has(account) || (account.cost.isCostly && !wasCostly)) {
      this.granted.set(account, { advance: 0, isFirm: this.hasEnteredBody });
    }
    if (account.cost.isCostly) account.charge(time - advance);
    if (this.hasEnteredBody && (advance > 0 || account.closingTime === 0)) account.closingTime = time;
  }

  /** A thousand async calls may start before the first has ended, and they must not all find a clause due. */
  override enterBody(): void {
    if (!this.hasEnteredBody) {
      for (const [account, grant] of this.granted) {
        grant.advance = account.closingTime;
        account.charge(grant.advance);
      }
    }
    this.hasEnteredBody = true;
    super.enterBody();
  }

  /** A call may last long, so a clause can turn costly meanwhile, and an invariant can fall due again. */
  private isDue(check: Check): boolean {
    const { account, usesCallstate } = check;
    if (!account) return true;
    if (this.withheld.has(account) && (this.hasReturned || usesCallstate)) return false;
    if (!account.cost.isCostly || usesCallstate) return true;
    const grant = this.granted.get(account);
    // A call that ended meanwhile may have shown that the advance was far too small.
    if (grant && (grant.isFirm || !this.hasEnteredBody || account.closingTime <= 2 * grant.advance)) return true;
    payDebts();
    return account.isClear;
  }

  override capture(check: Check): void {
    if (!this.isWithheld(check)) this.timed(check, () => super.capture(check));
  }

  override takeOld(check: Check): void {
    if (!this.isWithheld(check)) this.timed(check, () => super.takeOld(check));
  }

  protected override settleFrame(check: Check): void {
    if (!this.isWithheld(check)) this.timed(check, () => super.settleFrame(check));
  }

  protected override isTrue(check: Check): boolean {
    return this.isWithheld(check) || this.timed(check, () => super.isTrue(check));
  }

  override judge(check: Check): Failure | undefined {
    // A condition that has to run again is still one run.
    if (this.verdict) return super.judge(check);
    if (!this.isDue(check)) return undefined;
    const { tally, account } = check;
    const verdict = { isUnjudged: false };
    this.verdict = verdict;
    current.premises = tally;
    try {
      const failure = this.timed(check, () => super.judge(check));
      if (tally) tally[failure ? 'failed' : verdict.isUnjudged ? 'unjudged' : 'held']++;
      return failure;
    } finally {
      this.verdict = undefined;
      current.premises = undefined;
      // A generator's later steps must wait their turn.
      if (account && this.hasEnteredBody) this.granted.delete(account);
    }
  }

  protected override review(
    check: Check,
    use: OldUse,
    value: unknown,
    threw: boolean,
  ): 'stands' | 'retry' | 'unjudged' {
    const standing = super.review(check, use, value, threw);
    if (this.verdict) this.verdict.isUnjudged = standing === 'unjudged';
    return standing;
  }

  protected override breaches(thrown: Cause): Failure[] {
    const breaches = super.breaches(thrown);
    for (const check of this.plan.errorLists.flatMap(({ checks }) => checks)) {
      if (!check.tally || this.isWithheld(check)) continue;
      check.tally[breaches.some(({ clause }) => clause === check.clause) ? 'failed' : 'held']++;
    }
    return breaches;
  }

  override finish(result: unknown): void {
    if (this.plan.pace) this.plan.pace.hasSeenAnEnd = true;
    super.finish(result);
  }
}
