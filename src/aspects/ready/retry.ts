import { BOOLEAN, checkedOptions, FUNCTION, type Rule } from '../../errors/options.ts';
import { isFunction, isPromise } from '../../language/values.ts';
import type { AroundCall, ObjectAdvice } from '../../types/aspect.ts';
import { isLazy, withExtrasOf } from '../../wrapping/relay.ts';
import { AdvisedCall } from '../advised.ts';
import { watchAbort } from './abort.ts';
import { adopted, type ThenableOptions } from './thenables.ts';

/** The options of `retry`. */
export interface RetryOptions extends ThenableOptions {
  /** Attempts in all; 3 by default, or one more than a list in `backoff` has waits. */
  times?: number;
  /**
   * In milliseconds: the first wait (0 by default), a list of waits whose last is repeated, or a function that gives
   * each wait. A sync function never waits.
   */
  backoff?: number | readonly number[] | ((attempt: number, error: unknown) => number);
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

const isWaits = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && [...value].every(AMOUNT[0]);

// setTimeout fires at once for anything longer.
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Advice that calls the function again when it throws or rejects, and in the end passes on its last error. */
export function retry(options: RetryOptions = {}): ObjectAdvice {
  const {
    backoff = 0,
    times = Array.isArray(backoff) ? backoff.length + 1 : 3,
    factor = 2,
    maxDelay = Infinity,
    when = () => true,
    signal,
    thenables = false,
  } = checkedOptions('retry', options, {
    times: [
      (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
      'a whole number above 0',
    ],
    backoff: [
      (value) => isFunction(value) || AMOUNT[0](value) || isWaits(value),
      'milliseconds, a list of them, or a function',
    ],
    factor: AMOUNT,
    maxDelay: AMOUNT,
    when: FUNCTION,
    signal: [(value) => isFunction(Object(value).addEventListener), 'an AbortSignal'],
    thenables: BOOLEAN,
  });
  const goesOn = (error: unknown, attempt: number): boolean => attempt < times && !!when(error, attempt);

  function backoffAfter(error: unknown, attempt: number): number {
    if (typeof backoff === 'number') return backoff && backoff * factor ** (attempt - 1);
    return typeof backoff === 'function'
      ? backoff(attempt, error)
      : (backoff[Math.min(attempt, backoff.length) - 1] as number);
  }

  function keepTrying(call: AroundCall, pending: Promise<unknown>, firstAttempt: number): Promise<unknown> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stopWatching: (() => void) | undefined;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      const watch = (result: Promise<unknown>, attempt: number): void => {
        const again = (): void => watch(new Promise((settle) => settle(call.proceed())), attempt + 1);
        const failed = (error: unknown): void => {
          if (signal?.aborted || !goesOn(error, attempt)) throw error;
          const delay = Math.min(backoffAfter(error, attempt), maxDelay, LONGEST_TIMEOUT);
          if (!signal?.aborted) timer = setTimeout(again, delay);
        };
        result.then(resolve, failed).catch(reject);
      };
      stopWatching = signal && watchAbort(signal, abort);
      if (signal?.aborted) abort();
      watch(pending, firstAttempt);
    }).finally(() => {
      clearTimeout(timer);
      stopWatching?.();
    });
  }

  return {
    around(call) {
      for (let attempt = 1; ; attempt++) {
        signal?.throwIfAborted();
        try {
          const result = thenables ? adopted(call.proceed()) : call.proceed();
          if (!isPromise(result)) return result;
          const goOn = (outcome: Promise<unknown>): Promise<unknown> => keepTrying(call, outcome, attempt);
          return isLazy(result) ? AdvisedCall.whenAwaited(call, result, goOn) : withExtrasOf(result, goOn(result));
        } catch (error) {
          if (!goesOn(error, attempt)) throw error;
        }
      }
    },
  };
}
