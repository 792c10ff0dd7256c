// The generated code of one routine, which follows its plans. Conditions can count their arguments, so each count has its own.
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { unchecked } from '../checks/running.ts';
import { clock } from '../checks/switches.ts';
import type { Fn } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import { generateRunner } from './calls.ts';

export class Runners {
  private readonly routine: Routine;
  private epoch = -1;
  private plans: readonly Plan[] | undefined = undefined;
  private byCount: Fn[] = [];

  constructor(routine: Routine) {
    this.routine = routine;
  }

  /** A function of `self` and `count` arguments. It ignores any after those. */
  for(count: number): Fn {
    const runner = this.byCount[count];
    return runner !== undefined && this.epoch === clock.epoch ? runner : this.renew(count);
  }

  private renew(count: number): Fn {
    return unchecked(() => this.generate(count));
  }

  private generate(count: number): Fn {
    const { routine } = this;
    const { plans } = routine;
    if (plans !== this.plans) this.byCount = [];
    this.plans = plans;
    this.epoch = clock.epoch;
    this.byCount[count] ??= generateRunner(routine, plans, count) ?? generalRunner(routine, count);
    return this.byCount[count];
  }
}

const generalRunner =
  (routine: Routine, count: number): Fn =>
  (self, ...args) => {
    args.length = count;
    return stay(routine.contractEnter(self, args));
  };
