// The generated code of one routine, which follows its plans. Conditions can count their arguments, so each count has its own.

import { type Plan, planAt } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { unchecked } from '../checks/running.ts';
import { clock } from '../checks/switches.ts';
import { current } from '../dsl/queries.ts';
import { canRun, generateRunner, type Runner } from './calls.ts';
import { fromSecondCall, tryGenerating } from './compile.ts';
import { PacedRunners } from './paced.ts';

/** `null` where there is nothing to check, and `undefined` for a call that goes the general way. */
type Choice = Runner | null | undefined;

export class Runners {
  private readonly routine: Routine;
  private readonly width: number;
  private epoch = -1;
  private plans: readonly Plan[] = [];
  /** For each count of arguments, one for each plan. */
  private byCount: (Choice | PacedRunners)[][] = [];
  /**
   * Most calls get `usual` without a look-up: those with `usualCount` arguments or, under sampling, those with
   * `sampledCount` arguments whose random number is at least `usualFrom`.
   */
  private usualCount = -1;
  private sampledCount = -1;
  private usual: Choice = undefined;
  private usualFrom = 0;
  private readonly isDue = fromSecondCall();

  /** `width` is how many arguments the entry can pass on. */
  constructor(routine: Routine, width: number) {
    this.routine = routine;
    this.width = width;
  }

  for(count: number): Choice {
    return current.answerer === undefined && this.epoch === clock.epoch && count === this.usualCount
      ? this.usual
      : this.draw(count);
  }

  private draw(count: number): Choice {
    if (current.answerer !== undefined) return null;
    if (this.epoch !== clock.epoch || count !== this.sampledCount) return this.choose(count);
    const draw = Math.random();
    return draw >= this.usualFrom ? this.usual : this.choose(count, draw);
  }

  private choose(count: number, draw?: number): Choice {
    const choices = (this.epoch === clock.epoch && this.byCount[count]) || this.renew(count);
    const choice = choices[choices.length > 1 ? planAt(this.plans, draw ?? Math.random()) : 0];
    return choice instanceof PacedRunners ? choice.next() : choice;
  }

  private renew(count: number): (Choice | PacedRunners)[] {
    return this.isDue() && count <= this.width ? unchecked(() => this.generate(count)) : [undefined];
  }

  private generate(count: number): (Choice | PacedRunners)[] {
    const { routine } = this;
    const { plans } = routine;
    if (plans !== this.plans) this.byCount = [];
    this.plans = plans;
    this.epoch = clock.epoch;
    const choices = this.byCount[count] ?? tryGenerating(() => choicesFor(routine, plans, count)) ?? [undefined];
    this.byCount[count] = choices;
    const last = choices.at(-1);
    const isFixed = !(last instanceof PacedRunners);
    this.usual = isFixed ? last : undefined;
    this.usualCount = isFixed && choices.length === 1 ? count : -1;
    this.sampledCount = isFixed && choices.length > 1 ? count : -1;
    this.usualFrom = plans[choices.length - 2]?.below ?? 0;
    return choices;
  }
}

function choicesFor(routine: Routine, plans: readonly Plan[], count: number): (Choice | PacedRunners)[] {
  if (!plans.every((plan) => plan.pace || canRun(plan, count))) return [undefined];
  return plans.map((plan) => {
    if (plan.pace) return new PacedRunners(routine, plan, count);
    return plan.isIdle ? null : generateRunner(routine, plan, count);
  });
}
