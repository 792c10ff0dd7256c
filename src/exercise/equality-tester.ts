import { equal } from '../objects/equal.ts';
import { linkOf } from '../objects/storage.ts';
import { compareHandles } from './test-runner.ts';

/** For `expect.addEqualityTesters` in Vitest and Jest: compares contract objects by their state, as `equal` does. */
export const equalityTester = (a: unknown, b: unknown): boolean | undefined =>
  linkOf(a) && linkOf(b) ? equal(a, b) : compareHandles(a, b);
