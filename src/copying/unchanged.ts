// Whether an object still holds what its shallow copy holds. Children are compared by identity.
import type { Bag } from '../language/values.ts';
import type { DataType } from './classify.ts';
import { bytesOf, entriesOf, isDense, type Kind, LIST, propertyKeysOf, RECORD } from './shallow.ts';

/** A `Kind` with its own test of whether an object has changed, such as that of contract objects. */
export interface ComparingKind extends Kind {
  same(original: Bag, copy: Bag): boolean;
}

function sameItems(one: ArrayLike<unknown>, other: ArrayLike<unknown>): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (!Object.is(one[index], other[index])) return false;
  return true;
}

/** Freezing or sealing an object is no change to what it holds, and could not be undone. */
export const sameDescriptor = (now: PropertyDescriptor, then: PropertyDescriptor): boolean =>
  Object.is(now.value, then.value) &&
  now.get === then.get &&
  now.set === then.set &&
  now.enumerable === then.enumerable &&
  (now.writable === then.writable || !now.configurable);

export function sameProperties(original: object, copy: object): boolean {
  const keys = propertyKeysOf(copy);
  const descriptorIn = Object.getOwnPropertyDescriptor as (holder: object, key: PropertyKey) => PropertyDescriptor;
  return (
    sameItems(propertyKeysOf(original), keys) &&
    keys.every((key) => sameDescriptor(descriptorIn(original, key), descriptorIn(copy, key)))
  );
}

/** Compares the state of built-ins that hold no other objects. True for every other type. */
export function sameScalars(type: DataType, one: Bag, other: Bag): boolean {
  const { getTime } = Date.prototype;
  if (type === 'Date') return Object.is(getTime.call(one), getTime.call(other));
  if (type === 'RegExp') return one.source === other.source && one.flags === other.flags;
  return (type !== 'View' && type !== 'ArrayBuffer') || sameItems(bytesOf(one), bytesOf(other));
}

function sameRecord(original: Bag, copy: Bag): boolean {
  const names = Object.getOwnPropertyNames(original);
  let count = 0;
  for (const key in copy) {
    if (names[count++] !== key) return sameProperties(original, copy);
    if (!Object.is(original[key], copy[key])) return false;
  }
  return count === names.length && Object.getOwnPropertySymbols(original).length === 0;
}

function sameTyped(type: DataType, original: Bag, copy: Bag): boolean {
  if (type === 'Map' || type === 'Set') {
    if (!sameItems(entriesOf(original, type).flat(), entriesOf(copy, type).flat())) return false;
  }
  return sameScalars(type, original, copy) && sameProperties(original, copy);
}

export function isUnchanged(kind: Kind, original: Bag, copy: Bag): boolean {
  try {
    const prototype = Object.getPrototypeOf(original);
    if (kind === RECORD) return prototype === Object.prototype && sameRecord(original, copy);
    if (prototype !== Object.getPrototypeOf(copy)) return false;
    if (kind === LIST) return sameItems(original as unknown[], copy as unknown[]) && isDense(original as unknown[]);
    return kind.type ? sameTyped(kind.type, original, copy) : (kind as ComparingKind).same(original, copy);
  } catch {
    return false; // It has been revoked or detached since.
  }
}
