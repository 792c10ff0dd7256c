// The one engine: every way of writing a contract puts a Routine before a body.
import { callBody, callMethod, stay } from '../common/frames.ts';
import { type Bag, type Fn, isAsync, isGenerator, isPromise } from '../common/functions.ts';
import { disown } from '../common/relay.ts';
import { current } from '../dsl/queries.ts';
import type { Gate, Ticket } from '../objects/build.ts';
import { Call } from './call.ts';
import { afterSettling, stepThrough } from './later.ts';
import { take } from './old/holding.ts';
import { isEmpty, type Plan, plansFor, type Sampled, type TypeTests } from './plan.ts';
import type { Moment } from './report/violation.ts';
import { BEFORE_BODY, IN_BODY, isConditionRunning, QUIET, runningCall, unchecked } from './running.ts';
import type { RoutineSpec } from './spec.ts';
import { clock } from './switches.ts';
import { seesAtMost } from './turns.ts';
import type { Mismatch } from './types.ts';

/** Whether a type accepts. A failure of any kind is looked into by the full path, which runs the test again. */
function accepts(test: (value: unknown) => Mismatch | undefined, value: unknown): boolean {
  current.call = QUIET;
  try {
    const mismatch = test(value);
    if (mismatch?.pending) disown(mismatch.pending);
    return mismatch === undefined;
  } catch {
    return false;
  } finally {
    current.call = undefined;
  }
}

export class Routine implements Gate {
  readonly spec: RoutineSpec;
  entry: object;
  private readonly takesSelf: boolean;
  private readonly rejects: boolean;
  private readonly generates: boolean;
  /** Takes `self`, the first two arguments, and then all of them. Once there is a plan, mostly the body itself. */
  private shortBody: Fn;
  private plannedAt = -1;
  private idleAt = -1;
  private typedAt = -1;
  private plans: Sampled[] = [];
  /** The only plan, where nothing is sampled. */
  private plan: Plan | undefined = undefined;

  constructor({ subject, className, member, declarations, invariants, model, body, ...hooks }: RoutineSpec) {
    const { invoke, isWatched, excuses, watchPeers } = hooks;
    // Spelt out, so that all specs have one layout: reading from many costs a tenth of a call.
    this.spec = {
      subject,
      className,
      member,
      declarations,
      invariants,
      model,
      body,
      invoke,
      isWatched,
      excuses,
      watchPeers,
    };
    this.entry = this.contractEnter;
    this.takesSelf = model.takesSelf;
    this.shortBody = (self, _first, _second, args) => this.invoke(self, args);
    this.rejects = isAsync(body);
    this.generates = isGenerator(body);
  }

  isIdle(): boolean {
    return this.idleAt === clock.epoch;
  }

  private planFor(draw?: number): Plan {
    if (this.plannedAt !== clock.epoch) {
      this.plans = unchecked(() => plansFor(this.spec));
      this.plan = this.plans.length === 1 ? this.plans[0]?.plan : undefined;
      this.plannedAt = clock.epoch;
      if (this.takesSelf && !this.spec.invoke && seesAtMost(this.spec.body, 3)) this.shortBody = this.spec.body;
      if (this.plan && isEmpty(this.plan) && !this.spec.isWatched?.()) this.idleAt = clock.epoch;
      else if (this.plan?.types) this.typedAt = clock.epoch;
    }
    return this.plan ?? this.drawn(draw ?? Math.random());
  }

  private drawn(draw: number): Plan {
    return (this.plans.find(({ below }) => draw < below) ?? (this.plans.at(-1) as Sampled)).plan;
  }

  private invoke(self: unknown, args: unknown[]): unknown {
    const { invoke, body } = this.spec;
    if (invoke !== undefined) return invoke(self, args);
    return this.takesSelf ? callBody(body, self, args) : callMethod(body, self, args);
  }

  /** Small, so that V8 inlines it and makes the array in place. */
  contractEnter(self: unknown, ...args: unknown[]): unknown {
    const isTyped = this.typedAt === clock.epoch && current.call === undefined;
    return stay(isTyped ? this.runTyped(this.plan as Plan, self, args) : this.contractBody(self, args));
  }

  /**
   * Named for `frames.ts`, as it calls most bodies itself. The usual way is spelt out in one piece, which leaves V8
   * room to inline the checks, and makes a call a tenth faster.
   */
  private contractBody(self: unknown, args: unknown[]): unknown {
    const outer = runningCall();
    if (outer !== undefined && outer.phase !== IN_BODY) return this.invoke(self, args);
    const plan = (this.plannedAt === clock.epoch && this.plan) || this.planFor();
    if (this.idleAt === clock.epoch) return this.invoke(self, args);
    const call = new Call(this, plan, self, args, outer);
    current.call = call;
    try {
      if (plan.before !== undefined) call.checkFrom(plan.before, 'entry');
      call.phase = BEFORE_BODY;
      for (let turn = plan.recallers; turn !== undefined; turn = turn.next) take(call, turn.check);
      let result: unknown;
      try {
        call.phase = IN_BODY;
        const { shortBody } = this;
        result = shortBody(self, args[0], args[1], args);
      } catch (error) {
        call.afterThrow(error);
      }
      const endsLater = this.generates || (typeof result === 'object' && isPromise(result));
      if (endsLater || call.peers !== undefined) return this.conclude(call, result);
      call.result = result;
      if (plan.after !== undefined) call.checkFrom(plan.after, 'return');
      return result;
    } catch (error) {
      if (this.rejects) return Promise.reject(error);
      throw error;
    } finally {
      current.call = outer;
    }
  }

  private conclude(call: Call, result: unknown): unknown {
    if (this.generates) return stepThrough(call, result as Bag);
    if (isPromise(result)) return afterSettling(call, result, call.afterReturn);
    call.afterReturn(result);
    return result;
  }

  /** Types ask nothing of `old` or `callstate`, so a call that has only those, and passes, needs no record. */
  private runTyped(plan: Plan, self: unknown, args: unknown[]): unknown {
    const { takes, returns } = plan.types as TypeTests;
    if (!accepts(takes, args)) return this.contractBody(self, args);
    const result = this.invoke(self, args);
    if (!this.generates && !isPromise(result) && accepts(returns, result)) return result;
    const call = new Call(this, plan, self, args, undefined);
    return call.within(this.conclude.bind(this, call, result));
  }

  begin(self: unknown, args: unknown[], entry: object, draw: number): Ticket | undefined {
    const plan = this.planFor(draw);
    if (this.isIdle() || isConditionRunning()) return undefined;
    const call = new Call({ spec: this.spec, entry }, plan, self, args, undefined);
    if (plan.before !== undefined) call.within(() => call.checkFrom(plan.before, 'entry'));
    return call;
  }

  /** Checks the invariants of `self` alone. */
  verify(self: unknown, moment: Moment, entry: object, draw?: number, cause?: { cause: unknown }): void {
    const plan = this.planFor(draw);
    if (plan.atRest === undefined) return;
    const call = new Call({ spec: this.spec, entry }, plan, self, [], undefined);
    call.within(() => call.checkAtRest(moment, cause));
  }
}
