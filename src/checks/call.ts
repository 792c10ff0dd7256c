// One checked call, in the order: invariants, preconditions, snapshot, body, postconditions, invariants.
import { callBody } from '../common/frames.ts';
import { type Bag, isPromise } from '../common/functions.ts';
import { follow, relay, type StepName } from '../common/relay.ts';
import { current } from '../dsl/queries.ts';
import { ContractViolation } from '../errors/classes.ts';
import { AT_REST, BEFORE_BODY, type Failure, IN_BODY, isConditionRunning, Judge, RETURNED } from './judge.ts';
import type { Check, Peer, Plan, RoutineSpec } from './plan.ts';
import { Probe } from './probe.ts';
import { type Moment, raise, violationOf } from './report/violation.ts';

export class Call extends Judge {
  declare readonly plan: Plan;
  /** The function that the user called; reports start at its caller. */
  declare entry: object;
  /** The other objects that the body has reached into. */
  declare peers: Map<unknown, Peer> | undefined;

  constructor(spec: RoutineSpec, plan: Plan, self: unknown, args: readonly unknown[], entry: object) {
    super(spec, self, args);
    this.plan = plan;
    this.entry = entry;
    this.peers = undefined;
  }

  /** Runs `action` with this as the current call. */
  within<T>(action: () => T): T {
    this.outer = current.call as Judge | undefined;
    current.call = this;
    try {
      return action();
    } finally {
      current.call = this.outer;
      this.outer = undefined;
    }
  }

  private report(failures: Failure[], moment: Moment, cause?: { cause: unknown }): void {
    const { phase } = this;
    const violation = violationOf(this, failures, moment, cause);
    this.phase = BEFORE_BODY;
    if (this.outer instanceof Probe) this.outer.notice(violation, this);
    raise(violation, failures);
    this.phase = phase;
  }

  checkInvariants(moment: Moment, cause?: { cause: unknown }): void {
    const { invariants } = this.plan;
    const hasReturned = moment === 'return';
    this.phase = hasReturned ? RETURNED : AT_REST;
    for (let index = 0; index < invariants.length; index++) {
      const check = invariants[index] as Check;
      if ((!hasReturned || check.isRecheck) && check.memory?.needs.looksBack) continue;
      if (check.applies !== undefined && !check.applies(this)) continue;
      const failure = this.judge(check);
      if (failure !== undefined && !this.spec.excuses?.(failure.scope.self)) this.report([failure], moment, cause);
    }
    if (this.peers !== undefined && moment !== 'entry') for (const peer of this.peers.values()) peer(this, cause);
  }

  checkPreconditions(): void {
    const { groups } = this.plan;
    let failures: Failure[] | undefined;
    this.phase = BEFORE_BODY;
    for (let at = 0; at < groups.length; at++) {
      const group = groups[at] as Check[];
      let failure: Failure | undefined;
      for (let index = 0; index < group.length && failure === undefined; index++) {
        failure = this.judge(group[index] as Check);
      }
      if (failure === undefined) return;
      failures = [...(failures ?? []), failure];
    }
    if (failures !== undefined) this.report(failures, 'entry');
  }

  takeOld(): void {
    const { recallers } = this.plan;
    this.phase = BEFORE_BODY;
    for (let index = 0; index < recallers.length; index++) {
      const check = recallers[index] as Check;
      if (check.memory?.isUsed) this.take(check);
    }
  }

  invokeBody(): unknown {
    const { spec, self, args } = this;
    this.phase = IN_BODY;
    return spec.invoke === undefined ? callBody(spec.body, self, args) : spec.invoke(self, args);
  }

  afterReturn(result: unknown): void {
    const { posts } = this.plan;
    this.result = result;
    this.phase = RETURNED;
    for (let index = 0; index < posts.length; index++) {
      const failure = this.judge(posts[index] as Check);
      if (failure !== undefined) this.report([failure], 'return');
    }
    this.checkInvariants('return');
  }

  afterThrow(error: unknown): never {
    // A violation is never replaced by a later one.
    if (!isViolation(error)) this.checkInvariants('throw', { cause: error });
    throw error;
  }

  /** Calls `onValue` or checks the invariants, as the current call, once `promise` settles. */
  afterSettling(promise: Promise<unknown>, onValue: (value: unknown) => void): Promise<unknown> {
    const latePeers = this.spec.watchPeers?.(this);
    const resume = (action: () => void): void => {
      for (const [key, peer] of latePeers?.() ?? []) this.peers = (this.peers ?? new Map()).set(key, peer);
      this.within(action);
    };
    return follow(
      promise,
      (value) => {
        resume(() => onValue(value));
        return value;
      },
      (error) => resume(() => this.afterThrow(error)),
    );
  }

  /** Checks invariants around each step, and postconditions if the generator runs to its end. */
  stepThrough(generator: Bag): object {
    let isOver = false;
    let isAbandoned = false;
    const afterStep = ({ done, value }: Bag): void => {
      if (isOver) return;
      isOver = done;
      if (done && !isAbandoned) this.afterReturn(value);
      else this.checkInvariants('step');
    };
    const runStep = (step: () => unknown, name: StepName): unknown => {
      // Closing a generator must not be refused: its `finally` blocks may release something.
      if (name === 'return') isAbandoned = true;
      else this.checkInvariants('entry');
      let result: unknown;
      try {
        this.phase = IN_BODY;
        result = step();
      } catch (error) {
        isOver = true;
        this.afterThrow(error);
      }
      if (!isPromise(result)) {
        afterStep(result as Bag);
        return result;
      }
      const settled = result.catch((error) => {
        isOver = true;
        throw error;
      });
      return this.afterSettling(settled, (item) => afterStep(item as Bag));
    };
    return relay(generator, (step, name, entry) => {
      if (isOver || isConditionRunning()) return step();
      this.entry = entry;
      try {
        return this.within(() => runStep(step, name));
      } catch (error) {
        if (Symbol.asyncIterator in generator) return Promise.reject(error);
        throw error;
      }
    });
  }
}

function isViolation(error: unknown): boolean {
  try {
    return error instanceof ContractViolation;
  } catch {
    return false; // a revoked Proxy
  }
}
