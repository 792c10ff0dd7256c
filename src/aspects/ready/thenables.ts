import { isPromise, isThenable } from '../../language/values.ts';

/** The option that `retry` and `memoize` share. */
export interface ThenableOptions {
  /**
   * Treats any result that has a `then` method as a promise. The call then invokes that `then`, which starts a lazy
   * query, and returns a native promise.
   */
  thenables?: boolean;
}

export const adopted = (result: unknown): unknown =>
  isThenable(result) && !isPromise(result) ? Promise.resolve(result) : result;
