// One checked call, in the order: invariants, preconditions, snapshot, body, postconditions, invariants.

import { current } from '../dsl/queries.ts';
import { ContractError, ContractViolation } from '../errors/classes.ts';
import { isReference } from '../language/values.ts';
import type { AdmittedCall } from '../objects/routine.ts';
import type { Cause, Failure, Moment } from '../reports/failure.ts';
import { violationOf } from '../reports/violation.ts';
import { warnOfCondition } from '../reports/warnings.ts';
import { callBody, callMethod } from '../wrapping/frames.ts';
import { usesCallstate } from './callstate.ts';
import type { Check } from './clauses.ts';
import { Conditions, type Outcome } from './conditions.ts';
import { lookAtFirstCall } from './first-call.ts';
import { raiseWithinLimit } from './limits.ts';
import { noticeViolation } from './own-violation.ts';
import { claimPeers, opened, type PeerHolder, verifyPeers } from './peers.ts';
import { isPending, sharesBlame, suspectIn } from './pending.ts';
import { type Plan, takersOf } from './plan.ts';
import { breachesOf, isInstance } from './raises.ts';
import { busy, isBusy, running, unchecked } from './running.ts';
import { type Invariant, labelOfSpec, type RoutineSpec } from './spec.ts';

/** Where generated code has handed over: the checks before this one have held, and this one may have run. */
interface Handed {
  readonly check: Check;
  readonly outcome: Outcome | undefined;
}

export class CheckedCall extends Conditions implements AdmittedCall {
  /** The function that the user called; reports start at its caller. */
  entry: object;
  /** The other objects that the body has reached into. */
  peers: PeerHolder['peers'] = undefined;
  handed: Handed | undefined = undefined;
  /** Set where generated code gave up while it took values for `old` or `capture`. It takes the remaining ones. */
  takeRest: (() => void) | undefined = undefined;

  /** An invariant failed as the call started, and its action let the call go on. */
  private wasFoundBroken = false;

  constructor(spec: RoutineSpec, plan: Plan, entry: object, self: unknown, args: readonly unknown[]) {
    super(spec, plan, self, args);
    this.entry = entry;
  }

  /** What the body keeps busy. */
  get occupied(): unknown {
    const { occupies } = this.plan;
    return occupies === undefined ? undefined : occupies === 'self' ? this.self : this.spec.subject;
  }

  /** Whether a budget keeps some of its clauses from running. */
  get skipsClauses(): boolean {
    return this.plan.isLean;
  }

  noteNested(maker: string): void {
    if (!this.check?.settings.warnings) return;
    const trouble = `${maker}() checks nothing, as it stands inside that condition. Give it straight to a post() of its own`;
    warnOfCondition(this.check.clause, labelOfSpec(this.spec), trouble);
  }

  private applies({ hasStarted, startsNow }: Invariant): boolean {
    const { self, occupied } = this;
    if (!isReference(occupied) || isBusy(occupied) || isPending(occupied)) return false;
    return hasStarted === undefined || hasStarted(self) || !!startsNow?.(self);
  }

  private failureIn(check: Check): Failure | undefined {
    if (this.handed !== undefined) return this.resume(check, this.handed);
    if (check.waitsForRest && !this.applies(check.invariant as Invariant)) return undefined;
    return this.judge(check);
  }

  private resume(check: Check, handed: Handed): Failure | undefined {
    if (handed.check !== check) return undefined;
    this.handed = undefined;
    return handed.outcome ? this.lookInto(check, handed.outcome.value, handed.outcome.threw) : this.judge(check);
  }

  private report(failures: Failure[], moment: Moment, cause?: Cause): void {
    const { kind, scope } = failures[0] as Failure;
    if (kind === 'invar' && this.spec.excuses?.(scope.self)) return;
    const { wasFoundBroken, entry, self } = this;
    if (kind === 'invar' && moment === 'entry') this.wasFoundBroken = true;
    raiseWithinLimit(failures, (suppressed) => {
      const suspect = kind === 'invar' ? suspectIn(self) : undefined;
      const call = { ...this.spec, entry, suspect, sharesBlame: sharesBlame(self), wasFoundBroken, suppressed };
      const violation = violationOf(call, failures, moment, cause);
      noticeViolation(violation, this);
      return violation;
    });
  }

  /** Whether a check has failed for want of what a skipped one would have stored in `callstate()`. */
  private mayLackPartner(check: Check): boolean {
    if (this.state === undefined || !this.skipsClauses || check.kind === 'pre') return false;
    if (check.usesCallstate) return Reflect.ownKeys(this.state).length === 0;
    // Generated code does not tell which check has asked for it.
    if (!usesCallstate(check.clause)) this.judge(check);
    return usesCallstate(check.clause);
  }

  private checkEach(checks: readonly Check[], moment: Moment, cause?: Cause): void {
    for (const check of checks) {
      const failure = this.failureIn(check);
      if (failure === undefined || this.mayLackPartner(check)) continue;
      if (failure.kind !== 'pre') this.report([failure], moment, cause);
      else {
        this.tryAlternatives(failure);
        return;
      }
    }
  }

  private tryAlternatives(first: Failure): void {
    const failures = [first];
    for (const group of this.plan.alternatives) {
      let failure: Failure | undefined;
      for (const check of group) failure ??= this.judge(check);
      if (!failure) return;
      failures.push(failure);
    }
    this.report(failures, 'entry');
  }

  /** Runs `action` as conditions run: with this call to answer them, and whatever they call unchecked. */
  asCondition(action: (this: this) => void): void {
    const outer = current.answerer;
    current.answerer = this;
    try {
      action.call(this);
    } finally {
      current.answerer = outer;
    }
  }

  private take(): void {
    const takers = this.hasRelearned ? takersOf(this.plan) : this.plan.takers;
    for (const check of takers) {
      if (check.take !== undefined) this.capture(check);
      if (check.paths !== undefined || check.use?.isUsed) this.takeOld(check);
    }
  }

  protected breaches(thrown: Cause): Failure[] {
    return breachesOf(this, thrown);
  }

  private checkErrorLists(thrown: Cause): void {
    for (const failure of this.breaches(thrown)) this.report([failure], thrown ? 'throw' : 'return', thrown);
  }

  protected isTrue({ test, invariant }: Check): boolean {
    return !!invariant?.scope || !!test(this.self);
  }

  /** Looks at the object's own invariants, and reports nothing. */
  invariantsHold(): boolean {
    try {
      return unchecked(() => this.plan.atRest.every((check) => this.isTrue(check)));
    } catch {
      return false;
    }
  }

  /** Checks the invariants where no call has just returned. */
  checkAtRest(moment: Moment, cause?: Cause): void {
    this.hasReturned = false;
    this.asCondition(() => this.checkEach(this.plan.atRest, moment, cause));
    if (moment !== 'entry') verifyPeers(this, cause);
  }

  admit(): void {
    lookAtFirstCall(this.spec, this.plan, this);
    this.asCondition(() => this.checkEach(this.plan.before, 'entry'));
  }

  remember(): void {
    this.asCondition(this.take);
  }

  /** All that comes before the body. */
  prepare(): void {
    lookAtFirstCall(this.spec, this.plan, this);
    this.asCondition(this.takeRest ?? this.checkAndTake);
  }

  private checkAndTake(): void {
    this.checkEach(this.plan.before, 'entry');
    this.take();
  }

  /** Whoever runs the body counts `running.depth` down, and then calls `leaveBody`. */
  enterBody(): void {
    if (this.plan.occupies !== undefined) busy[running.depth] = this.occupied;
    running.depth++;
  }

  leaveBody(): void {
    if (this.plan.occupies !== undefined) busy[running.depth] = undefined;
    if (opened.length > 0) claimPeers(this);
  }

  asBody<T>(action: () => T): T {
    this.enterBody();
    try {
      return action();
    } finally {
      running.depth--;
      this.leaveBody();
    }
  }

  runBody(): unknown {
    const { spec, self, args } = this;
    try {
      return this.asBody(() => (spec.method ? callMethod(spec.method, self, args) : callBody(spec.body, self, args)));
    } catch (error) {
      return this.fail(error);
    }
  }

  finish(result: unknown): void {
    this.result = result;
    this.hasReturned = true;
    this.asCondition(this.checkReturn);
    if (this.peers !== undefined) verifyPeers(this);
  }

  private checkReturn(): void {
    for (const check of this.plan.takers) if (check.form === 'only') this.settleFrame(check);
    if (this.plan.errorLists.length > 0) this.checkErrorLists(undefined);
    this.checkEach(this.plan.after, 'return');
  }

  /** `isOwn` is false for an error that was thrown into a generator. */
  fail(error: unknown, isOwn = true): never {
    const thrown = { cause: error };
    if (isOwn && !isInstance(error, ContractError)) this.asCondition(() => this.checkErrorLists(thrown));
    // A violation is never replaced by a later one.
    if (!isInstance(error, ContractViolation)) this.checkAtRest('throw', thrown);
    throw error;
  }
}
