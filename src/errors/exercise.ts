// What `exercise` refuses, and what it finds.
import { ContractError, type UsageError } from './classes.ts';
import { badSetting, misuse } from './usage.ts';

export const nothingToExercise = (at: string): UsageError =>
  misuse('NO_CLAUSES', at, 'its clauses are absent: it has no contract, or comes from the production build');

export const needsFastCheck = (cause: unknown): UsageError =>
  Object.assign(misuse('NEEDS_FAST_CHECK', 'exercise()', 'needs fast-check; run: npm install --save-dev fast-check'), {
    cause,
  });

export const needsMake = (protocol: string): UsageError =>
  badSetting('exercise()', `${protocol} is a protocol, so give it an implementation: { make: () => new YourClass() }`);

export const badMake = (got: string): UsageError =>
  badSetting('exercise()', `make must return an object, or a promise of one; it returned ${got}`);

export const badArgumentsFromSubject = (member: string, got: string): UsageError =>
  badSetting(
    'exercise()',
    `args.${member} must return an array of arbitraries, or a falsy value to skip the call; it returned ${got}`,
  );

/** `options` are those in which the members' arbitraries belong. */
export const neverAccepted = (at: string, members: string[], options: string[], seed: number): ContractError =>
  new ContractError(
    'NEVER_ACCEPTED',
    `${at}: no call of ${members.join(', ')} was ever accepted (seed ${seed}), so that part is untested; ` +
      `give arbitraries that can meet the preconditions, in ${options.join(' and ')}`,
  );

export const neverChecked = (at: string): ContractError =>
  new ContractError('EXERCISE_FAILED', `${at}: an invariant that uses old() was left unchecked`);

/** Follows a failure that the printed code does not throw. */
export const PUT_OFF_HINT =
  'A call that exercise did not make was pending on the object, such as a loop that make or a method started. ' +
  'Invariants wait for such a call, so the code above throws nothing. They must hold at each await; ' +
  'to have them checked, move an endless loop into a #private method, and do not return its promise.';

export const allowedHint = (protocol: string): string =>
  `${protocol} allows this call, so an implementation must accept it.`;

/** For a failure of fast-check's own, outside any sequence. */
export const fastCheckFailed = (at: string, seed: number, cause: unknown, causeText: string): ContractError =>
  new ContractError('EXERCISE_FAILED', `${at} failed (seed ${seed}), as fast-check did:\n\n${causeText}`, { cause });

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
