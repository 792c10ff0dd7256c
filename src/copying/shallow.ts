// One level of a copy: a new object of the same type whose children are still the original's.
import type { Bag, Fn } from '../language/values.ts';
import type { DataType } from './classify.ts';

export type Replace = (child: unknown) => unknown;

/** How the copier treats one kind of object. */
export interface Kind {
  /** Absent for contract objects. */
  readonly type?: DataType;
  /** `copyOf` gives the shallow copy of another object, for parts that cannot be swapped afterwards. */
  shallow(original: Bag, copyOf: (part: object) => Bag): Bag;
  /** Swaps each child of a shallow copy for what `replace` makes of it. */
  relink(copy: Bag, replace: Replace): void;
}

/** Has only enumerable, string-keyed data properties, so that a spread copies it exactly. */
export function isSimple(value: object): boolean {
  for (const key of Object.getOwnPropertyNames(value)) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    if (!descriptor.enumerable || !('value' in descriptor)) return false;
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

/** Accessors are copied as accessors: copying runs none of the user's code. */
export function copyProperties(original: object, copy: Bag): Bag {
  for (const key of Reflect.ownKeys(original)) {
    const descriptor = Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
    if ('value' in descriptor) descriptor.writable = true;
    Reflect.defineProperty(copy, key, descriptor);
  }
  return copy;
}

export function relinkProperties(copy: Bag, replace: Replace): void {
  for (const key of Reflect.ownKeys(copy)) {
    const { value, writable } = Object.getOwnPropertyDescriptor(copy, key) as PropertyDescriptor;
    if (writable && typeof value === 'object') copy[key] = replace(value);
  }
}

/** The commonest data by far, which needs no descriptors. */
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

function copyView(view: Bag, copyOf: (part: object) => Bag): Bag {
  const { buffer, byteOffset, byteLength, length = byteLength } = view;
  const View = (globalThis as Bag)[view[Symbol.toStringTag]];
  // A Node Buffer is a window on a pool that strangers write to; so may shared memory be.
  return view.readUInt8 || buffer[Symbol.toStringTag] !== 'ArrayBuffer'
    ? new View(new Uint8Array(buffer, byteOffset, byteLength).slice().buffer)
    : new View(copyOf(buffer), byteOffset, length);
}

/** Newer V8 keeps the stack apart from its property. Engines add keys of their own, in an order of their own. */
function blankError({ stack }: Bag): Bag {
  const blank = Object.assign(new Error(), { stack });
  for (const key of Reflect.ownKeys(blank)) Reflect.deleteProperty(blank, key);
  return blank;
}

/** Each throws for an object that has the prototype of a built-in but not its state. */
const blanks: Record<DataType, (original: Bag, copyOf: (part: object) => Bag) => Bag> = {
  Object: () => ({}),
  Array: () => [],
  Map: (original) => new Map(entriesOf(original, 'Map')),
  Set: (original) => new Set(entriesOf(original, 'Set').map(([member]) => member)),
  // Under fake timers, this leads to the real Date. Theirs adds a property to each of its objects.
  Date: (original) => Reflect.construct(new Date().constructor, [Date.prototype.getTime.call(original)]),
  RegExp: (original) => new RegExp(original as RegExp),
  Error: blankError,
  ArrayBuffer: (original) => ArrayBuffer.prototype.slice.call(original, 0),
  View: copyView,
};

const kinds: Partial<Record<string, Kind>> = {};

/** With `copiesKeys`, Map keys and Set members are children too. */
export function kindFor(type: DataType, copiesKeys = false): Kind {
  const id = type + copiesKeys;
  kinds[id] ??= {
    type,
    shallow(original, copyOf) {
      const copy = Object.setPrototypeOf(blanks[type](original, copyOf), Object.getPrototypeOf(original));
      return type === 'View' ? copy : copyProperties(original, copy);
    },
    relink(copy, replace) {
      if (type === 'View') return;
      relinkProperties(copy, replace);
      if (type !== 'Map' && type !== 'Set') return;
      const entries = entriesOf(copy, type);
      const native: Bag = globalThis[type].prototype;
      if (copiesKeys) native.clear.call(copy);
      for (const [key, value] of entries) {
        (native.set ?? native.add).call(copy, copiesKeys ? replace(key) : key, type === 'Map' && replace(value));
      }
    },
  };
  return kinds[id];
}
