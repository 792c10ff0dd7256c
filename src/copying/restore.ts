// Makes an object hold again what its shallow copy holds, in place. No setter runs, and what is frozen stays so.
import type { Bag } from '../language/values.ts';
import type { DataType } from './classify.ts';
import { entriesOf } from './shallow.ts';

function restoreProperty(original: object, key: PropertyKey, saved: PropertyDescriptor, isOutOfOrder: boolean): void {
  const present = Object.getOwnPropertyDescriptor(original, key);
  // A copy's properties are all writable, so the original is the one to ask.
  if ('value' in saved && present?.writable === false) saved.writable = false;
  if (present?.configurable === false) saved.configurable = false;
  if (isOutOfOrder) Reflect.deleteProperty(original, key);
  Reflect.defineProperty(original, key, saved);
}

export function restoreProperties(original: object, copy: object): void {
  for (const key of Reflect.ownKeys(original)) if (!Object.hasOwn(copy, key)) Reflect.deleteProperty(original, key);
  const present = Reflect.ownKeys(original);
  // A key gets its place back by being added again, and so must all that follow it. Indexes keep their own order.
  const canReorder = Object.isExtensible(original);
  let isOutOfOrder = false;
  Reflect.ownKeys(copy).forEach((key, index) => {
    isOutOfOrder ||= key !== present[index];
    const isIndex = typeof key === 'string' && /^(0|[1-9]\d{0,8})$/.test(key);
    const saved = Object.getOwnPropertyDescriptor(copy, key) as PropertyDescriptor;
    restoreProperty(original, key, saved, isOutOfOrder && canReorder && !isIndex);
  });
}

function restoreEntries(type: 'Map' | 'Set', original: object, copy: object): void {
  const native: Bag = globalThis[type].prototype;
  native.clear.call(original);
  for (const [key, value] of entriesOf(copy, type)) (native.set ?? native.add).call(original, key, value);
}

const windowOn = (data: Bag): Uint8Array => new Uint8Array(data.buffer ?? data, data.byteOffset, data.byteLength);

export function restore(type: DataType, original: Bag, copy: Bag): void {
  Reflect.setPrototypeOf(original, Object.getPrototypeOf(copy));
  if (type !== 'View') restoreProperties(original, copy);
  if (type === 'Map' || type === 'Set') restoreEntries(type, original, copy);
  if (type === 'Date') Date.prototype.setTime.call(original, Date.prototype.getTime.call(copy));
  if (type === 'ArrayBuffer' && original.resizable) original.resize(copy.byteLength);
  if (type === 'ArrayBuffer' || type === 'View') windowOn(original).set(windowOn(copy));
}
