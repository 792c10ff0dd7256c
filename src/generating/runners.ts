// The generated code of one routine, which follows its plans. Conditions can count their arguments, so each count has its own.
import { type Plan, planAt } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { unchecked } from '../checks/running.ts';
import { clock } from '../checks/switches.ts';
import { current } from '../dsl/queries.ts';
import { canRun, generateRunner, type Runner } from './calls.ts';

/** The tests set this, so that a routine's first call is generated too. */
const AT_ONCE = Symbol.for('class-contract.generateAtOnce');

/** `null` where there is nothing to check, and `undefined` for a call that goes the general way. */
type Choice = Runner | null | undefined;

export class Runners {
  readonly routine: Routine;
  private epoch = -1;
  private plans: readonly Plan[] = [];
  /** For each count of arguments, one for each plan. */
  private byCount: Choice[][] = [];
  /** Generating costs as much as a thousand calls, and many a member is called just once. */
  private hasBeenCalled = AT_ONCE in globalThis;

  constructor(routine: Routine) {
    this.routine = routine;
  }

  for(count: number): Choice {
    if (current.answerer !== undefined) return null;
    const choices = (this.epoch === clock.epoch && this.byCount[count]) || this.renew(count);
    return choices[choices.length > 1 ? planAt(this.plans, Math.random()) : 0];
  }

  private renew(count: number): Choice[] {
    if (this.hasBeenCalled) return unchecked(() => this.generate(count));
    this.hasBeenCalled = true;
    return [undefined];
  }

  private generate(count: number): Choice[] {
    const { routine } = this;
    const { plans } = routine;
    if (plans !== this.plans) this.byCount = [];
    this.plans = plans;
    this.epoch = clock.epoch;
    this.byCount[count] ??= plans.every((plan) => canRun(plan, count))
      ? plans.map((plan) => (plan.isIdle ? null : generateRunner(routine, plan, count)))
      : [undefined];
    return this.byCount[count];
  }
}
