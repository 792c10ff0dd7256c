// Misuse of aspects.
import type { UsageError } from './classes.ts';
import { misuse } from './usage.ts';

export const notAMethod = (at: string): UsageError => misuse('NOTHING_MATCHED', at, 'there is no such method to wrap');

export const nothingMatched = (at: string, names: string[]): UsageError =>
  misuse(
    'NOTHING_MATCHED',
    at,
    `the pointcut matches no method; the methods are: ${names.slice(0, 20).join(', ') || 'none'}`,
  );

export const asyncAdvice = (at: string, hook: string): UsageError =>
  misuse('ASYNC_ADVICE', at, `${hook} returned a promise, which nothing would wait for; only around may be async`);

export const accessDenied = (at: string): UsageError => misuse('ACCESS_DENIED', at, 'the guard refused this call');
