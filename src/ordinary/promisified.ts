import type { Routine } from '../checks/routine.ts';
import type { Fn } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import { wrapPromisified } from '../wrapping/mimic.ts';

/**
 * Puts the checks from before a call on the form that `fn` brings for `util.promisify`. They get a callback, as from
 * `promisify` itself. The postconditions speak of what `fn` returns, which that form does not give.
 * `self` is for a function whose conditions are always about one object.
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
