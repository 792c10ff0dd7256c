import { isFunction, isPromise } from '../../common/functions.ts';
import { checkedOptions, FUNCTION, type Rule } from '../../common/options.ts';
import type { AroundCall, ObjectAdvice } from '../../types/aspect.ts';

/** The options of `retry`. */
export interface RetryOptions {
  /** Attempts in all; 3 by default. */
  times?: number;
  /** The first wait in milliseconds (0 by default), or a function that gives each wait. A sync function never waits. */
  backoff?: number | ((attempt: number, error: unknown) => number);
  /** What a numeric `backoff` is multiplied by after each wait; 2 by default. */
  factor?: number;
  /** The longest wait, in milliseconds. */
  maxDelay?: number;
  /** Whether an error is worth another attempt; by default every one is. */
  when?: (error: unknown, attempt: number) => unknown;
  /** Aborting it ends the call at once, with its reason. */
  signal?: AbortSignal;
}

const AMOUNT: Rule = [(value) => typeof value === 'number' && value >= 0, 'a number, 0 or more'];

// setTimeout fires at once for anything longer.
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Advice that calls the function again when it throws or rejects, and in the end passes on its last error. */
export function retry(options: RetryOptions = {}): ObjectAdvice {
  const {
    times = 3,
    backoff = 0,
    factor = 2,
    maxDelay = Infinity,
    when = () => true,
    signal,
  } = checkedOptions('retry', options, {
    times: [
      (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
      'a whole number above 0',
    ],
    backoff: [(value) => isFunction(value) || AMOUNT[0](value), 'milliseconds or a function'],
    factor: AMOUNT,
    maxDelay: AMOUNT,
    when: FUNCTION,
    signal: [(value) => isFunction(Object(value).addEventListener), 'an AbortSignal'],
  });
  const goesOn = (error: unknown, attempt: number): boolean => attempt < times && !!when(error, attempt);
  const delayAfter = (error: unknown, attempt: number): number =>
    Math.min(
      isFunction(backoff) ? backoff(attempt, error) : backoff && backoff * factor ** (attempt - 1),
      maxDelay,
      LONGEST_TIMEOUT,
    );

  function keepTrying(call: AroundCall, pending: Promise<unknown>, firstAttempt: number): Promise<unknown> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let abort: () => void;
    return new Promise((resolve, reject) => {
      abort = () => reject(signal?.reason);
      const watch = (result: Promise<unknown>, attempt: number): void => {
        const again = (): void => watch(new Promise((settle) => settle(call.proceed())), attempt + 1);
        const failed = (error: unknown): void => {
          if (signal?.aborted || !goesOn(error, attempt)) throw error;
          const delay = delayAfter(error, attempt);
          if (!signal?.aborted) timer = setTimeout(again, delay);
        };
        result.then(resolve, failed).catch(reject);
      };
      signal?.addEventListener('abort', abort);
      if (signal?.aborted) abort();
      watch(pending, firstAttempt);
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    });
  }

  return {
    around(call) {
      for (let attempt = 1; ; attempt++) {
        signal?.throwIfAborted();
        try {
          const result = call.proceed();
          return isPromise(result) ? keepTrying(call, result, attempt) : result;
        } catch (error) {
          if (!goesOn(error, attempt)) throw error;
        }
      }
    },
  };
}
