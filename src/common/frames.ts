// `stack.ts` finds the library's frames by name, so that reports and `caller()` can look past them. The names are
// set at run time, or are those of class methods, because bundling and minifying change file and function names.
import { type Fn, rename } from './functions.ts';

/** Put around a call that is returned, it keeps the caller's frame, which Bun would drop as a tail call. */
export const stay = <T>(result: T): T => result;

/** For a wrapper that calls a body directly: hides itself and that wrapper. */
export const callBare = /* @__PURE__ */ rename(
  (body: Fn, self: unknown, ...args: unknown[]): unknown => stay(body(self, ...args)),
  'contractBare',
);

/** Marks a function that calls the user's code. It hides all frames up to an entrance, and the wrapper that called that. */
export const hidden = <F extends Fn>(fn: F): F => rename(fn, 'contractBody');

/** Marks the function that a wrapper calls. */
export const entrance = <F extends Fn>(fn: F): F => rename(fn, 'contractEnter');

/** Calls a body that takes `self` first. */
export const callBody = /* @__PURE__ */ hidden((body: Fn, self: unknown, args: readonly unknown[]): unknown => {
  // A spread goes through a slow builtin, and nearly every call has few arguments.
  switch (args.length) {
    case 0:
      return stay(body(self));
    case 1:
      return stay(body(self, args[0]));
    case 2:
      return stay(body(self, args[0], args[1]));
    default:
      return stay(body(self, ...args));
  }
});

/** As `callBody`, for a function that takes `self` as its `this`. */
export const callMethod = /* @__PURE__ */ hidden((fn: Fn, self: unknown, args: readonly unknown[]): unknown => {
  switch (args.length) {
    case 0:
      return stay(fn.call(self));
    case 1:
      return stay(fn.call(self, args[0]));
    case 2:
      return stay(fn.call(self, args[0], args[1]));
    default:
      return stay(Reflect.apply(fn, self, args));
  }
});
