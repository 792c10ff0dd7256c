// Whether a method in an old expression runs before the call, on the live object, or afterwards, on a copy.

import { effectsOf } from '../analysis/effects.ts';
import { natureOf } from '../copying/classify.ts';
import {
  type Bag,
  type Fn,
  isAsync,
  isGenerator,
  isIterator,
  isNative,
  isPromise,
  isReference,
} from '../language/values.ts';
import { SavedState } from '../objects/saved.ts';
import { newPast } from './model.ts';
import type { Read } from './reads.ts';

export interface Query {
  readonly read: Read;
  readonly holder: object;
  readonly key: string;
  readonly method: Fn;
  readonly operands: readonly unknown[];
  readonly canCopy: boolean;
  readonly isListed: boolean;
  /** Its result is wanted before the call, whether or not the condition reaches it. */
  readonly isNeeded: boolean;
  /** An operand is a part of the present `self`. */
  readonly isOnPresentState: boolean;
}

/** A Map or a Set asks only which object its key is, and that cannot change. */
function takesIdentity({ holder, key, method }: Query): boolean {
  const { type } = natureOf(holder);
  const isLookUp = (type === 'Map' && key === 'get') || ((type === 'Map' || type === 'Set') && key === 'has');
  return isLookUp && isNative(method);
}

/** What comes out lazily would show the state after the call. */
export const arrivesLater = (result: unknown): boolean => isPromise(result) || isIterator(result);

export type Time = 'before' | 'before, though it writes' | 'after' | 'after, and undone' | 'after, if a copy is exact';

export function timeOf(query: Query): Time {
  const { read, holder, key, method, operands } = query;
  if (query.isListed) return 'before';
  if (isAsync(method) || isGenerator(method) || arrivesLater(holder)) return 'after';
  const { writes, loops, mayNotEnd } = effectsOf(holder, key);
  if (!query.canCopy) return writes !== 'yes' ? 'before' : read.isCertain ? 'before, though it writes' : 'after';
  const areOperandsStable = !query.isOnPresentState && (!operands.some(isReference) || takesIdentity(query));
  if (writes === 'yes') return 'after, and undone';
  if (writes !== 'no' || !areOperandsStable) return 'after';
  if (!loops || read.isAlwaysReached || query.isNeeded) return 'before';
  // A loop behind a guard may never end where the guard is false.
  return mayNotEnd ? 'after' : 'after, if a copy is exact';
}

/** A copy shares its unchanged parts with the live object, so what a method writes there must not last. */
export function callAndUndo(copy: Bag, key: PropertyKey, args: unknown[]): unknown {
  const saved = new SavedState();
  const afterCall = newPast();
  saved.add(copy);
  let result: unknown;
  try {
    result = copy[key](...args);
    afterCall.add(result);
  } finally {
    saved.putBack();
  }
  return afterCall.recall(result);
}
