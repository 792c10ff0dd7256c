// Old expressions as code: reading them before the body, and a stand-in that gives their values afterwards.
import type { Check } from '../checks/clauses.ts';
import { current, NONE } from '../dsl/queries.ts';
import { operandsOf, type Read, type Reads } from '../old/reads.ts';
import { standIn } from '../old/stand-in.ts';
import type { OldUse } from '../old/use.ts';
import { type Operand, SELF } from '../reading/facts.ts';
import { type Code, js, type Program } from './code.ts';
import type { Handover } from './handover.ts';

/** The look-ups that are made here. Any other method is for the general engine to judge. */
const LOOK_UPS = new Map<PropertyKey, unknown[]>([
  ['has', [Map.prototype.has, Set.prototype.has]],
  ['get', [Map.prototype.get]],
]);

const keyOf = ({ step }: Read): PropertyKey => ('key' in step ? step.key : '');

const argumentOf = (use: OldUse, operand: Operand): number =>
  operand.kind === 'path' && operand.steps.length === 0 ? (use.argumentOf(operand.root) ?? -1) : -1;

function isPlain(use: OldUse, { step, holder, parts, isWhole }: Read): boolean {
  const isOfSelf = holder === use.reads.self;
  const isNamesake = (one: Read): boolean =>
    parts.some((other) => other.step.kind !== one.step.kind && keyOf(other) === keyOf(one));
  // A stand-in has one member for each key, and gives either a value or its parts.
  if (isWhole === parts.length > 0 || parts.some(isNamesake)) return false;
  if (step.kind === 'root') return step.argument === SELF && !isWhole;
  if (step.kind === 'property') return !(isOfSelf && !isWhole && use.model.isOpaque(step.key));
  if (step.kind === 'index' || isOfSelf || !LOOK_UPS.has(step.key) || step.operands.length !== 1) return false;
  return step.operands.every((key) => key.kind === 'literal' || argumentOf(use, key) >= 0);
}

/** Whether all that the check reads from `old` is paths and look-ups on `self`, as far as is known. */
export function readsPlainly({ use, invariant }: Check): boolean {
  if (!use?.isUsed) return true;
  const isSettled = !use.isLearning && use.isLiteral && !use.takesListed;
  return isSettled && !invariant?.scope && use.reads.all.every((read) => isPlain(use, read));
}

export interface Taking {
  /** Leaves the value in `outcome`. */
  readonly code: Code;
  /** Whether that needs no copy, and has the parts that are read. */
  readonly isUsual: Code;
}

export class OldCode {
  readonly reads: Reads;
  readonly #program: Program;
  readonly #use: OldUse;
  readonly #names: readonly Code[];
  /** The place among a call's taken values of the first read after `self`. */
  readonly #first: number;

  constructor(program: Program, use: OldUse, names: readonly Code[], first: number) {
    this.reads = use.reads;
    this.#program = program;
    this.#use = use;
    this.#names = names;
    this.#first = first;
  }

  #slot({ index }: Read): number {
    return this.#first + index - 1;
  }

  #operand(read: Read): Code {
    const operand = operandsOf(read.step)[0] as Operand;
    if (operand.kind === 'literal') return this.#program.constant(operand.value);
    return this.#names[argumentOf(this.#use, operand)] ?? js`undefined`;
  }

  get takings(): Taking[] {
    const program = this.#program;
    return this.reads.all.slice(1).map((read) => {
      const { step, holder, isWhole } = read;
      const from = holder === this.reads.self ? js`self` : js`t${this.#slot(holder as Read)}`;
      const key = keyOf(read);
      const part = js`${from}[${program.constant(key)}]`;
      const none = program.constant(NONE);
      const isNative = (LOOK_UPS.get(key) ?? []).reduce<Code>(
        (test, fn) => js`${test} || outcome === ${program.constant(fn)}`,
        js`false`,
      );
      const code =
        step.kind === 'call'
          ? js`outcome = ${part}; outcome = ${isNative} ? ${program.constant(Reflect.apply)}(outcome, ${from}, [${this.#operand(read)}]) : ${none};`
          : js`outcome = ${part};`;
      const isUsual = isWhole
        ? js`(typeof outcome !== 'object' || outcome === null) && typeof outcome !== 'function'`
        : js`outcome !== undefined && outcome !== null && typeof outcome !== 'function' && outcome !== ${none}`;
      return { code, isUsual };
    });
  }

  /** The variables through which the stand-in gets a call's values, each with its value. */
  shared(): [name: Code, value: Code, mayBeObject: boolean][] {
    return this.reads.all.slice(1).flatMap((read): [Code, Code, boolean][] => {
      const slot = this.#slot(read);
      return [
        ...(read.isWhole ? [[js`value${slot}`, js`t${slot}`, false] as [Code, Code, boolean]] : []),
        ...(read.step.kind === 'call' ? [[js`key${slot}`, this.#operand(read), true] as [Code, Code, boolean]] : []),
      ];
    });
  }

  /** Declares the stand-in for `read`, under the name that `nameOf` gives, after those for its parts. */
  declarations(handover: Handover, read = this.reads.self): Code[] {
    const program = this.#program;
    const state = program.constant(handover);
    const give = (part: Read): Code =>
      part.isWhole
        ? js`${program.constant(current)}.unread--; return value${this.#slot(part)};`
        : js`return ${this.nameOf(part)};`;
    const members = [...new Set(read.parts.map(keyOf))].map((key) => {
      const parts = read.parts.filter((part) => keyOf(part) === key);
      const [first] = parts as [Read];
      if (first.step.kind === 'property')
        return js`get [${program.constant(key)}]() { ${give(first)} } set [${program.constant(key)}](_) { ${state}.giveUp(); }`;
      const answers = parts.map(
        (part) => js`if (${program.constant(Object.is)}(key, key${this.#slot(part)})) { ${give(part)} }`,
      );
      return js`[${program.constant(key)}](key) { ${answers} ${state}.giveUp(); }`;
    });
    const giveUp = (): never => handover.giveUp();
    const unplanned = program.constant(
      standIn(
        {
          get at() {
            return giveUp();
          },
          get: giveUp,
          whole: giveUp,
        },
        undefined,
      ),
    );
    const name = this.nameOf(read);
    return [
      ...read.parts.filter(({ isWhole }) => !isWhole).flatMap((part) => this.declarations(handover, part)),
      js`const ${name} = ${program.constant(standInOf)}(class { ${members} }, ${unplanned});`,
    ];
  }

  nameOf(read = this.reads.self): Code {
    return js`standIn${this.#first}_${read.index}`;
  }
}

/** An object with the members of `Class`. Whatever else is asked of it goes to `unplanned`. */
function standInOf(Class: new () => object, unplanned: object): object {
  Object.setPrototypeOf(Class.prototype, unplanned);
  Reflect.deleteProperty(Class.prototype, 'constructor');
  return new Class();
}
