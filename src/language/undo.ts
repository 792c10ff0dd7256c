/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Takes back a change, such as one by `check` or `retrofit`. Changes can be undone in any order, and a second undo does
 * nothing.
 */
export interface Undo {
  /** Takes it back now. */
  undo(): void;
  /** Takes it back at the end of a `using` block. */
  [Symbol.dispose](): void;
}

// The fallbacks are the symbols that esbuild and Babel use for `using` where the runtime has none.
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? /* @__PURE__ */ Symbol.for('Symbol.dispose');
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? /* @__PURE__ */ Symbol.for('Symbol.asyncDispose');

/**
 * The prototype of disposable objects. Where the runtime lacks `Symbol.dispose`, a polyfill may define it after our
 * methods were stored under the fallback symbols, so this Proxy redirects the polyfill's symbols to ours. It sees only
 * look-ups that found nothing earlier in the prototype chain.
 */
export const DISPOSABLE: object =
  'asyncDispose' in Symbol
    ? Object.prototype
    : /* @__PURE__ */ new Proxy(
        {},
        {
          get(target, key, receiver) {
            const ours = key === Symbol.dispose ? DISPOSE : key === Symbol.asyncDispose ? ASYNC_DISPOSE : key;
            return ours === key ? Reflect.get(target, key, receiver) : receiver[ours];
          },
        },
      );

export function undoOf(...steps: (() => void)[]): Undo {
  const undo = (): void => {
    for (const step of steps.splice(0).reverse()) step();
  };
  return Object.setPrototypeOf({ undo, [DISPOSE]: undo }, DISPOSABLE);
}
