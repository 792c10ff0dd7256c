// When an ordinary object has been built, which is when its invariants start.
import { unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import type { Clause } from '../dsl/definition.ts';
import { UsageError } from '../errors/classes.ts';
import { chainOf, type Fn, isFunction, isReference } from '../language/values.ts';
import { capture, linesOf } from '../wrapping/stack.ts';

export type Start = Pick<Invariant, 'waitsForRest' | 'hasStarted' | 'startsNow'>;

const finished = new WeakSet<object>();
let constructorsRunning = 0;

export const constructorStarts = (): void => void constructorsRunning++;

export const constructorEnds = (): void => void constructorsRunning--;

export const markFinished = (self: object): void => void finished.add(self);

const isFinished = (self: unknown): boolean => finished.has(self as object);

function holdsNow({ terms: [condition] }: Clause, self: unknown): boolean {
  try {
    return !!unchecked(() => (condition as Fn)(self));
  } catch (error) {
    // One that uses `old` has nothing to say yet, and any other misuse is for the engine to report.
    return error instanceof UsageError;
  }
}

/** Where no constructor is seen to end, an object's invariants start once they are all found true. */
export function onceTrue(clauses: readonly Clause[]): Required<Start> {
  const trusted = new WeakSet<object>();
  return {
    waitsForRest: true,
    hasStarted: (self) => trusted.has(self as object),
    startsNow: (self) => clauses.every((clause) => holdsNow(clause, self)) && !!trusted.add(self as object),
  };
}

const isRunning = (fn: object): boolean => linesOf(capture(fn, 1)).length > 0;

/** Tried on a function that is running and one that is not, since engines differ and a program may format its stacks. */
const canAskStack = (): boolean => isRunning(canAskStack) && !isRunning(markFinished);

/**
 * Starts once the constructor has ended. Where that was not seen and the stack cannot tell, it starts as a late
 * invariant does, so that no object is blamed while it is being built.
 */
export function onceBuilt(clauses: readonly Clause[]): Start {
  if (canAskStack()) return { waitsForRest: true, hasStarted: (self) => !constructorsRunning || isFinished(self) };
  const { hasStarted, startsNow } = onceTrue(clauses);
  return {
    waitsForRest: true,
    hasStarted: (self) => (!constructorsRunning && hasStarted(self)) || isFinished(self),
    startsNow: (self) => !constructorsRunning && startsNow(self),
  };
}

/**
 * Nothing sees the constructor of an undecorated subclass end. So before such an object is blamed, the stack is
 * asked whether a constructor of its class is running. That can only excuse it.
 */
export function isUnderConstruction(self: unknown): boolean {
  if (!isReference(self) || finished.has(self)) return false;
  return chainOf(Object.getPrototypeOf(self)).some(({ constructor: Class }) => isFunction(Class) && isRunning(Class));
}
