// Whether a method in an old expression runs before the call, on the live object, or afterwards, on a copy.

import { type Effects, isSafeUnasked, looksHarmless } from '../analysis/effects.ts';
import { onlyComparesParameters } from '../analysis/identity.ts';
import { memberOf } from '../analysis/members.ts';
import { builtInOf } from '../analysis/values.ts';
import {
  type Bag,
  type Fn,
  isAsync,
  isFunction,
  isGenerator,
  isIterator,
  isObject,
  isPromise,
  isReference,
} from '../language/values.ts';
import { isMinifiedName } from '../reading/names.ts';
import { read } from '../reading/reading.ts';
import { changesUnseen } from './earlier.ts';
import { canCopy } from './model.ts';
import { operandsOf, type Read } from './reads.ts';

export interface OldQuery {
  readonly read: Read;
  readonly holder: Bag;
  readonly key: string;
  readonly method: Fn;
  /** The query's arguments. Absent where one of them cannot be known before the call. */
  readonly operands: readonly unknown[] | undefined;
  readonly effects: Effects;
  readonly isCopyable: boolean;
  /** An argument comes from the present `self`, as in `old(self).at(self.top)`, so the call may change it. */
  readonly isOnPresentState: boolean;
}

/** Why a query is run neither before the call nor after it, which leaves its condition unjudged. */
export type Refusal = 'never, as it removes' | 'never, as it is guarded';

/**
 * When a query runs, if not before the call. `'until asked'`: it might do harm, so it is held back until the condition
 * has once asked for it, and runs beforehand from then on.
 */
export type Postponement = 'after' | 'until asked' | Refusal;

function builtInAt(holder: unknown, key: PropertyKey) {
  const member = memberOf(holder, key);
  return member && builtInOf(member);
}

/** Whether `holder[key]` is a method of the standard library that changes nothing, whatever its callback may do. */
export function isReadingBuiltIn(holder: unknown, key: PropertyKey): boolean {
  const builtIn = builtInAt(holder, key);
  return !!builtIn && !builtIn.writes && !builtIn.consumes;
}

/** Whether a method asks only which objects its arguments are, which a call cannot change. */
export function onlyCompares(holder: unknown, key: PropertyKey): boolean {
  const { body, takesSelf } = memberOf(holder, key) ?? {};
  const syntax = body && read(body).syntax;
  return syntax ? onlyComparesParameters(syntax, Number(takesSelf)) : !!builtInAt(holder, key)?.seeks;
}

/** Whether the operands after the call may differ from those before it, or hold something else. */
function mayOperandsChange({ read, holder, key, operands = [], effects, isOnPresentState }: OldQuery): boolean {
  if (isOnPresentState) return true;
  if (!operands.some(isReference)) return false;
  // The call may change what an argument holds, but not which object it is.
  const areParameters = operandsOf(read.step).every(
    (each) => each.kind === 'literal' || (each.kind === 'path' && each.steps.length === 0),
  );
  if (areParameters && onlyCompares(holder, key)) return false;
  // Otherwise an array is searched afterwards, where `old(self).items.includes(old(item))` finds the copy of a changed
  // item.
  const isLookUp = !Array.isArray(holder) && isReadingBuiltIn(holder, key);
  return !((isLookUp || effects.isBound || effects.readsHidden) && onlyCompares(holder, key));
}

export function timeOf(query: OldQuery): 'before' | Postponement {
  const { read, holder, method, operands, effects, isCopyable } = query;
  if (effects.removesHidden) return 'never, as it removes';
  if (!operands || read.isLazy || isAsync(method) || isGenerator(method) || arrivesLater(holder)) return 'after';
  if (isCopyable && (effects.makesClosure || mayOperandsChange(query))) return 'after';
  const isLikelyOld = read.isCertain || isMinifiedName(read.callee);
  if (isLikelyOld ? looksHarmless(effects) : isSafeUnasked(effects)) return 'before';
  if (read.isReached) return read.isCertain ? 'before' : 'until asked';
  // The query stands behind a guard, as in `n === 0 || old(self).stepsTo(n)`, and may do harm without that guard.
  const isValue = isObject(holder) && !!read.holder?.holder && !changesUnseen(holder);
  if (isCopyable || isValue) return 'after';
  if ((effects.writes === 'yes' && !isUndone(effects)) || effects.mayHang) return 'never, as it is guarded';
  return read.wasAskedFor ? 'before' : 'until asked';
}

/** Whether all that a query evidently writes is in the object's public fields, and so is put back. */
const isUndone = ({ writesHidden, readsModule, readsCapitalised }: Effects): boolean =>
  !writesHidden && !readsModule && !readsCapitalised;

const arrivesLater = (value: unknown): boolean => isPromise(value) || isIterator(value);

/** Whether a query's result goes on reading the object, and so would show the state after the call. */
export function isLazy(result: unknown, { writes, makesClosure }: Effects): boolean {
  if (!isReference(result)) return false;
  if (arrivesLater(result)) return true;
  // If the query makes no function and calls nothing unknown, a function in its result existed before, and is data.
  if (!makesClosure && writes !== 'maybe') return false;
  if (isFunction(result)) return true;
  if (!canCopy(result) || Array.isArray(result) || ArrayBuffer.isView(result)) return false;
  return Reflect.ownKeys(result).some((key) => {
    const { value, get } = Object.getOwnPropertyDescriptor(result, key) as PropertyDescriptor;
    return !!get || isFunction(value);
  });
}
