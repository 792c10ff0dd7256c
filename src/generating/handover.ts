// What generated code leaves to the general engine: it says how far it has come, and a CheckedCall goes on from there.
import { CheckedCall } from '../checks/call.ts';
import type { Check } from '../checks/clauses.ts';
import type { Outcome } from '../checks/conditions.ts';
import { claimPeers } from '../checks/peers.ts';
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { type Answerer, current, NONE } from '../dsl/queries.ts';
import { forgetAnswers, giveUp, isOutcomeVoid, readyAnswer, voidOutcome } from '../old/paths.ts';

/** A place in generated code that runs a function of the user's. */
export interface Point {
  /** The check that runs here. Absent where a value is taken before the body. */
  readonly check?: Check;
  /** For a type of `takes`, the index of its argument. */
  readonly index?: number;
  /** It is a step of an old expression. */
  readonly isRead?: boolean;
}

export class Handover implements Answerer {
  /** What `value()` gives. Conditions do not nest, so one place will do. */
  result: unknown = NONE;
  /** What `callstate` gives. A call that has it is handed over. */
  state: object | undefined = undefined;
  readonly points: Point[] = [];
  private readonly routine: Routine;
  private readonly plan: Plan;
  private readonly count: number;

  /** `count` is that of the call's arguments. */
  constructor(routine: Routine, plan: Plan, count: number) {
    this.count = count;
    this.routine = routine;
    this.plan = plan;
  }

  old(_: unknown, isGiven: boolean): unknown {
    return readyAnswer(isGiven);
  }

  value(): unknown {
    return this.result === NONE ? giveUp() : this.result;
  }

  callstate(): object {
    current.mustHandOver = true;
    this.state ??= {};
    return this.state;
  }

  /** The general engine runs the condition again, and knows which one to warn of. */
  noteNested(): void {
    voidOutcome();
  }

  private newCall(self: unknown, locals: unknown[]): CheckedCall {
    const { routine, plan } = this;
    const call = new CheckedCall(routine.spec, plan, routine.entry, self, locals.slice(0, this.count));
    call.state = this.state;
    this.state = undefined;
    return call;
  }

  /** The point that broke off, unless the conditions must all run again. Clears what they have left. */
  private pointAt(at: number | undefined): Point | undefined {
    const isVoid = isOutcomeVoid();
    this.result = NONE;
    current.target = NONE;
    forgetAnswers();
    return isVoid || at === undefined ? undefined : this.points[at];
  }

  /** What the user's function gave at `point`, or nothing if the general engine must run it. */
  private outcomeAt({ check, index, isRead }: Point, value: unknown, threw: boolean): Outcome | undefined {
    // A function in an old expression may be a method, whose holder must then be copied.
    if (value === NONE || (isRead && !threw && typeof value === 'function')) return undefined;
    const givesMismatch = !threw && (check?.form === 'takes' || check?.form === 'returns' || check?.form === 'only');
    if (givesMismatch && value === undefined) return { value: true, threw };
    return { value: givesMismatch && index !== undefined ? Object.assign(value as object, { index }) : value, threw };
  }

  /** Gives `call` the `values` that were taken, and has it take the rest. */
  private restore(call: CheckedCall, values: unknown[], lastThrew: boolean, isFinal: boolean): void {
    let next = 0;
    const endsHere = (): boolean => lastThrew && next === values.length;
    for (const check of this.plan.takers) {
      if (check.take)
        call.capture(check, next < values.length ? { value: values[next++], threw: endsHere() } : undefined);
      const reads = check.paths?.reads;
      if (!reads) continue;
      const own = values.slice(next, next + reads.all.length - 1);
      next += own.length;
      call.takeSnapshot(check, {
        reads,
        values: [call.self, ...own],
        lastThrew: own.length > 0 && endsHere(),
        isFinal,
      });
    }
  }

  /** `at` is the point that broke off, if any has run. `locals` are the arguments, and then what has been taken. */
  beforeBody(self: unknown, at: number | undefined, value: unknown, threw = false, ...locals: unknown[]): CheckedCall {
    const point = this.pointAt(at);
    const outcome = point && this.outcomeAt(point, value, threw);
    const call = this.newCall(self, locals);
    if (point?.check) call.handed = { check: point.check, outcome };
    else if (point) {
      const values = locals.slice(this.count, this.count + this.points.filter(({ check }) => !check).indexOf(point));
      if (outcome) values.push(outcome.value);
      call.takeRest = () => this.restore(call, values, !!outcome?.threw, false);
    }
    return call;
  }

  private afterBody(self: unknown, locals: unknown[]): CheckedCall {
    const call = this.newCall(self, locals);
    call.asCondition(() => this.restore(call, locals.slice(this.count), false, true));
    claimPeers(call);
    return call;
  }

  threw(self: unknown, error: unknown, ...locals: unknown[]): never {
    return this.afterBody(self, locals).fail(error);
  }

  returned(
    self: unknown,
    result: unknown,
    at: number | undefined,
    value: unknown,
    threw = false,
    ...locals: unknown[]
  ): unknown {
    const point = this.pointAt(at);
    const outcome = point && this.outcomeAt(point, value, threw);
    const call = this.afterBody(self, locals);
    if (point?.check) call.handed = { check: point.check, outcome };
    return this.routine.conclude(call, result);
  }
}
