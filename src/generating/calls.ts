// A plan as straight-line code. It serves the call in which every condition gives `true`.
// V8 inlines under a thousand bytes of bytecode in all, so the code is terse: `var` and `!x` take fewer than their rivals.
import type { Check } from '../checks/clauses.ts';
import { opened } from '../checks/peers.ts';
import { isPending, pending } from '../checks/pending.ts';
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { busy, isBusy, running } from '../checks/running.ts';
import { termMatchers } from '../checks/types.ts';
import { current, NONE } from '../dsl/queries.ts';
import { type Fn, isPromise } from '../language/values.ts';
import { all, argumentNames, type Code, commas, type Fragments, js, Program } from './code.ts';
import { Handover, type Point } from './handover.ts';
import { type PathsCode, pathsCode } from './old.ts';

/** Each takes the call's arguments after those named here. A `self` that has invariants must be no primitive. */
export interface Runner {
  /** Gives what it has taken, or a CheckedCall for the general engine to go on with. */
  before(self: unknown): unknown;
  /** Gives what the caller is to get. */
  after(self: unknown, taken: unknown, result: unknown): unknown;
  threw(self: unknown, taken: unknown, error: unknown): never;
}

class RunnerCode {
  readonly #program = new Program();
  readonly #routine: Routine;
  readonly #plan: Plan;
  readonly #names: Code[];
  readonly #handover: Handover;
  readonly #captured = new Map<Check, Code>();
  readonly #olds = new Map<Check, PathsCode>();
  /** The variables that hold what is taken before the body. */
  readonly #taken: Code[] = [];

  constructor(routine: Routine, plan: Plan, count: number) {
    this.#routine = routine;
    this.#plan = plan;
    this.#names = argumentNames(count);
    this.#handover = new Handover(routine, plan, count);
  }

  #constant(value: unknown): Code {
    return this.#program.constant(value);
  }

  #callMethod(fn: Fn, args: Code[]): Code {
    return js`${this.#constant(Reflect.apply)}(${this.#constant(fn)}, self, [${commas(args)}])`;
  }

  /** A call of `fn` as conditions are called, with `first` before all else. */
  #callCondition(fn: Fn, ...first: Code[]): Code {
    if (!this.#routine.spec.model.takesSelf) return this.#callMethod(fn, [...first, ...this.#names]);
    return js`${this.#constant(fn)}(${commas([...first, js`self`, ...this.#names])})`;
  }

  /**
   * A point at which the general engine can take over. `code` sets `outcome`, and unless `isUsual` holds, the steps
   * stop.
   */
  #point(point: Point, code: Fragments, isUsual: Code): Code {
    const at = this.#handover.points.push(point) - 1;
    return js`at = ${at}; ${code} if (!(${isUsual})) break steps;`;
  }

  #watch({ watch, invariant }: Check, isAfter = false): Code | undefined {
    const scope = invariant?.scope
      ? js`${this.#constant(invariant.scope)}(self)`
      : js`{ self, args: [${commas(invariant ? [] : this.#names)}], result: ${isAfter ? js`result` : js`undefined`} }`;
    return watch && js`${this.#constant(watch)}(${scope});`;
  }

  #outcomeOf(check: Check): Code {
    const { form, test, invariant } = check;
    const fn = this.#constant(test);
    if (form === 'returns') return js`outcome = ${fn}(result);`;
    if (form === 'only') return js`outcome = ${fn}(${this.#captured.get(check)});`;
    if (form === 'capture') return js`outcome = ${this.#callCondition(test, this.#captured.get(check) as Code)};`;
    if (invariant?.scope)
      return js`outcome = ${this.#constant(invariant.scope)}(self); outcome = ${fn}(outcome.self, ...outcome.args);`;
    return js`outcome = ${invariant ? js`${fn}(self)` : this.#callCondition(test)};`;
  }

  #types(check: Check): Fragments {
    const { fixed, rest } = termMatchers(check.clause.terms);
    return Array.from({ length: Math.max(fixed.length, this.#names.length) }, (_, index) => {
      const matcher = this.#constant(fixed[index] ?? rest);
      return this.#point({ check, index }, js`outcome = ${matcher}(${this.#names[index]});`, js`outcome === undefined`);
    });
  }

  #check(check: Check, isAfter: boolean): Fragments {
    if (check.form === 'takes') return this.#types(check);
    const old = isAfter ? this.#olds.get(check) : undefined;
    const holds = check.form === 'returns' || check.form === 'only' ? js`outcome === undefined` : js`outcome === true`;
    // An attribute's `value()` is the new value.
    const newValue = check.invariant?.scope
      ? js`${this.#constant(check.invariant.scope)}(self).args[0]`
      : this.#names[0];
    const usualValue = isAfter ? js`result` : this.#constant(NONE);
    const code = [
      old && js`now.target = self; now.ready = ${this.#constant(check.paths?.standIn)};`,
      check.isOfAttribute ? js`handover.result = ${newValue ?? js`undefined`};` : undefined,
      this.#watch(check, isAfter),
      this.#outcomeOf(check),
      check.isOfAttribute ? js`handover.result = ${usualValue};` : undefined,
      old && js`now.target = ${this.#constant(NONE)};`,
    ];
    const point = this.#point({ check }, code, holds);
    return check.waitsForRest ? js`if (isAtRest) { ${point} }` : point;
  }

  #take(point: Point, code: Fragments, isUsual: Code): Code {
    const name = js`t${this.#taken.length}`;
    this.#taken.push(name);
    return js`${this.#point(point, code, isUsual)} ${name} = outcome;`;
  }

  #takings(check: Check): Fragments {
    const { take, form, paths } = check;
    const code: Fragments[] = [];
    if (take) {
      this.#captured.set(check, js`t${this.#taken.length}`);
      const isUsual = form === 'raises' ? js`typeof outcome === 'boolean'` : js`true`;
      code.push(this.#take({}, [this.#watch(check), js`outcome = ${this.#callCondition(take)};`], isUsual));
    }
    if (paths) {
      const old = pathsCode(this.#program, paths, this.#names, this.#taken.length);
      this.#olds.set(check, old);
      code.push(old.readings.map((reading) => this.#take({ isRead: true }, reading.code, reading.isUsual)));
    }
    return code;
  }

  /** Runs `steps` as conditions run. Where one breaks off, `at` says which. */
  #asConditions(steps: Fragments[], showsOld = false): Code {
    const isUnusual = showsOld ? js`(now.mustHandOver || now.unread)` : js`now.mustHandOver`;
    return js`now.answerer = handover;
      steps: try { ${steps} if (!${isUnusual}) at = undefined; } catch (error) { outcome = error; threw = true; }
      now.answerer = undefined;`;
  }

  /** Tests that the object's invariants may all be checked once no call is under way on it. */
  get #readiness(): Code[] {
    const { occupies, after } = this.#plan;
    const starts = new Set(after.flatMap(({ invariant }) => invariant?.hasStarted ?? []));
    const isSettled = js`(!${this.#constant(pending)}.calls || !${this.#constant(isPending)}(self))`;
    return [
      ...(occupies === 'self' ? [isSettled] : []),
      ...[...starts].map((test) => js`${this.#constant(test)}(self)`),
    ];
  }

  get #occupied(): Code | undefined {
    const { occupies } = this.#plan;
    return occupies === 'self' ? js`self` : occupies && this.#constant(this.#routine.spec.subject);
  }

  /** What both halves start with. */
  get #locals(): Code {
    const occupied = this.#occupied;
    return js`var outcome, threw, at, now = ${this.#constant(current)}, handover = ${this.#constant(this.#handover)};
      ${occupied && js`const { depth } = ${this.#constant(running)}, isAtRest = !depth || !${this.#constant(isBusy)}(${occupied});`}`;
  }

  #setBusy(value: Code | undefined, depth = js`depth`): Code | undefined {
    return this.#occupied && js`${this.#constant(busy)}[${depth}] = ${value};`;
  }

  /** What was taken, as it passes from one half to the other. */
  get #packed(): Code {
    return this.#taken.length > 1 ? js`[${commas(this.#taken)}]` : (this.#taken[0] ?? js`undefined`);
  }

  get #values(): Code {
    return commas([...this.#names, ...this.#taken]);
  }

  #before(): Code {
    const { before, takers } = this.#plan;
    const checks = before.map((check) => this.#check(check, false));
    const takings = takers.map((check) => this.#takings(check));
    return js`before(${commas([js`self`, ...this.#names])}) {
      ${this.#locals}
      ${this.#taken.map((name) => js`var ${name};`)}
      if (${all(this.#readiness)}) {
        ${this.#handover.points.length > 0 ? this.#asConditions([checks, takings]) : undefined}
        if (at === undefined) { ${this.#setBusy(this.#occupied)} return ${this.#packed}; }
      }
      return handover.beforeBody(self, at, outcome, threw, ${this.#values});
    }`;
  }

  #after(): Code {
    const { after, errorLists } = this.#plan;
    const closing = after.map((check) => this.#check(check, true));
    // `only` judges the body alone, so it looks before any postcondition runs a getter.
    const frames = after.filter(({ form }) => form === 'only').map((check) => js`${this.#captured.get(check)}();`);
    const olds = [...this.#olds.values()];
    const conditions = [
      js`handover.result = result;`,
      olds.map(({ show }) => show),
      this.#asConditions([frames, closing], olds.length > 0),
      js`handover.result = ${this.#constant(NONE)};`,
      olds.map(({ hide }) => hide),
    ];
    const whens = errorLists.flatMap(({ checks }) => checks).flatMap((check) => this.#captured.get(check) ?? []);
    const hasEnded = this.#routine.isGenerator
      ? js`false`
      : js`!(typeof result === 'object' && ${this.#constant(isPromise)}(result))`;
    const hasNoPeers = js`!${this.#constant(opened)}.length`;
    return js`after(self, ${this.#unpacked}, ${commas([js`result`, ...this.#names])}) {
      ${this.#unpacking}
      ${this.#locals}
      ${this.#setBusy(js`undefined`)}
      if (${all([hasEnded, ...whens.map((when) => js`!${when}`), hasNoPeers, ...this.#readiness])}) {
        ${after.length > 0 ? conditions : undefined}
        if (at === undefined) return result;
      }
      return handover.returned(self, result, at, outcome, threw, ${this.#values});
    }`;
  }

  get #unpacked(): Code {
    return this.#taken.length === 1 ? js`t0` : js`taken`;
  }

  get #unpacking(): Fragments {
    return this.#taken.length > 1 ? this.#taken.map((name, at) => js`const ${name} = taken[${at}];`) : undefined;
  }

  generate(): Runner {
    const halves = [this.#before(), this.#after()];
    return this.#program.run(js`return {
        ${commas(halves)},
        threw(self, ${this.#unpacked}, ${commas([js`error`, ...this.#names])}) {
          ${this.#unpacking}
          ${this.#setBusy(js`undefined`, js`${this.#constant(running)}.depth`)}
          ${this.#constant(this.#handover)}.threw(self, error, ${this.#values});
        },
      };`);
  }
}

function fitsCount({ form, clause }: Check, count: number): boolean {
  if (form !== 'takes') return true;
  const { fixed, rest } = termMatchers(clause.terms);
  return count <= fixed.length || !!rest;
}

/** False where every call with `count` arguments would be handed over. */
export const canRun = ({ before, takers, after, isMetered }: Plan, count: number): boolean =>
  !isMetered &&
  takers.every(({ use, paths }) => paths || !use?.isUsed) &&
  !after.some(({ use }) => use?.isLearning) &&
  before.every((check) => fitsCount(check, count));

export const generateRunner = (routine: Routine, plan: Plan, count: number): Runner =>
  new RunnerCode(routine, plan, count).generate();
