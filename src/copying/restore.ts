// Makes an object hold again what its shallow copy holds, in place. Only what differs is written, so that a loop over
// the object goes on where it was, and an observer hears of nothing else. No setter runs, and what is frozen stays so.
import type { Bag } from '../language/values.ts';
import type { DataType } from './classify.ts';
import { bufferLengths, bytesOf, entriesOf, type Kind, propertyKeysOf } from './shallow.ts';
import { type ComparingKind, sameDescriptor } from './unchanged.ts';

/** A `Kind` for objects with state outside their own properties, such as URLs, which must say how to restore it. */
export interface RestoringKind extends ComparingKind {
  restore(original: Bag, copy: Bag): void;
}

export const isRestoring = (kind: Kind): kind is RestoringKind => 'restore' in kind;

/**
 * The keys to delete from `present` so that the order of `saved` can be restored. A key can only be added at the end,
 * so only keys that form a prefix of `saved` can stay.
 */
function misplaced<Key>(present: Key[], saved: Key[]): Key[] {
  let staying = 0;
  return present.filter((key) => {
    const stays = staying < saved.length && Object.is(key, saved[staying]);
    if (stays) staying++;
    return !stays;
  });
}

function restoreProperty(original: object, key: PropertyKey, saved: PropertyDescriptor): void {
  const present = Object.getOwnPropertyDescriptor(original, key);
  if (present && sameDescriptor(present, saved)) return;
  // Sealing and freezing cannot be undone, but a sealed property can still get its old value back.
  if (present?.configurable === false) saved.configurable = false;
  if (present?.configurable === false && present.writable === false) return;
  Reflect.defineProperty(original, key, saved);
}

/** Indexes, other strings and symbols each keep an order of their own, and that of the indexes is fixed. */
const ORDERED_KEYS = [
  (key: PropertyKey) => typeof key === 'string' && !/^(0|[1-9]\d{0,8})$/.test(key),
  (key: PropertyKey) => typeof key === 'symbol',
];

export function restoreProperties(original: object, copy: object): void {
  const [present, saved] = [propertyKeysOf(original), propertyKeysOf(copy)];
  const added = present.filter((key) => !Object.hasOwn(copy, key));
  const moved = Object.isExtensible(original)
    ? ORDERED_KEYS.flatMap((isOfSort) => misplaced(present.filter(isOfSort), saved.filter(isOfSort)))
    : [];
  for (const key of new Set([...added, ...moved])) Reflect.deleteProperty(original, key);
  for (const key of saved) {
    restoreProperty(original, key, Object.getOwnPropertyDescriptor(copy, key) as PropertyDescriptor);
  }
}

function restoreEntries(type: 'Map' | 'Set', original: object, copy: object): void {
  const native: Bag = globalThis[type].prototype;
  const keysOf = (collection: object): unknown[] => [...native.keys.call(collection)];
  for (const key of misplaced(keysOf(original), keysOf(copy))) native.delete.call(original, key);
  // A key that is there keeps its place when it is set again.
  for (const [key, value] of entriesOf(copy, type)) (native.set ?? native.add).call(original, key, value);
}

function restoreBytes(type: 'ArrayBuffer' | 'View', original: Bag, copy: Bag): void {
  const buffer = type === 'View' ? original.buffer : original;
  const length = type === 'View' ? bufferLengths.get(copy) : copy.byteLength;
  if (buffer.resizable && length !== undefined && length !== buffer.byteLength) buffer.resize(length);
  bytesOf(original).set(bytesOf(copy));
}

export function restore(type: DataType, original: Bag, copy: Bag): void {
  const prototype = Object.getPrototypeOf(copy);
  if (Object.getPrototypeOf(original) !== prototype) Reflect.setPrototypeOf(original, prototype);
  if (type === 'Map' || type === 'Set') restoreEntries(type, original, copy);
  if (type === 'Date') Date.prototype.setTime.call(original, Date.prototype.getTime.call(copy));
  if (type === 'ArrayBuffer' || type === 'View') restoreBytes(type, original, copy);
  restoreProperties(original, copy);
}
