import type { Bag } from '../language/values.ts';

/** A test runner's fake timers replace the global `performance`, at times before we are loaded, but not Node's own. */
function realClock(): () => number {
  const { process, performance } = globalThis as Bag;
  const clock = process?.getBuiltinModule?.('node:perf_hooks')?.performance ?? performance ?? Date;
  return clock.now.bind(clock);
}

/** In milliseconds, as is every time in this folder. */
export const readClock: () => number = /* @__PURE__ */ realClock();
