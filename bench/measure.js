import { measure } from 'mitata';

const ROUNDS = 12;

/** The time of `run`, divided by the operations that it does, in nanoseconds. `statistic` is `p50` or `avg`. */
async function timeOf(run, operations, statistic) {
  const stats = await measure(run, { min_cpu_time: 100e6, min_samples: 3, warmup_samples: 0 });
  return stats[statistic] / operations;
}

const overRounds = {
  // A shared machine has slow spells, and the best round is the one that they touched least.
  p50: (times) => Math.min(...times),
  // For work that keeps the collector busy, which a short round may escape.
  avg: (times) => times.reduce((sum, time) => sum + time) / times.length,
};

/** Times each of `runs` in turn, in many short rounds. */
export async function timesOf(runs, operations = 1, statistic = 'p50') {
  const times = Object.fromEntries(Object.keys(runs).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(runs)) times[name].push(await timeOf(run, operations, statistic));
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, overRounds[statistic](all)]));
}

const figure = (number) => Number(number.toPrecision(3)).toLocaleString('en');

export function report(label, ours, theirs, { ceiling, unit = 'ns' } = {}) {
  const verdict = ceiling === undefined ? '' : `at most ${ceiling}${ours / theirs > ceiling ? '  MISSED' : ''}`;
  const columns = [
    label.padEnd(62),
    `${figure(ours / theirs)} x`.padStart(9),
    `${figure(ours)} / ${figure(theirs)} ${unit}`.padStart(32),
  ];
  console.log(`  ${columns.join('')}  ${verdict}`);
}

let copies = 0;

/** A module of its own each time, so that subjects share no type feedback, as two classes of a program would not. */
export const fresh = (name) => import(`./subjects/${name}.js?${copies++}`);

export async function settledHeap() {
  for (let round = 0; round < 4; round++) {
    await new Promise((done) => setTimeout(done, 10));
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}
