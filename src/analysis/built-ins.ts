// What the standard library's functions do. Each is known by its native text and its owner, so any realm's will do.
import { type Fn, isFunction, sourceOf } from '../language/values.ts';

export interface BuiltIn {
  /** It changes its receiver. */
  readonly writes?: true;
  readonly loops?: true;
  /** The position of an argument that it calls. */
  readonly calls?: number;
  /** It iterates its first argument. */
  readonly iterates?: true;
  /** A sample of the new value that it gives. */
  readonly gives?: unknown;
}

type Row = [owners: string, names: string, behaviour: BuiltIn];

const loops = true;
const writes = true;
export const ITERATOR: unknown = /* @__PURE__ */ [].values();

const METHODS: Row[] = [
  ['Object', 'hasOwnProperty isPrototypeOf propertyIsEnumerable', {}],
  ['Array TypedArray', 'at', {}],
  ['Array TypedArray', 'includes indexOf lastIndexOf', { loops }],
  ['Array TypedArray', 'join', { loops, gives: '' }],
  ['Array TypedArray', 'every some find findIndex findLast findLastIndex reduce reduceRight', { loops, calls: 0 }],
  ['Array TypedArray Map Set', 'forEach', { loops, calls: 0 }],
  ['Array TypedArray Map Set', 'keys values entries', { gives: ITERATOR }],
  ['Array', 'slice concat flat toReversed toSpliced with', { loops, gives: [] }],
  ['Array', 'map flatMap filter toSorted', { loops, calls: 0, gives: [] }],
  ['Array', 'push pop shift unshift splice', { writes }],
  ['Array TypedArray', 'reverse fill copyWithin', { writes, loops }],
  ['Array TypedArray', 'sort', { writes, loops, calls: 0 }],
  ['TypedArray', 'slice toReversed with', { loops }],
  ['TypedArray Map WeakMap', 'set', { writes }],
  ['Map WeakMap', 'get', {}],
  ['Map WeakMap Set WeakSet', 'has', {}],
  ['Map WeakMap Set WeakSet', 'add delete clear', { writes }],
  ['String', 'at charCodeAt codePointAt startsWith endsWith includes indexOf lastIndexOf localeCompare', {}],
  ['String', 'charAt slice substring trim trimStart trimEnd toLowerCase toUpperCase padStart padEnd', { gives: '' }],
  ['String', 'split', { gives: [] }],
  ['String Number BigInt Boolean Date', 'toString toFixed toISOString toDateString', { gives: '' }],
  ['String Number BigInt Boolean Date', 'valueOf', {}],
];

const FUNCTIONS: Row[] = [
  ['globalThis', 'Number Boolean BigInt isNaN isFinite parseInt parseFloat', {}],
  ['globalThis', 'String', { gives: '' }],
  ['Number', 'isInteger isSafeInteger isNaN isFinite parseInt parseFloat', {}],
  ['Math', 'abs sign min max floor ceil round trunc fround sqrt cbrt pow exp log log2 log10 hypot imul clz32', {}],
  ['Math', 'sin cos tan asin acos atan atan2', {}],
  ['Date', 'now', {}],
  ['Object', 'is hasOwn isFrozen', {}],
  ['Object', 'keys values entries', { loops, gives: [] }],
  ['Array', 'isArray', {}],
  ['Array', 'from', { loops, iterates: true, calls: 1, gives: [] }],
];

const CONSTRUCTORS: Row[] = [
  ['globalThis', 'Error TypeError RangeError', {}],
  ['globalThis', 'Date', { gives: /* @__PURE__ */ new Date(0) }],
  ['globalThis', 'Array', { gives: [] }],
  ['globalThis', 'Set', { loops, iterates: true, gives: /* @__PURE__ */ new Set() }],
  ['globalThis', 'Map', { loops, iterates: true, gives: /* @__PURE__ */ new Map() }],
];

const lookUp = (rows: Row[], owner: unknown, name: string | undefined): BuiltIn | undefined =>
  rows.find(
    ([owners, names]) => owners.split(' ').includes(owner as string) && names.split(' ').includes(name ?? ''),
  )?.[2];

/** The name that a native function was born with. A bound function and a Proxy have none. */
export const nativeName = (fn: unknown): string | undefined =>
  isFunction(fn) ? /^function ([\w .[\]]+)\(\) \{\s*\[native code\]\s*\}$/.exec(sourceOf(fn))?.[1] : undefined;

const ownValue = (holder: object, key: string): unknown => Object.getOwnPropertyDescriptor(holder, key)?.value;

function methodOf(owner: object, name: string): BuiltIn | undefined {
  const maker = ownValue(owner, 'constructor');
  const ownerName = nativeName(maker);
  if (ownerName === undefined || ownValue(maker as Fn, 'prototype') !== owner) return undefined;
  if (ownerName === 'Date' || ownerName === 'DataView') {
    if (name.startsWith('get')) return {};
    if (name.startsWith('set')) return { writes };
  }
  return ownerName === 'String' && name === '[Symbol.iterator]'
    ? { gives: ITERATOR }
    : lookUp(METHODS, ownerName, name);
}

function cached<Owner>(find: (fn: Fn, owner: Owner) => BuiltIn | undefined): typeof find {
  const found = new WeakMap<Fn, BuiltIn>();
  return (fn, owner) => {
    if (found.has(fn)) return found.get(fn);
    const builtIn = find(fn, owner);
    if (builtIn) found.set(fn, builtIn);
    return builtIn;
  };
}

/** `owner` is the object whose own property it is. */
export const builtInMethod = /* @__PURE__ */ cached((fn, owner: object) => methodOf(owner, nativeName(fn) ?? ''));

/** `owner` is the name of the global that has it, or `'globalThis'`. */
export const builtInFunction = /* @__PURE__ */ cached((fn, owner: string) => lookUp(FUNCTIONS, owner, nativeName(fn)));

export const builtInConstructor = /* @__PURE__ */ cached((fn, owner: string) =>
  lookUp(CONSTRUCTORS, owner, nativeName(fn)),
);

/** Whether some collection has a method of this name that changes it. */
export const isWritingName = (name: string): boolean =>
  METHODS.some(([, names, { writes }]) => writes && names.split(' ').includes(name));
