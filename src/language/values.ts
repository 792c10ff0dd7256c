import { someToken, type Token, tokenize } from './tokens.ts';

// biome-ignore lint/suspicious/noExplicitAny: the seam between typed user code and the runtime
export type Untyped = any;

/** Any function, as the runtime sees it. */
export type Fn = (this: Untyped, ...args: Untyped[]) => Untyped;

/** Any class, abstract ones included. */
export type AnyClass = abstract new (...args: Untyped[]) => Untyped;

/** Any object, as the runtime sees it. */
export type Bag = Record<PropertyKey, Untyped>;

export const isFunction = (value: unknown): value is Fn => typeof value === 'function';

export const isObject = (value: unknown): value is Bag => typeof value === 'object' && value !== null;

/** An object or a function: something that has properties of its own and can key a WeakMap. */
export const isReference = (value: unknown): value is Bag => isObject(value) || isFunction(value);

// Tags, not instanceof: under Jest, what Node's own modules return comes from another realm.
function tagOf(value: Bag): unknown {
  try {
    return value[Symbol.toStringTag];
  } catch {
    return undefined; // a revoked Proxy
  }
}

export const isPromise = (value: unknown): value is Promise<unknown> => isObject(value) && tagOf(value) === 'Promise';

/** Anything that `await` would wait for, and that so must not count as true. */
export const isThenable = (value: unknown): boolean => isFunction((value as Bag | undefined)?.then);

export const isIterator = (value: unknown): boolean =>
  isObject(value) && /(Generator|Iterator( Helper)?)$/.test(String(tagOf(value)));

export const isAsync = (fn: Fn | undefined): boolean => !!fn && tagOf(fn) === 'AsyncFunction';

export const isGenerator = (fn: Fn | undefined): boolean => !!fn && /Generator/.test(tagOf(fn) as string);

export const sourceOf = (fn: object): string => Function.prototype.toString.call(fn);

export const tokensOf = (fn: object): Token[] => tokenize(sourceOf(fn));

const placeholders = new WeakMap<object, string>();

/** `native code` for a function whose body the engine prints as `{ [native code] }`, and so on. Otherwise empty. */
function placeholderOf(fn: object): string {
  let words = placeholders.get(fn);
  if (words === undefined) {
    // The search only spares most functions the work of being split into tokens.
    const [first, second] = (sourceOf(fn).includes('code]') && tokensOf(fn).at(-1)?.inner) || [];
    words = first?.text === '[' && !second ? first.inner.map(({ text }) => text).join(' ') : '';
    placeholders.set(fn, words);
  }
  return words;
}

export const isNative = (fn: unknown): fn is Fn => isFunction(fn) && placeholderOf(fn) === 'native code';

/** Whether `fn` is written in JavaScript whose text the engine has dropped, as Hermes does. Such a function may do anything. */
export const isBytecode = (fn: object): boolean => placeholderOf(fn) === 'bytecode';

/**
 * The value of an own data property. Node's `--frozen-intrinsics` and SES turn those of built-ins into getters, and
 * keep the value on the getter function, so it is read from there.
 */
export function ownValue(holder: object, key: PropertyKey): Untyped {
  const { value, get }: Bag = Object.getOwnPropertyDescriptor(holder, key) ?? {};
  return get ? (get.value ?? get.originalValue) : value;
}

/** True for a `class`, whose `prototype` is read-only, and for an ES5 constructor that has methods or a parent. */
export function isSurelyClass(fn: Fn): boolean {
  const { value: prototype, writable } = Object.getOwnPropertyDescriptor(fn, 'prototype') ?? {};
  if (!prototype || isGenerator(fn)) return false;
  return (
    !writable ||
    Reflect.ownKeys(prototype).some((key) => key !== 'constructor') ||
    Object.getPrototypeOf(Object.getPrototypeOf(prototype) ?? prototype) !== null
  );
}

/**
 * Like `isSurelyClass`, but a `function` that uses `this` counts too, so do not ask it about a method. A wrapper shares
 * the prototype of the function that it wraps, so the text is read from `prototype.constructor`.
 */
export const isClass = (fn: Fn): boolean =>
  isSurelyClass(fn) ||
  (!!fn.prototype &&
    !isGenerator(fn) &&
    someToken(tokensOf(ownValue(fn.prototype, 'constructor') ?? fn), ({ text }) => text === 'this'));

export const define = <T>(target: T, key: PropertyKey, value: unknown): T =>
  Object.defineProperty(target, key, { value, writable: true, configurable: true });

export const rename = <T>(fn: T, name: PropertyKey): T => Object.defineProperty(fn, 'name', { value: String(name) });

/** `Account.withdraw`, or just `Account`. */
export const labelOf = (owner: string, member?: PropertyKey): string =>
  member === undefined ? owner : `${owner}.${String(member)}`;

/** `start` and its prototypes, nearest first, without any realm's `Object.prototype` or `Function.prototype`. */
export function chainOf(start: object | null): Bag[] {
  const chain: Bag[] = [];
  for (let at = start; at !== null; at = Object.getPrototypeOf(at)) {
    const isRoot = Object.hasOwn(at, isFunction(at) ? 'apply' : 'isPrototypeOf');
    if (isRoot && isNative(at.constructor ?? Object)) break;
    chain.push(at);
  }
  return chain;
}
