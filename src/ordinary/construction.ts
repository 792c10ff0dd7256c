// Decides when an ordinary object is fully built. Its invariants "start" then: before that they are not checked.
import { unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import { settingsFor } from '../checks/switches.ts';
import { type Answerer, current } from '../dsl/queries.ts';
import { UsageError } from '../errors/classes.ts';
import { warn } from '../errors/warn.ts';
import { type Bag, chainOf, type Fn, isFunction, isReference } from '../language/values.ts';
import { capture, linesOf, locationOf } from '../wrapping/stack.ts';

export interface Start extends Pick<Invariant, 'waitsForRest' | 'hasStarted' | 'startsNow'> {
  /** For late and retrofitted invariants: starts them, true or not. */
  readonly start?: (self: object) => void;
  /**
   * For late and retrofitted invariants: starts them if they all hold. Unlike with `startsNow`, a failure does not
   * count towards the warning that they are never true.
   */
  readonly startsIfTrue?: (self: unknown) => boolean;
}

export type OrdinaryInvariant = Invariant & Start;

const finished = new WeakSet<object>();
let constructorsRunning = 0;

export const constructorStarts = (): void => void constructorsRunning++;

export const constructorEnds = (): void => void constructorsRunning--;

export const markFinished = (self: object): void => void finished.add(self);

const isFinished = (self: unknown): boolean => finished.has(self as object);

function holdsNow({ clause, scope, test = clause.terms[0] as Fn }: Invariant, self: unknown): boolean {
  try {
    return unchecked(() => {
      if (!scope) return !!test(self);
      const [stored] = scope(self).args;
      current.answerer = { ...(current.answerer as Answerer), value: () => stored };
      return !!test(self, stored);
    });
  } catch (error) {
    // An invariant that uses `old` cannot be judged yet. Any other misuse is reported once the invariant has started.
    return error instanceof UsageError;
  }
}

const CALLS_BEFORE_WARNING = 100;

function warnOfNeverTrue({ clause }: Invariant, self: Bag): void {
  const Class = isFunction(self) ? self : (Object.getPrototypeOf(self)?.constructor ?? Object);
  if (!settingsFor(Class, clause.owner).warnings) return;
  warn(
    `${Class.name || 'Anonymous'}: the invariant at ${locationOf(clause.origin)} is still false after ${CALLS_BEFORE_WARNING} calls. ` +
      'Late invariants start once they are all true, which they never were, so none has been checked. ' +
      'Mend the condition, or call constructed(object, Class) where an object is complete.',
  );
}

/** Where no constructor is seen to end, an object's invariants start once they are all found true. */
export function onceTrue(invariants: readonly Invariant[]): Required<Start> {
  const started = new WeakSet<object>();
  /**
   * The calls that found an invariant false. Counting ends once the invariants start for any object, or at the warning.
   */
  let misses: { calls: WeakSet<object>; count: number } | undefined = { calls: new WeakSet(), count: 0 };
  const start = (self: unknown): void => {
    started.add(self as object);
    misses = undefined;
  };
  const startOrFindFalse = (self: unknown): Invariant | undefined => {
    // A clause from the production build counts as true.
    const broken = invariants.find((invariant) => invariant.clause.origin && !holdsNow(invariant, self));
    if (!broken) start(self);
    return broken;
  };
  function countMiss(broken: Invariant, self: unknown): void {
    // One call gets here several times, and counts once. While its conditions run, it is `current.answerer`.
    const call = current.answerer as object;
    if (!misses || misses.calls.has(call)) return;
    misses.calls.add(call);
    if (++misses.count < CALLS_BEFORE_WARNING) return;
    if (isUnderConstruction(self)) misses.count = 0;
    else {
      misses = undefined;
      warnOfNeverTrue(broken, self as Bag);
    }
  }
  return {
    waitsForRest: true,
    hasStarted: (self) => started.has(self as object),
    start,
    startsIfTrue: (self) => !startOrFindFalse(self),
    startsNow(self) {
      const broken = startOrFindFalse(self);
      if (broken) countMiss(broken, self);
      return !broken;
    },
  };
}

const isRunning = (fn: object): boolean => linesOf(capture(fn, 1)).length > 0;

/**
 * Whether `isRunning` works here: engines differ, and a program may format its own stack traces. It is tried on one
 * function that is running and one that is not.
 */
const canAskStack = (): boolean => isRunning(canAskStack) && !isRunning(markFinished);

/**
 * Starts the invariants once the object's constructor has ended. If that end was not seen and the stack cannot tell,
 * they start when they first all hold, so that no object is blamed while it is being built.
 */
export function onceBuilt(invariants: readonly Invariant[]): Start {
  if (canAskStack()) return { waitsForRest: true, hasStarted: (self) => !constructorsRunning || isFinished(self) };
  const { hasStarted, startsNow } = onceTrue(invariants);
  return {
    waitsForRest: true,
    hasStarted: (self) => (!constructorsRunning && hasStarted(self)) || isFinished(self),
    startsNow: (self) => !constructorsRunning && startsNow(self),
  };
}

/**
 * Whether a constructor of the object's class is on the stack. The end of an undecorated subclass's constructor cannot
 * be seen, so this is asked before a broken invariant is reported. A yes only suppresses the report.
 */
export function isUnderConstruction(self: unknown): boolean {
  if (!isReference(self) || finished.has(self)) return false;
  return chainOf(Object.getPrototypeOf(self)).some(({ constructor: Class }) => isFunction(Class) && isRunning(Class));
}
