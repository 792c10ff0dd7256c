// Misuse of aspects and of the tools that read and test contracts.
import { ContractError, type UsageError } from './classes.ts';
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

export const nothingToExercise = (at: string): UsageError =>
  misuse('NO_CLAUSES', at, 'its clauses are absent: it has no contract, or comes from the production build');

export const needsFastCheck = (cause: unknown): UsageError =>
  Object.assign(misuse('NEEDS_FAST_CHECK', 'exercise()', 'needs fast-check; run: npm install --save-dev fast-check'), {
    cause,
  });

export const neverAccepted = (at: string, members: string[], seed: number): ContractError =>
  new ContractError(
    'NEVER_ACCEPTED',
    `${at}: no call of ${members.join(', ')} was ever accepted (seed ${seed}), so that part is untested; ` +
      'give arbitraries that can meet the preconditions',
  );

export const exerciseFailed = (
  at: string,
  code: string[],
  seed: number,
  cause: unknown,
  causeText: string,
): ContractError =>
  new ContractError(
    'EXERCISE_FAILED',
    [
      `${at} failed (seed ${seed}). The shortest sequence found:`,
      '',
      ...code.map((line) => `  ${line}`),
      '',
      causeText,
    ].join('\n'),
    { cause },
  );
