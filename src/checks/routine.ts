// The one engine: every way of writing a contract puts a Routine before a body.

import { current } from '../dsl/queries.ts';
import { type Bag, isAsync, isGenerator, isPromise } from '../language/values.ts';
import type { AdmittedCall, CheckedRoutine, Draw } from '../objects/routine.ts';
import type { Cause, Moment } from '../reports/failure.ts';
import { stay } from '../wrapping/frames.ts';
import { CheckedCall } from './call.ts';
import { awaitEnd, stepThrough } from './later.ts';
import { MeteredCall } from './metered-call.ts';
import { isPending, pending, watchWhilePending } from './pending.ts';
import { groundsOf, type Plan, planAt, plansFor } from './plan.ts';
import { isBusy, running, unchecked } from './running.ts';
import type { RoutineSpec } from './spec.ts';
import { clock } from './switches.ts';

const BLANK: Record<keyof RoutineSpec, undefined> = {
  subject: undefined,
  className: undefined,
  member: undefined,
  declarations: undefined,
  invariants: undefined,
  model: undefined,
  body: undefined,
  method: undefined,
  occupies: undefined,
  answersForPeers: undefined,
  isGetter: undefined,
  excuses: undefined,
};

export class Routine implements CheckedRoutine {
  readonly spec: RoutineSpec;
  /** The function that users call; reports start at its caller. */
  entry: object;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /** The code that has been generated for it, where a wrapper serves several routines. */
  runners: object | undefined = undefined;
  private plannedAt = -1;
  private planned: readonly Plan[] = [];
  private grounds: unknown[] = [];

  constructor(spec: RoutineSpec) {
    // All specs get one layout, which V8 reads several times faster than many.
    this.spec = Object.assign({ ...BLANK }, spec);
    this.entry = this.contractEnter;
    this.isAsync = isAsync(spec.body);
    this.isGenerator = isGenerator(spec.body);
  }

  /** The very same list for as long as nothing that it rests on has changed. */
  get plans(): readonly Plan[] {
    if (this.plannedAt !== clock.epoch) this.replan();
    return this.planned;
  }

  private replan(): void {
    unchecked(() => {
      const plans = plansFor(this.spec);
      const grounds = groundsOf(plans);
      this.plannedAt = clock.epoch;
      if (grounds.length === this.grounds.length && grounds.every((each, at) => each === this.grounds[at])) return;
      this.planned = plans;
      this.grounds = grounds;
    });
  }

  private drawPlan(draw: Draw = {}): Plan {
    const { plans } = this;
    draw.number ??= Math.random();
    return plans[planAt(plans, draw.number)] as Plan;
  }

  /** Starts a call, or gives nothing if there is nothing to check. */
  private callFor(self: unknown, args: readonly unknown[], entry: object, draw?: Draw): CheckedCall | undefined {
    if (current.answerer !== undefined) return undefined;
    const { plans } = this;
    const plan = this.paced(plans.length > 1 ? this.drawPlan(draw) : (plans[0] as Plan));
    return plan.isIdle ? undefined : this.callBy(plan, self, args, entry);
  }

  /** `plan`, or the lean plan that its budget has the next call follow. */
  paced(plan: Plan): Plan {
    const { pace } = plan;
    if (pace === undefined) return plan;
    // A generator may go on for ever, and many async calls may start before one has shown what its end costs.
    const mustMeter = this.isGenerator || (this.isAsync && !pace.hasSeenAnEnd);
    const lean = pace.next();
    return lean === undefined || mustMeter ? plan : lean;
  }

  callBy(plan: Plan, self: unknown, args: readonly unknown[], entry = this.entry): CheckedCall {
    const { spec } = this;
    return plan.isMetered
      ? new MeteredCall(spec, plan, entry, self, args)
      : new CheckedCall(spec, plan, entry, self, args);
  }

  /**
   * Makes a whole call. Generated code that gives up before the body passes the `call` so far. The body is called from
   * here, so that few frames stand between it and its caller.
   */
  contractEnter(self: unknown, args: readonly unknown[], call = this.callFor(self, args, this.entry)): unknown {
    const { method, body } = this.spec;
    if (call === undefined) return stay(method ? Reflect.apply(method, self, args) : body(self, ...args));
    try {
      call.prepare();
    } catch (error) {
      if (this.isAsync) return Promise.reject(error);
      throw error;
    }
    const isOverlapping = pending.calls > 0 && call.plan.occupies === 'self' && isPending(self) && !isBusy(self);
    const bodyEnds = isOverlapping ? watchWhilePending(call) : undefined;
    call.enterBody();
    let result: unknown;
    try {
      if (method !== undefined) result = Reflect.apply(method, self, args);
      else if (args.length === 1) result = body(self, args[0]);
      else result = args.length === 0 ? body(self) : body(self, ...args);
    } catch (error) {
      running.depth--;
      call.leaveBody();
      bodyEnds?.();
      return call.fail(error);
    }
    running.depth--;
    call.leaveBody();
    if (bodyEnds !== undefined && !isPromise(result)) bodyEnds();
    return stay(this.conclude(call, result));
  }

  /** What the caller gets, once the body has returned `result`. */
  conclude(call: CheckedCall, result: unknown): unknown {
    if (this.isGenerator) return stepThrough(call, result as Bag);
    if (typeof result === 'object' && isPromise(result)) return awaitEnd(call, result);
    call.finish(result);
    return result;
  }

  begin(self: unknown, args: unknown[], entry: object, draw: Draw): AdmittedCall | undefined {
    const call = this.callFor(self, args, entry, draw);
    call?.admit();
    return call;
  }

  /** Checks the invariants of `self` alone. */
  verify(self: unknown, moment: Moment, entry: object, draw?: Draw, cause?: Cause): void {
    this.callFor(self, [], entry, draw)?.checkAtRest(moment, cause);
  }
}
