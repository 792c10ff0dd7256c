// Most old expressions are paths and look-ups on `self` that end in primitives. For these a call keeps just the values,
// and a snapshot is made of them only if a condition fails or asks for more.

import { type Operand, SELF } from '../analysis/old-syntax.ts';
import { current, NONE, old } from '../dsl/queries.ts';
import type { Bag } from '../language/values.ts';
import { operandsOf, type Read, type Reads, type Scope } from './reads.ts';
import { standIn } from './stand-in.ts';
import type { Evaluated } from './taken.ts';
import type { OldUse } from './use.ts';

/** Any other method is for a snapshot to judge. */
const LOOK_UPS = new Map<PropertyKey, unknown[]>([
  ['has', [Map.prototype.has, Set.prototype.has]],
  ['get', [Map.prototype.get]],
]);

export interface LookUp {
  /** Those that may be called. */
  readonly methods: unknown[];
  /** The index of the argument that is its key. Where that is negative, the key is `literal`. */
  readonly argument: number;
  readonly literal: unknown;
}

/** One read after `self`. */
export interface PathStep {
  /** The index of its holder among the reads; 0 is `self`. */
  readonly from: number;
  readonly key: PropertyKey;
  readonly isLast: boolean;
  readonly lookUp: LookUp | undefined;
  /** What the stand-in gives, and for which key, while the condition runs. */
  value: unknown;
  given: unknown;
}

const keyOf = ({ step }: Read): PropertyKey => ('key' in step ? step.key : '');

const keyFor = ({ argument, literal }: LookUp, args: readonly unknown[]): unknown =>
  argument < 0 ? literal : args[argument];

const argumentOf = (use: OldUse, operand: Operand): number =>
  operand.kind === 'path' && operand.steps.length === 0 ? (use.argumentOf(operand.root) ?? -1) : -1;

function isPath(use: OldUse, { step, holder, parts, isWhole, isCertain, wasWithheld }: Read): boolean {
  if (wasWithheld && !isCertain) return false;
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

function stepOf(use: OldUse, read: Read): PathStep {
  const key = keyOf(read);
  const [operand] = operandsOf(read.step);
  const lookUp = operand && {
    methods: LOOK_UPS.get(key) ?? [],
    argument: argumentOf(use, operand),
    literal: operand.kind === 'literal' ? operand.value : undefined,
  };
  return { from: read.holder?.index ?? 0, key, isLast: read.isWhole, lookUp, value: undefined, given: undefined };
}

/** Whether the condition that has just run wanted more of `old(self)` than its paths, and so must run again. */
export const isOutcomeVoid = (): boolean => current.hasGivenUp || current.unread !== 0;

/** Clears what `isOutcomeVoid` looks at, for the next condition. */
export function forgetAnswers(): void {
  current.hasGivenUp = false;
  current.mustHandOver = false;
  current.unread = 0;
}

/** Has the running condition run again, whatever its outcome. */
export function voidOutcome(): void {
  current.hasGivenUp = true;
  current.mustHandOver = true;
}

/** Ends a condition that asks for more than is ready. It runs again even if it catches this. */
export function giveUp(): never {
  voidOutcome();
  throw NONE;
}

/** For an `old` that was not given the `self` whose answer is ready: only `old()` means that too. */
export const readyAnswer = (isGiven: boolean): unknown =>
  isGiven || current.target === NONE ? giveUp() : old(current.target);

const UNPLANNED = /* @__PURE__ */ standIn({ get: giveUp, whole: giveUp, refuseChange: giveUp }, undefined);

/** Whether a value needs no copy, and has the parts that are read. */
const isUsual = ({ isLast }: PathStep, value: unknown): boolean =>
  typeof value !== 'function' && (isLast ? typeof value !== 'object' || value === null : value != null);

export class Paths {
  readonly reads: Reads;
  readonly steps: readonly PathStep[];
  private readonly lookUps: readonly PathStep[];
  /** What `old(self)` gives. Conditions do not nest, so one will do for all calls. */
  readonly standIn: object;

  private constructor(use: OldUse) {
    this.reads = use.reads;
    this.steps = use.reads.all.slice(1).map((read) => stepOf(use, read));
    this.lookUps = this.steps.filter(({ lookUp }) => lookUp);
    this.standIn = this.standInAt(0);
  }

  /** Nothing, unless such expressions are all that the condition is known to read. */
  static of(use: OldUse): Paths | undefined {
    const isSettled = use.isUsed && !use.isLearning && use.isLiteral && !use.takesListed;
    return isSettled && use.reads.all.every((read) => isPath(use, read)) ? new Paths(use) : undefined;
  }

  private answerOf(step: PathStep): () => unknown {
    if (!step.isLast) {
      const next = this.standInAt(this.steps.indexOf(step) + 1);
      return () => next;
    }
    return () => {
      current.unread--;
      return step.value;
    };
  }

  private standInAt(index: number): object {
    // A class of its own, so that V8 keeps its shape apart from those of other conditions.
    const made = new (class {})();
    for (const step of this.steps.filter(({ from }) => from === index)) {
      const answer = this.answerOf(step);
      const otherKey = Object.getOwnPropertyDescriptor(made, step.key)?.value ?? giveUp;
      const value = (key: unknown): unknown => (Object.is(key, step.given) ? answer() : otherKey(key));
      Object.defineProperty(made, step.key, step.lookUp ? { value, configurable: true } : { get: answer, set: giveUp });
    }
    return Object.setPrototypeOf(made, UNPLANNED);
  }

  /** Before the call: puts the steps' values into `values` from `first` on. Says how far it got, if one needs a snapshot. */
  read({ self, args }: Scope, values: unknown[], first: number): Evaluated | undefined {
    const { steps } = this;
    let known = 0;
    let lastThrew = false;
    try {
      while (known < steps.length) {
        const step = steps[known] as PathStep;
        const holder = (step.from === 0 ? self : values[first + step.from - 1]) as Bag;
        let value = holder[step.key];
        if (step.lookUp !== undefined) {
          if (!step.lookUp.methods.includes(value)) break;
          value = value.call(holder, keyFor(step.lookUp, args));
        }
        // A function may be a method, whose holder must then be copied.
        if (typeof value === 'function') break;
        values[first + known++] = value;
        if (!isUsual(step, value)) break;
        if (known === steps.length) return undefined;
      }
    } catch (error) {
      values[first + known++] = error;
      lastThrew = true;
    }
    return { ...this.evaluated(self, values, first, known), lastThrew, isFinal: false };
  }

  /** What `read` took, for a snapshot. */
  evaluated(self: unknown, values: readonly unknown[], first: number, count = this.steps.length): Evaluated {
    return {
      reads: this.reads,
      values: [self, ...values.slice(first, first + count)],
      lastThrew: false,
      isFinal: true,
    };
  }

  /** Has `old(self)` give what `read` took, until `hide` is called. */
  show({ self, args }: Scope, values: readonly unknown[], first: number): void {
    const { steps } = this;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index] as PathStep;
      if (step.isLast) step.value = values[first + index];
      if (step.lookUp !== undefined) step.given = keyFor(step.lookUp, args);
    }
    current.target = self;
    current.ready = this.standIn;
  }

  hide(): void {
    const { lookUps } = this;
    current.target = NONE;
    for (let index = 0; index < lookUps.length; index++) (lookUps[index] as PathStep).given = undefined;
  }
}
