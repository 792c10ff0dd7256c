import type { Fn } from './functions.ts';

/** From a wrapper that only checks to the function that it stands before. */
export const guardedFunctions = new WeakMap<object, () => Fn>();

/** Makes `wrapper` look like `fn`: its name, length, own properties and kind (async, generator). */
export function mimic<T extends object>(wrapper: T, fn: object): T {
  for (const key of Reflect.ownKeys(fn)) {
    // A sloppy function's `arguments` and `caller` describe its own calls.
    if (key !== 'arguments' && key !== 'caller') {
      Reflect.defineProperty(wrapper, key, Reflect.getOwnPropertyDescriptor(fn, key) as PropertyDescriptor);
    }
  }
  return Object.setPrototypeOf(wrapper, Object.getPrototypeOf(fn));
}
