// What `class-contract/testing/setup` does with the test runner that loads it. It must not load the library's classes:
// after `jest.resetModules()`, and for ES modules, Jest gives the tests another copy of them than the set-up file.

import { misuse } from '../errors/usage.ts';
import { OWN_EQUAL } from '../language/brands.ts';
import { lookUp } from '../language/look-up.ts';
import type { Bag } from '../language/values.ts';
import { startRecording } from '../metering/recorder.ts';

/** What Vitest and Jest have in common. */
export interface TestRunner {
  readonly expect: { addEqualityTesters(testers: unknown[]): void };
  afterAll(action: () => void): void;
}

export const globalRunner = (): TestRunner | undefined =>
  (globalThis as Bag).expect?.addEqualityTesters && 'afterAll' in globalThis
    ? (globalThis as Bag as TestRunner)
    : undefined;

/** The module to import `expect` and `afterAll` from, for a test runner that has not made them global. */
export function runnerModule(): string {
  if (process.env.VITEST) return 'vitest';
  if (process.env.JEST_WORKER_ID) return '@jest/globals';
  throw misuse(
    'BAD_SETTING',
    'class-contract/testing/setup',
    "found no test runner; list it in Vitest's setupFiles or in Jest's setupFilesAfterEnv",
  );
}

/** Kept out of the set-up file: Vitest rewrites that, after which its vm pools cannot resolve a computed import. */
export const importRunner = (): Promise<TestRunner> => import(/* @vite-ignore */ runnerModule());

/** Compares two contract objects through the copy of the library that made the first. Nothing, for other values. */
export function compareHandles(a: unknown, b: unknown): boolean | undefined {
  const [equal, equalOfOther] = [a, b].map((each) => lookUp(each, OWN_EQUAL)?.descriptor.value);
  return equal && equalOfOther ? equal(a, b) : undefined;
}

export function setUp({ expect, afterAll }: TestRunner): void {
  expect.addEqualityTesters([compareHandles]);
  // A file whose tests are all skipped runs no `afterAll`, but the modules that it has loaded count.
  const recorder = startRecording({ savesWhatIsLoaded: true });
  // A runner ends its workers without running their `exit` handlers.
  if (recorder) afterAll(() => recorder.save());
}
