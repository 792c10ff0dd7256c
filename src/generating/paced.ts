// The runners of a plan under a budget, where each call may follow another plan.
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { unchecked } from '../checks/running.ts';
import { getOrMake } from '../language/tables.ts';
import { canRun, generateRunner, type Runner } from './calls.ts';
import { tryGenerating } from './compile.ts';

export class PacedRunners {
  private readonly routine: Routine;
  private readonly plan: Plan;
  private readonly count: number;
  private readonly byPlan = new Map<Plan, Runner | null>();
  private latestPlan: Plan | undefined = undefined;
  private latest: Runner | null = null;

  constructor(routine: Routine, plan: Plan, count: number) {
    this.routine = routine;
    this.plan = plan;
    this.count = count;
  }

  /** The runner for the call that is starting, or `null` where there is nothing to check. */
  next(): Runner | null {
    const plan = this.routine.paced(this.plan);
    if (plan !== this.latestPlan) {
      this.latest = getOrMake(this.byPlan, plan, () => this.runnerFor(plan));
      this.latestPlan = plan;
    }
    return this.latest;
  }

  private runnerFor(plan: Plan): Runner | null {
    const { routine, count } = this;
    if (plan.isIdle) return null;
    const generated = canRun(plan, count) && tryGenerating(() => unchecked(() => generateRunner(routine, plan, count)));
    // The general engine would choose a plan of its own, so it is handed a call that has this one.
    const before = (self: unknown, ...args: unknown[]): unknown => routine.callBy(plan, self, args.slice(0, count));
    return generated || ({ before } as Runner);
  }
}
