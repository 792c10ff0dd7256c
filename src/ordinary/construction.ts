// When the constructor of a class with `@invariant` has ended, which is when its invariants start.
import { type Bag, chainOf, isReference, sourceOf } from '../common/functions.ts';
import { capture, linesOf } from '../common/stack.ts';

const finished = new WeakSet<object>();
let constructorsRunning = 0;

export const constructorStarts = (): void => void constructorsRunning++;

export const constructorEnds = (): void => void constructorsRunning--;

export const markFinished = (self: object): void => void finished.add(self);

/** False for an object that a decorated constructor may still be building. */
export const mayBeFinished = (self: unknown): boolean => constructorsRunning === 0 || finished.has(self as object);

/**
 * Nothing sees the constructor of an undecorated subclass end. So before such an object is blamed, the stack is
 * asked whether that constructor is still running.
 */
export function isUnderConstruction(self: unknown): boolean {
  if (!isReference(self) || finished.has(self)) return false;
  return chainOf(Object.getPrototypeOf(self)).some(
    ({ constructor: Class }) => typeof Class === 'function' && linesOf(capture(Class, 1)).length > 0,
  );
}

/** Whether a class has a constructor or fields, so that it goes on building after its parent has ended. */
export function buildsFurther(Class: Bag): boolean {
  const source = sourceOf(Class);
  let outline = source.slice(source.indexOf('{') + 1);
  for (let before = ''; before !== outline; )
    [before, outline] = [outline, outline.replace(/\{[^{}]*\}|\([^(){}]*\)/g, '')];
  return !source.startsWith('class') || /\bconstructor\b|=/.test(outline);
}
