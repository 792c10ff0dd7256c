import { type Bag, define, type Fn, isFunction } from '../language/values.ts';
import { noteWrapper, wrapperOf } from './wrappers.ts';

/** Under this key a function names the one that `util.promisify` hands out for it. */
export const PROMISIFIED = /* @__PURE__ */ Symbol.for('nodejs.util.promisify.custom');

/** What reflect-metadata adds to `Reflect`, in a program that has loaded it. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object, member?: PropertyKey): unknown[];
  getOwnMetadata(key: unknown, target: object, member?: PropertyKey): unknown;
  defineMetadata(key: unknown, value: unknown, target: object, member?: PropertyKey): void;
}

/** Frameworks keep routes, guards and injections there, by the identity of a function or class. */
export function copyMetadata(to: object, from: object, member?: PropertyKey): void {
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(from, member) ?? []) {
    api.defineMetadata(key, api.getOwnMetadata(key, from, member), to, member);
  }
}

/** Makes `wrapper` look like `fn`: its name, length, own properties, metadata and kind (async, generator). */
export function mimic<T extends object>(wrapper: T, fn: object): T {
  copyMetadata(wrapper, fn);
  if (wrapperOf(wrapper)?.sharesProperties) return wrapper;
  for (const key of Reflect.ownKeys(fn)) {
    // A sloppy function's `arguments` and `caller` describe its own calls.
    if (key === 'arguments' || key === 'caller' || (key === PROMISIFIED && Object.hasOwn(wrapper, key))) continue;
    Reflect.defineProperty(wrapper, key, Reflect.getOwnPropertyDescriptor(fn, key) as PropertyDescriptor);
  }
  if (!wrapperOf(wrapper)) noteWrapper(wrapper, { next: () => fn as Fn });
  return Object.setPrototypeOf(wrapper, Object.getPrototypeOf(fn));
}

/** Where `fn` brings its own promisified form, gives `wrapper` a wrapped one, or `util.promisify` would go round it. */
export function wrapPromisified(wrapper: Fn, fn: Fn, wrapForm: (promisified: Fn) => Fn): Fn {
  const promisified: unknown = (fn as Bag)[PROMISIFIED];
  if (!isFunction(promisified)) return wrapper;
  if (promisified === fn) return define(wrapper, PROMISIFIED, wrapper);
  const wrapped = wrapForm(promisified);
  return define(wrapper, PROMISIFIED, mimic(define(wrapped, PROMISIFIED, wrapped), promisified));
}
