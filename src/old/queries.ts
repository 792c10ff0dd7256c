// Whether a method in an old expression runs before the call, on the live object, or afterwards, on a copy.

import { natureOf } from '../copying/classify.ts';
import { type Fn, isAsync, isGenerator, isIterator, isPromise, isReference } from '../language/values.ts';
import { effectsOf } from './effects.ts';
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
  return isLookUp && /\[native code\]/.test(Function.prototype.toString.call(method));
}

/** What comes out lazily would show the state after the call. */
export const arrivesLater = (result: unknown): boolean => isPromise(result) || isIterator(result);

export function timeOf(query: Query): 'before' | 'before, though it writes' | 'after' {
  const { read, holder, key, method, operands } = query;
  if (query.isListed) return 'before';
  if (isAsync(method) || isGenerator(method) || arrivesLater(holder)) return 'after';
  const { writes, loops } = effectsOf(holder, key);
  if (!query.canCopy) return writes !== 'yes' ? 'before' : read.isCertain ? 'before, though it writes' : 'after';
  const areOperandsStable = !query.isOnPresentState && (!operands.some(isReference) || takesIdentity(query));
  // A loop behind a guard may never end where the guard is false.
  return areOperandsStable && writes === 'no' && (!loops || read.isAlwaysReached || query.isNeeded)
    ? 'before'
    : 'after';
}
