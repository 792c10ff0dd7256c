// `stack.ts` finds the library's frames by name, so that reports and `caller()` can look past them. The names are
// set at run time, or are those of class methods, because bundling and minifying change file and function names.
import { type Fn, rename } from '../language/values.ts';

/** The file name of generated code contains this. All frames of such code are hidden. */
export const GENERATED = 'class-contract-generated';

/** Put around a call that is returned, it keeps the caller's frame, which Bun would drop as a tail call. */
export const stay = <T>(result: T): T => result;

/** Marks the function that a wrapper calls. It hides itself and that wrapper. */
export const entrance = <F extends Fn>(fn: F): F => rename(fn, 'contractEnter');

/** Marks a function that calls the user's code. It hides all frames up to an entrance. */
export const hidden = <F extends Fn>(fn: F): F => rename(fn, 'contractBody');

/** For a wrapper that calls a body, which takes `self` first, with nothing to check. */
export const callBare = /* @__PURE__ */ entrance((body: Fn, self: unknown, ...args: unknown[]): unknown =>
  stay(body(self, ...args)),
);

/** Calls a body that takes `self` first. */
export const callBody = /* @__PURE__ */ hidden((body: Fn, self: unknown, args: readonly unknown[]): unknown =>
  stay(body(self, ...args)),
);

/** As `callBody`, for a function that takes `self` as its `this`. */
export const callMethod = /* @__PURE__ */ hidden((fn: Fn, self: unknown, args: readonly unknown[]): unknown =>
  stay(Reflect.apply(fn, self, args)),
);
