// One checked call, in the order: invariants, preconditions, snapshot, body, postconditions, invariants.
import { callBody } from '../common/frames.ts';
import { current } from '../dsl/queries.ts';
import { ContractViolation } from '../errors/classes.ts';
import type { Ticket } from '../objects/build.ts';
import { type Failure, Judge } from './judge.ts';
import { take } from './old/holding.ts';
import type { Plan } from './plan.ts';
import { Probe } from './probe.ts';
import { type Cause, type Moment, raise, violationOf } from './report/violation.ts';
import { AT_REST, BEFORE_BODY, IN_BODY, RETURNED, runningCall } from './running.ts';
import type { CallScope, Peer, RoutineSpec } from './spec.ts';
import { SKIPPED, type Turn } from './turns.ts';

export class Call extends Judge implements Ticket {
  readonly plan: Plan;
  /** The function that the user called; reports start at its caller. */
  entry: object;
  /** The other objects that the body has reached into. */
  peers: Map<unknown, Peer> | undefined;
  /** The groups of preconditions that have failed so far. */
  private refusals: Failure[] | undefined;

  constructor(
    { spec, entry }: { spec: RoutineSpec; entry: object },
    plan: Plan,
    self: unknown,
    args: readonly unknown[],
    outer: CallScope | undefined,
  ) {
    super(spec, self, args, outer);
    this.plan = plan;
    this.entry = entry;
    this.peers = undefined;
    this.refusals = undefined;
  }

  /** Runs `action` with this as the current call. */
  within<T>(action: (this: Call) => T): T {
    const outer = current.call;
    this.outer = runningCall();
    current.call = this;
    try {
      return action.call(this);
    } finally {
      current.call = outer;
      this.outer = undefined;
    }
  }

  /** Runs checks in turn, from `first`. */
  checkFrom(first: Turn | undefined, moment: Moment, cause?: Cause): void {
    const { self, args } = this;
    this.phase = moment === 'return' ? RETURNED : AT_REST;
    for (let turn = first; turn !== undefined; turn = turn.next) {
      const { check, test } = turn;
      let outcome: unknown;
      let threw = false;
      this.check = check;
      try {
        outcome = test(self, args[0], args[1]);
        if (outcome === true && this.unread === 0 && this.extras === undefined && !check.needsReview) continue;
        if (outcome === SKIPPED) continue;
      } catch (error) {
        outcome = error;
        threw = true;
      }
      this.lookInto(turn, outcome, threw, moment, cause);
      return;
    }
  }

  /** Deals with an outcome that is not a plain `true`, and runs the checks that follow. */
  private lookInto(turn: Turn, outcome: unknown, threw: boolean, moment: Moment, cause: Cause): void {
    const failure = this.review(turn.check, outcome, threw);
    const next = failure === 'retry' ? turn : failure ? this.failed(turn, failure, moment, cause) : turn.next;
    this.checkFrom(next, moment, cause);
  }

  /** Reports a failure, unless an alternative is left. Gives the turn that follows, if the call goes on. */
  private failed({ check, next, orElse }: Turn, failure: Failure, moment: Moment, cause: Cause): Turn | undefined {
    if (check.kind === 'invar' && this.spec.excuses?.(failure.scope.self)) return next;
    const failures = check.kind === 'pre' ? [...(this.refusals ?? []), failure] : [failure];
    if (orElse) {
      this.refusals = failures;
      return orElse;
    }
    const violation = violationOf(this, failures, moment, cause);
    if (this.outer instanceof Probe) this.outer.notice(violation, this);
    this.phase = BEFORE_BODY;
    raise(violation, failures);
    return check.kind === 'pre' ? undefined : next;
  }

  private checkPeers(cause?: Cause): void {
    if (this.peers !== undefined) for (const peer of this.peers.values()) peer(this, cause);
  }

  /** Checks the invariants where no call has just returned. */
  checkAtRest(moment: Moment, cause?: Cause): void {
    this.checkFrom(this.plan.atRest, moment, cause);
    if (moment !== 'entry') this.checkPeers(cause);
  }

  private takeOld(): void {
    this.phase = BEFORE_BODY;
    for (let turn = this.plan.recallers; turn !== undefined; turn = turn.next) take(this, turn.check);
  }

  afterReturn(result: unknown): void {
    this.result = result;
    this.checkFrom(this.plan.after, 'return');
    this.checkPeers();
  }

  afterThrow(error: unknown): never {
    // A violation is never replaced by a later one.
    if (!isViolation(error)) this.checkAtRest('throw', { cause: error });
    throw error;
  }

  remember(): void {
    if (this.plan.recallers !== undefined) this.within(this.takeOld);
  }

  runBody(): unknown {
    this.phase = IN_BODY;
    return this.within(this.invokeBody);
  }

  private invokeBody(): unknown {
    return callBody(this.spec.body, this.self, this.args);
  }

  finish(result: unknown): void {
    if (this.plan.after !== undefined || this.peers !== undefined) this.within(() => this.afterReturn(result));
  }
}

function isViolation(error: unknown): boolean {
  try {
    return error instanceof ContractViolation;
  } catch {
    return false; // a revoked Proxy
  }
}
