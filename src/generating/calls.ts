// A routine's plans as straight-line code. It serves the call in which every condition gives `true`.
import type { Check } from '../checks/clauses.ts';
import { opened } from '../checks/peers.ts';
import { isPending, pending } from '../checks/pending.ts';
import type { Plan } from '../checks/plan.ts';
import type { Routine } from '../checks/routine.ts';
import { busy, isBusy, running } from '../checks/running.ts';
import { termMatchers } from '../checks/types.ts';
import { current } from '../dsl/queries.ts';
import { type Fn, isPromise } from '../language/values.ts';
import { argumentNames, type Code, commas, js, type Part, Program } from './code.ts';
import { Handover, NONE, type Point } from './handover.ts';
import { OldCode, readsPlainly } from './old.ts';

/** The code for one plan. */
class Section {
  /** What it needs declared outside the function. */
  readonly outside: Code[] = [];
  /** How many values it takes before the body, as `t0` and so on. */
  taken = 0;
  readonly #program: Program;
  readonly #routine: Routine;
  readonly #plan: Plan;
  readonly #names: Code[];
  readonly #id: number;
  readonly #handover: Handover;
  readonly #state: Code;
  readonly #captured = new Map<Check, Code>();
  readonly #olds = new Map<Check, OldCode>();

  constructor(program: Program, routine: Routine, plan: Plan, names: Code[], id: number) {
    this.#program = program;
    this.#routine = routine;
    this.#plan = plan;
    this.#names = names;
    this.#id = id;
    this.#handover = new Handover(routine, plan);
    this.#state = program.constant(this.#handover);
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

  /** `code` leaves an `outcome`. Unless that `isUsual`, the enclosing block is left. */
  #point(point: Point, code: Part, isUsual: Code): Code {
    const at = this.#handover.points.push(point) - 1;
    return js`at = ${at}; ${code} if (!(${isUsual}) || ${this.#state}.isUnusual) break steps;`;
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

  #types(check: Check): Part {
    const { fixed, rest } = termMatchers(check.clause.terms);
    return Array.from({ length: Math.max(fixed.length, this.#names.length) }, (_, index) => {
      const matcher = this.#constant(fixed[index] ?? rest);
      return this.#point({ check, index }, js`outcome = ${matcher}(${this.#names[index]});`, js`outcome === undefined`);
    });
  }

  #check(check: Check, isAfter: boolean): Part {
    if (check.form === 'takes') return this.#types(check);
    const state = this.#state;
    const old = isAfter ? this.#olds.get(check) : undefined;
    const holds = check.form === 'returns' || check.form === 'only' ? js`outcome === undefined` : js`outcome === true`;
    // An attribute's `value()` is the new value.
    const newValue = check.invariant?.scope
      ? js`${this.#constant(check.invariant.scope)}(self).args[0]`
      : this.#names[0];
    const usualValue = isAfter ? js`result` : this.#constant(NONE);
    const code = [
      old && js`${state}.standIn = ${old.nameOf(this.#id)};`,
      check.isOfAttribute ? js`${state}.result = ${newValue ?? js`undefined`};` : undefined,
      this.#watch(check, isAfter),
      this.#outcomeOf(check),
      check.isOfAttribute ? js`${state}.result = ${usualValue};` : undefined,
      old && js`${state}.standIn = undefined;`,
    ];
    const point = this.#point({ check }, code, old ? js`${holds} && ${state}.unread === 0` : holds);
    return check.invariant?.waitsForRest ? js`if (isAtRest) { ${point} }` : point;
  }

  #take(code: Part, isUsual: Code): Code {
    return js`${this.#point({}, code, isUsual)} t${this.taken++} = outcome;`;
  }

  #takings(check: Check): Part {
    const { take, form, use } = check;
    const code: Part[] = [];
    if (take) {
      this.#captured.set(check, js`t${this.taken}`);
      const isUsual = form === 'raises' ? js`typeof outcome === 'boolean'` : js`true`;
      code.push(this.#take([this.#watch(check), js`outcome = ${this.#callCondition(take)};`], isUsual));
    }
    if (use?.isUsed) {
      const old = new OldCode(this.#program, use, this.#names, this.taken);
      this.#olds.set(check, old);
      this.#handover.reads.set(check, old.reads);
      code.push(old.takings.map((taking) => this.#take(taking.code, taking.isUsual)));
    }
    return code;
  }

  /** Runs `steps` as conditions run. Where one of them breaks off, `otherwise` ends the call. */
  #asConditions(steps: Part[], cleanUp: Part, otherwise: Code): Code {
    const answerer = js`${this.#constant(current)}.answerer`;
    return js`${answerer} = ${this.#state};
      steps: try { ${steps} at = -1; } catch (error) { outcome = error; threw = true; }
      ${answerer} = undefined;
      ${cleanUp}
      if (at !== -1) { result = ${otherwise}; return result; }`;
  }

  /** Whether the object is one whose invariants may all be checked, once no call is under way on it. */
  #isReady(): Code {
    const { occupies, after } = this.#plan;
    const tests = [...new Set(after.flatMap(({ invariant }) => invariant?.hasStarted ?? []))];
    const isSettled = js`(typeof self === 'object' ? self !== null : typeof self === 'function') && (${this.#constant(pending)}.calls === 0 || !${this.#constant(isPending)}(self))`;
    return tests.reduce(
      (all, test) => js`${all} && ${this.#constant(test)}(self)`,
      occupies === 'self' ? isSettled : js`true`,
    );
  }

  get code(): Code {
    const { spec, isGenerator } = this.#routine;
    const { isIdle, atRest, preconditions, takers, errorLists, after, occupies } = this.#plan;
    const callBody = spec.method
      ? this.#callMethod(spec.method, this.#names)
      : js`${this.#constant(spec.body)}(${commas([js`self`, ...this.#names])})`;
    if (isIdle) return js`result = ${callBody}; return result;`;

    const state = this.#state;
    const counts = this.#constant(running);
    const occupied = occupies === 'self' ? js`self` : occupies && this.#constant(spec.subject);
    const before = [...atRest, ...(preconditions[0] ?? [])].map((check) => this.#check(check, false));
    const takings = takers.map((check) => this.#takings(check));
    const hasBefore = this.#handover.points.length > 0;
    const closing = after.map((check) => this.#check(check, true));
    const olds = [...this.#olds.values()];
    const shared = olds.flatMap((old) => old.shared(this.#id));
    this.outside.push(
      ...shared.map(([name]) => js`let ${name};`),
      ...olds.flatMap((old) => old.declarations(this.#handover, this.#id)),
    );

    const call = js`self, [${commas(this.#names)}]`;
    const taken = js`[${commas(Array.from({ length: this.taken }, (_, slot) => js`t${slot}`))}]`;
    const leaveBody = js`${counts}.depth = depth; ${occupied && js`${counts}.busyCount = busyCount; ${this.#constant(busy)}[busyCount] = undefined;`}`;
    const mustThrow = errorLists.flatMap(({ checks }) => checks).flatMap((check) => this.#captured.get(check) ?? []);
    const isOdd = mustThrow.reduce(
      (any, when) => js`${any} || ${when}`,
      js`${isGenerator} || ${this.#constant(opened)}.length !== openedBefore`,
    );
    const returned = js`${state}.returned(${call}, ${taken}, openedBefore, result, at, outcome, threw)`;
    const isReady = this.#isReady();
    const show = [
      olds.length > 0 ? js`${state}.self = self;` : undefined,
      js`${state}.result = result;`,
      shared.map(([name, value]) => js`${name} = ${value};`),
    ];
    const clear = [
      olds.length > 0 ? js`${state}.self = ${state}.standIn = undefined;` : undefined,
      js`${state}.result = ${this.#constant(NONE)};`,
      shared.map(([name, , mayBeObject]) => (mayBeObject ? js`${name} = undefined;` : undefined)),
    ];
    return js`
      if (!(${isReady})) { result = ${state}.beforeBody(${call}, -1); return result; }
      ${occupied && js`const busyCount = ${counts}.busyCount, isAtRest = busyCount === 0 || !${this.#constant(isBusy)}(${occupied});`}
      ${hasBefore ? this.#asConditions([before, takings], undefined, js`${state}.beforeBody(${call}, at, outcome, threw, ${taken})`) : undefined}
      const depth = ${counts}.depth, openedBefore = ${this.#constant(opened)}.length;
      ${counts}.depth = depth + 1;
      ${occupied && js`${this.#constant(busy)}[busyCount] = ${occupied}; ${counts}.busyCount = busyCount + 1;`}
      try { result = ${callBody}; } catch (error) { ${leaveBody} ${state}.threw(${call}, ${taken}, openedBefore, error); }
      ${leaveBody}
      if (${isOdd} || (typeof result === 'object' && ${this.#constant(isPromise)}(result)) || !(${isReady})) { result = ${returned}; return result; }
      ${after.length > 0 ? this.#asConditions([show, closing], clear, returned) : undefined}
      return result;`;
  }
}

function fitsCount({ form, clause }: Check, count: number): boolean {
  if (form !== 'takes') return true;
  const { fixed, rest } = termMatchers(clause.terms);
  return count <= fixed.length || !!rest;
}

/** A function of `self` and `count` arguments. Nothing, where every call would be handed over. */
export function generateRunner(routine: Routine, plans: readonly Plan[], count: number): Fn | undefined {
  const isPlain = ({ takers, after, preconditions: [first = []] }: Plan): boolean =>
    takers.every(readsPlainly) &&
    !after.some(({ use }) => use?.isLearning) &&
    first.every((check) => fitsCount(check, count));
  if (!plans.every(isPlain)) return undefined;
  const program = new Program();
  const names = argumentNames(count);
  const sections = plans.map((plan, id) => new Section(program, routine, plan, names, id));
  const blocks = sections.map(({ code }, at) => {
    const isDrawn = at < plans.length - 1 ? js`if (draw < ${program.constant(plans[at]?.below)})` : undefined;
    return js`${isDrawn} { ${code} }`;
  });
  const slots = Array.from({ length: Math.max(...sections.map(({ taken }) => taken)) }, (_, slot) => js`t${slot}`);
  return program.run(js`${sections.map(({ outside }) => outside)}
    return (function check(${commas([js`self`, ...names])}) {
      let ${commas([js`result`, js`outcome`, js`threw = false`, js`at = -1`, ...slots])};
      ${plans.length > 1 ? js`const draw = Math.random();` : undefined}
      ${blocks}
    });`);
}
