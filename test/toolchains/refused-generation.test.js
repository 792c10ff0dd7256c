import { describe, expect, test } from 'vitest';
import { run } from '../support/helpers.js';

describe.each([
  ['index', '1 PRECONDITION INVARIANT 5 INVARIANT true counter 2 PRECONDITION 0 INVARIANT 4'],
  ['production', '1 0 10 5 10 true counter 2 1.5 0 -1 4'],
])('in the build %s', (build, round) => {
  test.each(['node:vm', 'new Function'])('%s may begin to refuse at any step, and is then left alone', (compiler) => {
    const { stdout, stderr } = run(process.execPath, ['test/support/refusing-runtime.cjs', build, compiler]);
    expect(stderr).toBe('');
    const plays = JSON.parse(stdout);
    expect(plays.length).toBeGreaterThan(10);
    for (const [allowed, { rounds, refusals }] of plays.entries()) {
      expect(rounds, `after ${allowed} steps`).toEqual([round, round, round]);
      // Where `vm` fails its first trial, `new Function` gets a trial of its own.
      expect(refusals).toBeLessThanOrEqual(allowed === 1 ? 2 : 1);
    }
  });
});
