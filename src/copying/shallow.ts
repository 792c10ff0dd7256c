// One level of a copy: a new object of the same type whose children are still the original's.
import type { Bag, Fn, Untyped } from '../language/values.ts';
import type { DataType } from './classify.ts';

export type Replace = (child: unknown) => unknown;

/** How the copier treats one kind of object. */
export interface Kind {
  /** Absent for contract objects. */
  readonly type?: DataType;
  /** `copyOf` gives the shallow copy of a part that `relink` could not swap later, such as a typed array's buffer. */
  shallow(original: Bag, copyOf: (part: object) => Bag): Bag;
  /**
   * Swaps each child of a shallow copy for what `replace` makes of it. Where this kind does not count Map keys and Set
   * members as children, they go through `replaceKey`, if that is given.
   */
  relink(copy: Bag, replace: Replace, replaceKey?: Replace): void;
}

/**
 * Whether a property was itself made read-only. A non-configurable one does not count: its object may just be frozen.
 */
const isReadOnly = ({ writable, configurable }: PropertyDescriptor): boolean => writable === false && !!configurable;

/** Has only enumerable, string-keyed data properties, so that a spread copies it exactly. */
export function isSimple(value: object): boolean {
  for (const key of Object.getOwnPropertyNames(value)) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    if (!descriptor.enumerable || !('value' in descriptor) || isReadOnly(descriptor)) return false;
  }
  return Object.getOwnPropertySymbols(value).length === 0;
}

/** Has no holes and no named properties. Of a long list, a non-enumerable property is overlooked. */
export function isDense(list: unknown[]): boolean {
  const { length } = list;
  if (length < 100) {
    const keys = Reflect.ownKeys(list);
    return keys.length === length + 1 && keys[length] === 'length';
  }
  // Listing the keys makes a string of every index, which took a quarter of the time of a large copy.
  if (Object.values(list).length !== length || Object.getOwnPropertySymbols(list).length > 0) return false;
  for (let index = 0; index < length; index++) if (list[index] === undefined && !(index in list)) return false;
  return true;
}

const LONGEST_LISTED_VIEW = 1000;

/** All own keys except a typed array's indexes. A long typed array gives none, as listing its keys costs too much. */
export function propertyKeysOf(value: Bag): PropertyKey[] {
  if (!ArrayBuffer.isView(value)) return Reflect.ownKeys(value);
  const { length = 0 } = value as Bag;
  return length > LONGEST_LISTED_VIEW ? [] : Reflect.ownKeys(value).slice(length);
}

/** Accessors are copied as accessors: copying runs none of the user's code. */
export function copyProperties(original: object, copy: Bag): Bag {
  for (const key of propertyKeysOf(original)) {
    const descriptor = Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
    // The value must stay replaceable until the copy has been linked up.
    if ('value' in descriptor && !descriptor.configurable) descriptor.writable = true;
    Reflect.defineProperty(copy, key, descriptor);
  }
  return copy;
}

export function relinkProperties(copy: Bag, replace: Replace): void {
  for (const key of propertyKeysOf(copy)) {
    const { value, writable } = Object.getOwnPropertyDescriptor(copy, key) as PropertyDescriptor;
    if (typeof value !== 'object') continue;
    if (writable) copy[key] = replace(value);
    else Reflect.defineProperty(copy, key, { value: replace(value) });
  }
}

/** Plain objects that pass `isSimple`. They are by far the commonest data, and a spread copies them. */
export const RECORD: Kind = {
  type: 'Object',
  shallow: (original) => ({ ...original }),
  relink(copy, replace) {
    for (const key in copy) {
      const child = copy[key];
      if (typeof child === 'object' && Object.hasOwn(copy, key)) copy[key] = replace(child);
    }
  },
};

export const LIST: Kind = {
  type: 'Array',
  shallow: (original) => original.slice(),
  relink(copy, replace) {
    for (let index = 0; index < copy.length; index++) {
      if (typeof copy[index] === 'object') copy[index] = replace(copy[index]);
    }
  },
};

/** A Map's or Set's pairs, whatever a subclass has overridden. */
export const entriesOf = (collection: object, type: 'Map' | 'Set'): [unknown, unknown][] => [
  ...(globalThis[type].prototype.entries as Fn).call(collection),
];

export const bytesOf = (data: Bag): Uint8Array =>
  ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data as ArrayBuffer);

function copyBuffer(buffer: Bag): Bag {
  const { byteLength, maxByteLength, resizable } = buffer;
  if (!resizable) return ArrayBuffer.prototype.slice.call(buffer, 0);
  const copy: Bag = Reflect.construct(ArrayBuffer, [byteLength, { maxByteLength }]);
  bytesOf(copy).set(bytesOf(buffer));
  return copy;
}

/** Whether a view grows and shrinks with its buffer. No API tells that, so it is tried on a throwaway copy. */
function tracksLength(view: Bag): boolean {
  const { buffer, byteOffset, byteLength } = view;
  if (!buffer.resizable) return false;
  try {
    const probe = structuredClone(view);
    probe.buffer.resize(byteLength ? byteOffset : buffer.maxByteLength);
    // A view of fixed length throws once its buffer is too short for it.
    probe.keys?.();
    return probe.byteLength !== byteLength;
  } catch {
    return false;
  }
}

const classOfView = (view: Bag): Untyped => (globalThis as Bag)[view[Symbol.toStringTag]];

/** Maps a copy made by `copyCoveredBytes` to the length that the original's resizable buffer had, for `restore`. */
export const bufferLengths = new WeakMap<object, number>();

function copyCoveredBytes(view: Bag): Bag {
  const copy = new (classOfView(view))(bytesOf(view).slice().buffer);
  if (view.buffer.resizable) bufferLengths.set(copy, view.buffer.byteLength);
  return copy;
}

function copyView(view: Bag, copyOf: (part: object) => Bag): Bag {
  const { buffer, byteOffset, byteLength, length = byteLength } = view;
  // A Node Buffer shares a pool with unrelated Buffers, and others may write to shared memory, so of these only the
  // view's own bytes are copied.
  return view.readUInt8 || buffer[Symbol.toStringTag] !== 'ArrayBuffer'
    ? copyCoveredBytes(view)
    : new (classOfView(view))(copyOf(buffer), byteOffset, tracksLength(view) ? undefined : length);
}

const completed = (blank: Bag, original: Bag): Bag =>
  copyProperties(original, Object.setPrototypeOf(blank, Object.getPrototypeOf(original)));

/** Copies only the bytes that a typed array or DataView covers, as the rest of its buffer may belong to other code. */
export const COVERED_BYTES: Kind = {
  type: 'View',
  shallow: (view) => completed(copyCoveredBytes(view), view),
  relink: relinkProperties,
};

/**
 * An Error with no own properties, since engines add their own keys in their own order. `stack` is assigned first, as
 * newer V8 stores it inside the error and not in the property.
 */
function blankError({ stack }: Bag): Bag {
  const blank = Object.assign(new Error(), { stack });
  for (const key of Reflect.ownKeys(blank)) Reflect.deleteProperty(blank, key);
  return blank;
}

/**
 * For each type, makes a new object with the original's built-in state; its properties are copied later. A maker may
 * throw for an object that has the prototype of a built-in but not its state.
 */
const blanks: Record<DataType, (original: Bag, copyOf: (part: object) => Bag) => Bag> = {
  Object: () => ({}),
  Array: () => [],
  Map: (original) => new Map(entriesOf(original, 'Map')),
  Set: (original) => new Set(entriesOf(original, 'Set').map(([member]) => member)),
  // `new Date().constructor` is the real Date even under fake timers, whose Date adds a property to each object.
  Date: (original) => Reflect.construct(new Date().constructor, [Date.prototype.getTime.call(original)]),
  RegExp: (original) => new RegExp(original as RegExp),
  Error: blankError,
  ArrayBuffer: copyBuffer,
  View: copyView,
};

const kinds: Partial<Record<string, Kind>> = {};

/** With `copiesKeys`, Map keys and Set members are children too. */
export function kindFor(type: DataType, copiesKeys = false): Kind {
  const id = type + copiesKeys;
  kinds[id] ??= {
    type,
    shallow: (original, copyOf) => completed(blanks[type](original, copyOf), original),
    relink(copy, replace, replaceKey) {
      relinkProperties(copy, replace);
      if (type !== 'Map' && type !== 'Set') return;
      const keyFor = copiesKeys ? replace : replaceKey;
      const entries = entriesOf(copy, type);
      const native: Bag = globalThis[type].prototype;
      if (keyFor) native.clear.call(copy);
      for (const [key, value] of entries) {
        (native.set ?? native.add).call(copy, keyFor ? keyFor(key) : key, type === 'Map' && replace(value));
      }
    },
  };
  return kinds[id];
}
