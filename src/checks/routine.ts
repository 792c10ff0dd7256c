// The one engine: every way of writing a contract puts a Routine before a body.
import { callBody } from '../common/frames.ts';
import { type Bag, isAsync, isGenerator, isPromise } from '../common/functions.ts';
import { current } from '../dsl/queries.ts';
import type { Gate, Ticket } from '../objects/build.ts';
import { Call } from './call.ts';
import { IN_BODY, isConditionRunning, type Judge } from './judge.ts';
import { isEmpty, type Plan, plansFor, type RoutineSpec, type Sampled } from './plan.ts';
import type { Moment } from './report/violation.ts';
import { clock } from './switches.ts';

export class Routine implements Gate {
  readonly spec: RoutineSpec;
  entry: object;
  readonly #rejects: boolean;
  readonly #generates: boolean;
  #plannedAt = -1;
  #idleAt = -1;
  #plans: Sampled[] = [];
  /** The only plan, where nothing is sampled. */
  #plan: Plan | undefined;

  constructor(spec: RoutineSpec) {
    this.spec = spec;
    this.entry = this.contractEnter;
    this.#rejects = isAsync(spec.body);
    this.#generates = isGenerator(spec.body);
  }

  isIdle(): boolean {
    return this.#idleAt === clock.epoch;
  }

  #planFor(draw: number | undefined): Plan {
    if (this.#plannedAt !== clock.epoch) {
      this.#plans = plansFor(this.spec);
      this.#plan = this.#plans.length === 1 ? this.#plans[0]?.plan : undefined;
      this.#plannedAt = clock.epoch;
      if (this.#plan && isEmpty(this.#plan) && !this.spec.isWatched?.()) this.#idleAt = clock.epoch;
    }
    if (this.#plan) return this.#plan;
    const drawn = draw ?? Math.random();
    return (this.#plans.find(({ below }) => drawn < below) ?? (this.#plans.at(-1) as Sampled)).plan;
  }

  contractEnter(self: unknown, ...args: unknown[]): unknown {
    const { spec } = this;
    const outer = current.call as Judge | undefined;
    const plan = (this.#plannedAt === clock.epoch && this.#plan) || this.#planFor(undefined);
    if ((outer !== undefined && outer.phase !== IN_BODY) || this.#idleAt === clock.epoch) {
      return spec.invoke === undefined ? callBody(spec.body, self, args) : spec.invoke(self, args);
    }
    const call = new Call(spec, plan, self, args, this.entry);
    call.outer = outer;
    current.call = call;
    try {
      call.checkInvariants('entry');
      call.checkPreconditions();
      call.takeOld();
      let result: unknown;
      try {
        result = call.invokeBody();
      } catch (error) {
        call.afterThrow(error);
      }
      if (this.#generates || isPromise(result)) return this.#later(call, result as Bag);
      call.afterReturn(result);
      return result;
    } catch (error) {
      if (this.#rejects) return Promise.reject(error);
      throw error;
    } finally {
      current.call = outer;
    }
  }

  #later(call: Call, result: Bag): unknown {
    call.outer = undefined;
    if (this.#generates) return call.stepThrough(result);
    return call.afterSettling(result as Promise<unknown>, (value) => call.afterReturn(value));
  }

  #open(self: unknown, args: unknown[], entry: object, draw: number | undefined): Call | undefined {
    const plan = this.#planFor(draw);
    return this.isIdle() || isConditionRunning() ? undefined : new Call(this.spec, plan, self, args, entry);
  }

  begin(self: unknown, args: unknown[], entry: object, draw: number): Ticket | undefined {
    const call = this.#open(self, args, entry, draw);
    call?.within(() => call.checkPreconditions());
    return (
      call && {
        remember: () => call.within(() => call.takeOld()),
        runBody: () => call.within(() => call.invokeBody()),
        finish: (result) => call.within(() => call.afterReturn(result)),
      }
    );
  }

  /** Checks the invariants of `self` alone. */
  verify(self: unknown, moment: Moment, entry: object, draw?: number, cause?: { cause: unknown }): void {
    const call = new Call(this.spec, this.#planFor(draw), self, [], entry);
    if (call.plan.invariants.length > 0) call.within(() => call.checkInvariants(moment, cause));
  }
}
