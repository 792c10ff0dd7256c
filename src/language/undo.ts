/// <reference lib="esnext.disposable" preserve="true" />

/** Takes back a switch or a patch. Works in any order, and a second time does nothing. */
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
 * The prototype for what can be disposed of. Where the runtime lacks the symbols, a polyfill may bring its own at any
 * later time, so a look-up that finds nothing is compared with them. Other look-ups never get this far.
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
