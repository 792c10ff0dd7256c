// Ways to stand between a caller and a result that arrives later.
import { callMethod, entrance, stay } from './frames.ts';
import { type Bag, define, type Fn, isPromise } from './functions.ts';

/** `promise.then`, keeping extras such as a `cancel` method that the promise was given. */
export function follow(promise: Promise<unknown>, onValue: Fn, onError?: Fn): Promise<unknown> {
  const next: Bag = promise.then(onValue, onError);
  for (const key of Object.keys(promise)) if (!(key in next)) next[key] = (promise as Bag)[key];
  return next as Promise<unknown>;
}

/** For a promise that is being refused: nobody else holds it, so its rejection would go unhandled. */
export function disown(promise: unknown): void {
  const ignore = (): void => {};
  Promise.resolve(promise).then(ignore, ignore);
}

export type StepName = 'next' | 'return' | 'throw';

const enterStep = /* @__PURE__ */ entrance((around: Fn, ...args: unknown[]): unknown => stay(around(...args)));

/** A generator, sync or async, that gives each step to `around`. `entry` is the method that the user called. */
export function relay(generator: Bag, around: (step: () => unknown, name: StepName, entry: Fn) => unknown): object {
  const relayed = Object.create(Object.getPrototypeOf(generator));
  for (const name of ['next', 'return', 'throw'] as const) {
    const entry = (input: unknown): unknown =>
      stay(enterStep(around, () => callMethod(generator[name], generator, [input]), name, entry));
    define(relayed, name, entry);
  }
  return relayed;
}

/**
 * Runs code that yields what it would await. Stays synchronous until it yields a promise, so that one piece of
 * code serves both kinds of caller.
 */
export function drive(steps: Generator<unknown, unknown>, state = steps.next()): unknown {
  while (!state.done) {
    if (isPromise(state.value)) {
      return state.value.then(
        (value) => drive(steps, steps.next(value)),
        (error) => drive(steps, steps.throw(error)),
      );
    }
    state = steps.next(state.value);
  }
  return state.value;
}
