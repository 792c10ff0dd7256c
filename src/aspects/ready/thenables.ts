import { isPromise, isThenable } from '../../language/values.ts';

/** The option that `retry` and `memoize` share. */
export interface ThenableOptions {
  /** Takes any result with a `then` method for a promise. The call then starts it, and returns a native promise. */
  thenables?: boolean;
}

export const adopted = (result: unknown): unknown =>
  isThenable(result) && !isPromise(result) ? Promise.resolve(result) : result;
