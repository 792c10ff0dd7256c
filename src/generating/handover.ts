// What generated code leaves to the general engine: it says how far it has come, and a Call goes on from there.
import { Call } from '../checks/call.ts';
import type { Check } from '../checks/clauses.ts';
import type { Outcome } from '../checks/conditions.ts';
import { claimPeers } from '../checks/peers.ts';
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import type { Answerer } from '../dsl/queries.ts';
import type { Reads } from '../old/reads.ts';

/** A place in generated code that runs a function of the user's. */
export interface Point {
  /** Absent where something is taken before the body. */
  readonly check?: Check;
  /** Of the argument that a type of `takes` is for. */
  readonly index?: number;
}

/** Stands for a result, and for the outcome of a point that has yet to run. */
export const NONE = {};

/** Thrown through a condition that asks for more than generated code has. The general engine runs it again. */
const UNPREPARED = {};

export class Handover implements Answerer {
  /** These four are set while the conditions after the body run. Conditions do not nest, so one set will do. */
  self: unknown = undefined;
  result: unknown = NONE;
  standIn: object | undefined = undefined;
  /** Stand-ins that were handed out and not read from. */
  unread = 0;
  /** The running condition has asked for something that the general engine must see to. */
  isUnusual = false;
  readonly points: Point[] = [];
  /** For each of the plan's takers, its old expressions as they were when the code was generated. */
  readonly reads = new Map<Check, Reads>();
  private isVoid = false;
  private state: object | undefined = undefined;
  private readonly routine: Routine;
  private readonly plan: Plan;

  constructor(routine: Routine, plan: Plan) {
    this.routine = routine;
    this.plan = plan;
  }

  giveUp(): never {
    this.isUnusual = true;
    this.isVoid = true;
    throw UNPREPARED;
  }

  old(target: unknown, isGiven: boolean): unknown {
    if (this.standIn === undefined || (isGiven && target !== this.self)) return this.giveUp();
    this.unread++;
    return this.standIn;
  }

  value(): unknown {
    return this.result === NONE ? this.giveUp() : this.result;
  }

  callstate(): object {
    this.isUnusual = true;
    this.state ??= {};
    return this.state;
  }

  private newCall(self: unknown, args: unknown[]): Call {
    const { routine, plan } = this;
    const call = new Call(routine.spec, plan, routine.entry, self, args);
    call.state = this.state;
    this.state = undefined;
    return call;
  }

  /** Nothing, where the function has to run again. Clears what it left. */
  private outcomeAt({ check, index }: Point, value: unknown, threw: boolean): Outcome | undefined {
    const isVoid = this.isVoid || this.unread !== 0 || value === NONE;
    this.isUnusual = false;
    this.isVoid = false;
    this.unread = 0;
    this.result = NONE;
    this.standIn = undefined;
    if (isVoid) return undefined;
    const givesMismatch = !threw && (check?.form === 'takes' || check?.form === 'returns' || check?.form === 'only');
    // The other types of a `takes` have yet to be asked.
    if (givesMismatch && value === undefined) return index === undefined ? { value: true, threw } : undefined;
    return { value: givesMismatch && index !== undefined ? Object.assign(value as object, { index }) : value, threw };
  }

  /** Gives `call` the `values` that were taken, and has it take the rest. */
  private restore(call: Call, values: unknown[], lastThrew: boolean, isFinal: boolean): void {
    let next = 0;
    const endsHere = (): boolean => lastThrew && next === values.length;
    for (const check of this.plan.takers) {
      if (check.take)
        call.capture(check, next < values.length ? { value: values[next++], threw: endsHere() } : undefined);
      const reads = this.reads.get(check);
      if (!reads) continue;
      const own = values.slice(next, next + reads.all.length - 1);
      next += own.length;
      call.takeOld(check, { reads, values: [call.self, ...own], lastThrew: own.length > 0 && endsHere(), isFinal });
    }
  }

  /** `at` is the point that broke off, or -1 if none has run. `taken` is what those before it have taken. */
  beforeBody(self: unknown, args: unknown[], taken: unknown[], at: number, value: unknown, threw: boolean): Call {
    const point = this.points[at];
    const outcome = point && this.outcomeAt(point, value, threw);
    const call = this.newCall(self, args);
    if (point?.check) call.handed = { check: point.check, outcome };
    else if (point) {
      const values = taken.slice(0, at - this.points.findIndex(({ check }) => !check));
      if (outcome) values.push(outcome.value);
      call.takeRest = () => this.restore(call, values, !!outcome?.threw, false);
    }
    return call;
  }

  private afterBody(self: unknown, args: unknown[], taken: unknown[]): Call {
    const call = this.newCall(self, args);
    call.asCondition(() => this.restore(call, taken, false, true));
    claimPeers(call, 0);
    return call;
  }

  threw(self: unknown, args: unknown[], taken: unknown[], error: unknown): never {
    return this.afterBody(self, args, taken).fail(error);
  }

  returned(
    self: unknown,
    args: unknown[],
    taken: unknown[],
    result: unknown,
    at: number,
    value: unknown,
    threw: boolean,
  ): unknown {
    const point = this.points[at];
    const outcome = point && this.outcomeAt(point, value, threw);
    const call = this.afterBody(self, args, taken);
    if (point?.check) call.handed = { check: point.check, outcome };
    return this.routine.conclude(call, result);
  }
}
