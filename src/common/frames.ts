// `stack.ts` finds the library's frames by these names, so that reports and `caller()` can look past them.
// They are method names because those survive bundling and minifying, which file and function names do not.
import type { Fn } from './functions.ts';

/** For a wrapper that calls a body directly: hides itself and that wrapper. */
export const callBare = {
  contractBare(body: Fn, self: unknown, ...args: unknown[]): unknown {
    return body(self, ...args);
  },
}.contractBare;

/** Calls a body that takes `self` first. Hides all up to the wrapper that called a `contractEnter` method. */
export const callBody = {
  contractBody(body: Fn, self: unknown, args: readonly unknown[]): unknown {
    // A spread goes through a slow builtin, and nearly every call has few arguments.
    switch (args.length) {
      case 0:
        return body(self);
      case 1:
        return body(self, args[0]);
      case 2:
        return body(self, args[0], args[1]);
      default:
        return body(self, ...args);
    }
  },
}.contractBody;

/** As `callBody`, for a function that takes `self` as its `this`. */
export const callMethod = {
  contractBody(fn: Fn, self: unknown, args: readonly unknown[]): unknown {
    switch (args.length) {
      case 0:
        return fn.call(self);
      case 1:
        return fn.call(self, args[0]);
      case 2:
        return fn.call(self, args[0], args[1]);
      default:
        return Reflect.apply(fn, self, args);
    }
  },
}.contractBody;
