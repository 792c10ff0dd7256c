// The table of what the standard library's functions do. A function is recognised by its native text and its owner, not
// by identity, so those of another realm match too. Where only a name is known, the table says what the built-ins of
// that name do.
import { MAP_INSERTERS, MAP_WRITERS, SET_COMBINERS, SET_COMPARERS, SET_WRITERS } from '../language/collections.ts';
import { type Fn, isNative, ownValue, sourceOf } from '../language/values.ts';

export interface BuiltIn {
  /** It changes its receiver. */
  readonly writes?: true;
  /** A method of this name changes its receiver on nearly every other type too, which is not so for `add`. */
  readonly writesOnAnyType?: true;
  /** It takes something out of its receiver. */
  readonly removes?: true;
  /** It changes its first argument. */
  readonly writesArgument?: true;
  /** It uses up its receiver, which is an iterator. */
  readonly consumes?: true;
  readonly loops?: true;
  /** The position of an argument that it calls. */
  readonly calls?: number;
  /** The position of the parameter in which that callback gets each element. */
  readonly passesElement?: number;
  /** It iterates its first argument. */
  readonly iterates?: true;
  /** It looks for its first argument, by identity alone. */
  readonly seeks?: true;
  /** The position of an argument that it puts into its receiver. */
  readonly stores?: number;
  /**
   * What its result is: one element, a new collection of elements, a list of its callback's results, or a value that is
   * or holds its argument.
   */
  readonly result?: 'element' | 'elements' | 'mapped' | 'argument';
  /** A value of the same type as the new one that it returns, such as `[]` for `slice`. */
  readonly gives?: unknown;
}

/** Owners and names are separated by spaces. Where several rows name one function, their traits are merged. */
type BuiltInRow = [owners: string, names: string | readonly string[], traits: BuiltIn];

const loops = true;
const writes = true;
const iterates = true;
export const ITERATOR: unknown = /* @__PURE__ */ [].values();

const LISTS = 'Array TypedArray';
const VISITS: BuiltIn = { loops, calls: 0, passesElement: 0 };

const METHODS: BuiltInRow[] = [
  ['Object', 'hasOwnProperty propertyIsEnumerable', {}],
  ['Object', 'isPrototypeOf', { seeks: true }],
  [LISTS, 'at', { result: 'element' }],
  [LISTS, 'includes indexOf lastIndexOf', { loops, seeks: true }],
  [LISTS, 'join', { loops, gives: '' }],
  [LISTS, 'every some find findIndex findLast findLastIndex forEach', VISITS],
  [LISTS, 'find findLast', { result: 'element' }],
  [LISTS, 'reduce reduceRight', { ...VISITS, passesElement: 1 }],
  [LISTS, 'slice toReversed with', { loops }],
  [LISTS, 'reverse fill copyWithin sort', { writes, loops }],
  [LISTS, 'sort', { calls: 0 }],
  [`${LISTS} Map Set`, 'keys values entries', { gives: ITERATOR }],
  [`${LISTS} Map Set`, 'values', { result: 'elements' }],
  ['Array', 'slice concat flat toReversed toSpliced with map flatMap filter toSorted', { loops, gives: [] }],
  ['Array', 'map flatMap filter', VISITS],
  ['Array', 'map flatMap', { result: 'mapped' }],
  ['Array', 'slice filter toSorted toReversed', { result: 'elements' }],
  ['Array', 'toSorted', { calls: 0 }],
  ['Array', 'push unshift', { writes, stores: 0 }],
  ['Array', 'pop shift splice sort reverse', { writes, writesOnAnyType: true }],
  ['Array', 'pop shift splice', { removes: true }],
  ['Map Set', 'delete clear', { removes: true }],
  ['TypedArray', 'set', { writes }],
  ['Map Set', 'forEach', VISITS],
  ['Map WeakMap', MAP_WRITERS, { writes }],
  ['Map WeakMap', ['get', ...MAP_INSERTERS], { seeks: true, result: 'element' }],
  ['Map WeakMap', 'set', { stores: 1 }],
  ['Map WeakMap Set WeakSet', 'has delete', { seeks: true }],
  ['Set WeakSet', SET_WRITERS, { writes }],
  ['Set WeakSet', 'add', { stores: 0 }],
  ['Set', [...SET_COMBINERS, ...SET_COMPARERS], { loops }],
  ['Iterator', 'next every some find forEach reduce toArray map flatMap filter take drop', { consumes: true }],
  ['String', 'at charCodeAt codePointAt startsWith endsWith includes indexOf lastIndexOf localeCompare', {}],
  ['String', 'charAt slice substring trim trimStart trimEnd toLowerCase toUpperCase padStart padEnd', { gives: '' }],
  ['String', 'split', { gives: [] }],
  ['String', '[Symbol.iterator]', { gives: ITERATOR }],
  ['String Number BigInt Boolean Date', 'toString toFixed toISOString toDateString', { gives: '' }],
  ['String Number BigInt Boolean Date', 'valueOf', {}],
];

/** The owner of a global function is `globalThis`, and that of a constructor is `new`. */
const FUNCTIONS: BuiltInRow[] = [
  ['globalThis', 'Number Boolean BigInt isNaN isFinite parseInt parseFloat', {}],
  ['globalThis', 'String', { gives: '' }],
  ['Number', 'isInteger isSafeInteger isNaN isFinite parseInt parseFloat', {}],
  ['Math', 'abs sign min max floor ceil round trunc fround sqrt cbrt pow exp log log2 log10 hypot imul clz32', {}],
  ['Math', 'sin cos tan asin acos atan atan2', {}],
  ['Date', 'now', {}],
  ['Object', 'is hasOwn isFrozen', {}],
  ['Object', 'keys values entries', { loops, gives: [] }],
  ['Object', 'fromEntries', { loops, iterates, gives: {} }],
  ['Object', 'assign freeze', { writesArgument: true }],
  ['Object', 'freeze', { result: 'argument' }],
  ['Object Map', 'groupBy', { loops, iterates, calls: 1 }],
  ['Promise', 'resolve', { result: 'argument' }],
  ['Array', 'isArray', {}],
  ['Array', 'from', { loops, iterates, calls: 1, gives: [] }],
  ['new', 'Error TypeError RangeError', {}],
  ['new', 'Date', { gives: /* @__PURE__ */ new Date(0) }],
  ['new', 'Array', { gives: [] }],
  ['new', 'Set Map WeakSet WeakMap', { loops, iterates }],
  ['new', 'Set', { result: 'argument', gives: /* @__PURE__ */ new Set() }],
  ['new', 'Map', { result: 'argument', gives: /* @__PURE__ */ new Map() }],
];

function indexOf(rows: BuiltInRow[], keyOf: (owner: string, name: string) => string): Map<string | undefined, BuiltIn> {
  const index = new Map<string | undefined, BuiltIn>();
  for (const [owners, names, traits] of rows) {
    for (const owner of owners.split(' ')) {
      for (const name of typeof names === 'string' ? names.split(' ') : names) {
        index.set(keyOf(owner, name), { ...index.get(keyOf(owner, name)), ...traits });
      }
    }
  }
  return index;
}

const qualified = (owner: string, name: string | undefined): string => `${owner}.${name}`;
const methods = /* @__PURE__ */ indexOf(METHODS, qualified);
const methodsByName = /* @__PURE__ */ indexOf(METHODS, (_, name) => name);
const functions = /* @__PURE__ */ indexOf(FUNCTIONS, qualified);

const nativeNames = new WeakMap<Fn, string>();

/** The name in a native function's text, which renaming cannot change. A bound function and a Proxy have none. */
export function nativeName(fn: unknown): string | undefined {
  if (!isNative(fn)) return undefined;
  if (!nativeNames.has(fn)) {
    const text = sourceOf(fn);
    const name = text.slice('function'.length, text.indexOf('(')).trim();
    nativeNames.set(fn, String(ownValue(fn, 'name')).startsWith('bound ') ? '' : name);
  }
  return nativeNames.get(fn) || undefined;
}

/** What `fn` does, if it is a known built-in method. `owner` is the prototype whose own property it is. */
export function builtInMethod(fn: Fn, owner: object): BuiltIn | undefined {
  const name = nativeName(fn);
  const maker = name === undefined ? undefined : ownValue(owner, 'constructor');
  const ownerName = nativeName(maker);
  if (name === undefined || ownerName === undefined || ownValue(maker, 'prototype') !== owner) return undefined;
  if (ownerName === 'Date' || ownerName === 'DataView') {
    if (name.startsWith('get')) return {};
    if (name.startsWith('set')) return { writes };
  }
  return methods.get(qualified(ownerName, name));
}

/**
 * What a built-in function does. `owner` is a global such as `'Math'`, or `'globalThis'`, or `'new'` for a constructor.
 */
export const functionNamed = (owner: string, name: string | undefined): BuiltIn | undefined =>
  functions.get(qualified(owner, name));

const UNKNOWN: BuiltIn = {};
const DATE_SETTER: BuiltIn = { writes };

/** What the built-in methods of this name do, taken together. Another type's method may well do something else. */
export const methodNamed = (name: string | undefined): BuiltIn =>
  methodsByName.get(name) ?? (/^set[A-Z]/.test(name ?? '') ? DATE_SETTER : UNKNOWN);

/** Whether a method of this name is likely to change nothing. */
export function isReadingName(name: string | undefined): boolean {
  const found = methodsByName.get(name);
  // `map` or `every` would use up an iterator, but is far more likely to be called on an array.
  return found ? !found.writes && (!found.consumes || !!found.loops) : /^(test$|(is|has|to)[A-Z])/.test(name ?? '');
}
