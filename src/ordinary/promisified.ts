import type { Routine } from '../checks/routine.ts';
import type { Fn } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import { wrapPromisified } from '../wrapping/mimic.ts';

/**
 * If `fn` has its own `util.promisify.custom` function, gives `wrapper` one that first runs the checks due before a
 * call. The conditions get a dummy callback as the last argument, as `promisify` would pass one. Postconditions are
 * skipped: they are about what `fn` returns, not that promise. If `self` is given, conditions get it in place of
 * `this`.
 */
export const guardPromisified = (wrapper: Fn, fn: Fn, routineFor: (self: unknown) => Routine, self?: object): Fn =>
  wrapPromisified(
    wrapper,
    fn,
    (promisified) =>
      function entry(this: unknown, ...args: unknown[]): unknown {
        try {
          routineFor(this).begin(self ?? this, [...args, () => {}], entry, {});
        } catch (error) {
          return Promise.reject(error);
        }
        return stay(Reflect.apply(promisified, this, args));
      },
  );
