// For the tests of `exercise`: its failures, and the code that they print.
import { destroy } from 'class-contract';
import { expect } from 'vitest';

export const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable('the exercise passed'),
    (error) => error,
  );

export const codeIn = ({ message }) =>
  message
    .split('\n\n')[1]
    .split('\n')
    .map((line) => line.trim());

const AsyncFunction = (async () => {}).constructor;

export const pasted = (error, target, name = target.name) =>
  new AsyncFunction(name, 'destroy', codeIn(error).join('\n'))(target, destroy);

/** The code that a failing exercise prints, once it is seen to fail in the same way when pasted. */
export async function findingOf(exercising, target) {
  const error = await failureOf(exercising);
  expect(error.code, error.stack).toBe('EXERCISE_FAILED');
  await expect(pasted(error, target)).rejects.toMatchObject({ name: error.cause.name, message: error.cause.message });
  return codeIn(error);
}
