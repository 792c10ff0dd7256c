// Ways to stand between a caller and a result that arrives later.

import { type Bag, define, type Fn, isNative, isPromise } from '../language/values.ts';
import { callMethod, entrance, stay } from './frames.ts';

/** Whether a promise has another `then` than the native one, of any realm. Calling that may start its work. */
export const isLazy = ({ then, constructor: Class }: Promise<unknown>): boolean =>
  then !== Promise.prototype.then && !(then === Class?.prototype?.then && isNative(Class));

/** Given a promise's outcome so far, gives what its consumers are to get. */
type Continuation = (outcome: PromiseLike<unknown>) => PromiseLike<unknown>;

/** For each hooked promise, what has yet to be chained to it; nothing, once it takes no more. */
const continuations = /* @__PURE__ */ new WeakMap<object, Continuation[] | undefined>();

/**
 * Gives back `promise`, which runs `continuation` when somebody first waits for it. The layers of one call all
 * hook it in the same tick. Later ones are turned away, so that a promise that is kept does not collect them for ever.
 */
export function whenAwaited<P extends Promise<unknown>>(promise: P, continuation: Continuation): P {
  if (!continuations.has(promise)) {
    const waiting: Continuation[] = [];
    // biome-ignore lint/suspicious/noThenProperty: the promise as it was before it was hooked
    let outcome: Bag = { then: promise.then.bind(promise) };
    continuations.set(promise, waiting);
    Promise.resolve().then(() => continuations.set(promise, undefined));
    for (const name of ['then', 'catch', 'finally'] as const) {
      const own: Fn | undefined = Object.hasOwn(promise, name) ? promise[name] : undefined;
      function value(this: Bag, ...args: unknown[]): unknown {
        // The package `got` copies the properties of one promise to another, these hooks among them.
        if (this !== promise) return (own ?? this.constructor.prototype[name]).apply(this, args);
        for (const next of waiting.splice(0)) outcome = next(outcome as PromiseLike<unknown>);
        return outcome[name](...args);
      }
      if (name in promise) Reflect.defineProperty(promise, name, { value, writable: true, configurable: true });
    }
  }
  continuations.get(promise)?.push(continuation);
  return promise;
}

/**
 * The one way to stand after a promise. A native one gives a derived promise, which keeps extras such as a `cancel`
 * method. A lazy one comes back itself and unstarted, so the handlers may never run.
 */
export function follow(promise: Promise<unknown>, onValue: Fn, onError?: Fn): Promise<unknown> {
  if (isLazy(promise)) return whenAwaited(promise, (outcome) => outcome.then(onValue, onError));
  return withExtrasOf(promise, promise.then(onValue, onError));
}

export function withExtrasOf(promise: Promise<unknown>, derived: Promise<unknown>): Promise<unknown> {
  for (const key of Object.getOwnPropertyNames(promise)) {
    const descriptor = Object.getOwnPropertyDescriptor(promise, key) as PropertyDescriptor;
    if (descriptor.get) descriptor.get = descriptor.get.bind(promise);
    Reflect.defineProperty(derived, key, descriptor);
  }
  return derived;
}

/** For a promise that is being refused: nobody else holds it, so its rejection would go unhandled. */
export function disown(promise: unknown): void {
  try {
    // The promise's own `then` is not called, since that may start a lazy one.
    const ignore = (): void => {};
    Promise.prototype.then.call(promise, ignore, ignore);
  } catch {
    // It is no native promise, so the runtime does not track its rejection.
  }
}

export type StepName = 'next' | 'return' | 'throw';

const enterStep = /* @__PURE__ */ entrance((around: Fn, ...args: unknown[]): unknown => stay(around(...args)));

/** A generator, sync or async, that gives each step to `around`. `entry` is the method that the user called. */
export function relay(
  generator: Bag,
  around: (step: () => unknown, name: StepName, entry: Fn, input: unknown) => unknown,
): object {
  const relayed = Object.create(Object.getPrototypeOf(generator));
  for (const name of ['next', 'return', 'throw'] as const) {
    const entry = (input: unknown): unknown =>
      stay(enterStep(around, () => callMethod(generator[name], generator, [input]), name, entry, input));
    define(relayed, name, entry);
  }
  return relayed;
}

/**
 * Runs code that yields what it would await. Stays synchronous until it yields a promise, so that one piece of
 * code serves both kinds of caller. Like `await`, it starts a lazy promise.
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
