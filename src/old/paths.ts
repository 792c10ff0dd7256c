// The fast path for `old`. Most old expressions are like `old(self).items.length` or `old(self).map.has(key)`, and end
// in a primitive. A call keeps just those values, and makes a `Snapshot` only if a condition fails or asks for more.

import { type Operand, SELF } from '../analysis/old-syntax.ts';
import { current, NONE, old } from '../dsl/queries.ts';
import type { Bag } from '../language/values.ts';
import { operandsOf, type Read, type Reads, type Scope } from './reads.ts';
import { standIn } from './stand-in.ts';
import type { Evaluated } from './taken.ts';
import type { OldUse } from './use.ts';

/** The only methods that the fast path calls. Any other needs a `Snapshot`, which examines its effects first. */
const LOOK_UPS = new Map<PropertyKey, unknown[]>([
  ['has', [Map.prototype.has, Set.prototype.has]],
  ['get', [Map.prototype.get]],
]);

export interface LookUp {
  /** The built-in functions that the method must be one of, as an object of the user's may have a `get` of its own. */
  readonly methods: unknown[];
  /** The index of the argument that is its key. Where that is negative, the key is `literal`. */
  readonly argument: number;
  readonly literal: unknown;
}

/** One step of a path that starts at `self`, such as `.items` or `.has(key)`. */
export interface PathStep {
  /** The index of its holder among the reads; 0 is `self`. */
  readonly from: number;
  readonly key: PropertyKey;
  readonly isLast: boolean;
  readonly lookUp: LookUp | undefined;
  /**
   * While the condition runs: the old value that the stand-in gives, and for a look-up the key that it is valid for.
   */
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

/**
 * Whether the condition that has just run must run again with a `Snapshot`: it asked for more than its paths, or used
 * `old(self)` without reading a path to its end.
 */
export const isOutcomeVoid = (): boolean => current.hasGivenUp || current.unread !== 0;

/** Clears what `isOutcomeVoid` looks at, for the next condition. */
export function forgetAnswers(): void {
  current.hasGivenUp = false;
  current.mustHandOver = false;
  current.unread = 0;
}

/** Marks the running condition to be run again, whatever it returns. */
export function voidOutcome(): void {
  current.hasGivenUp = true;
  current.mustHandOver = true;
}

/** Aborts a condition that asks for something outside its paths. It is run again even if it catches what is thrown. */
export function giveUp(): never {
  voidOutcome();
  throw NONE;
}

/**
 * Answers a call of `old` that missed the short cut `old(self)`. The fast path can answer `old()`, which means the
 * same; for anything else it gives up.
 */
export const readyAnswer = (isGiven: boolean): unknown =>
  isGiven || current.target === NONE ? giveUp() : old(current.target);

const UNPLANNED = /* @__PURE__ */ standIn({ get: giveUp, whole: giveUp, refuseChange: giveUp }, undefined);

/** Whether the fast path can go on with `value`: a path must end in a primitive, and not pass `null` or a function. */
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

  /** Undefined, unless such paths are known to be all that the condition reads from `old`. */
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

  /**
   * Before the call: puts the steps' values into `values`, from index `first` on. Gives undefined if that was enough.
   * If a step throws or needs a copy, gives what has been evaluated so far, for a `Snapshot` to go on from.
   */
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

  /** The values that `read` stored, in the form that a `Snapshot` takes. */
  evaluated(self: unknown, values: readonly unknown[], first: number, count = this.steps.length): Evaluated {
    return {
      reads: this.reads,
      values: [self, ...values.slice(first, first + count)],
      lastThrew: false,
      isFinal: true,
    };
  }

  /** Has `old(self)` give the values that `read` stored, until `hide` is called. */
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
