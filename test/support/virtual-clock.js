// A clock that only the test moves, so that tests of the budget are exact. The library takes its clock as it loads, so
// this must be the test's first import.
import { createRequire } from 'node:module';
import { performance } from 'node:perf_hooks';

/** `now` is in milliseconds. The library sees it in multiples of `step`, and `reads` counts how often it has looked. */
export const clock = { now: 0, step: 0, reads: 0 };

performance.now = () => {
  clock.reads++;
  return clock.step ? Math.floor(clock.now / clock.step) * clock.step : clock.now;
};
createRequire(import.meta.url)('../../dist/index.js');
delete performance.now;

/** Lets `milliseconds` pass, and gives true, so that it can be a condition. */
export function spend(milliseconds) {
  clock.now += milliseconds;
  return true;
}
