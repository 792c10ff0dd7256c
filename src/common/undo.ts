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

export function undoOf(...steps: (() => void)[]): Undo {
  const undo = (): void => {
    for (const step of steps.splice(0).reverse()) step();
  };
  return { undo, [DISPOSE]: undo };
}
