import { measure } from 'mitata';

const ROUNDS = 5;

/** The time of `run`, divided by the operations that it does, in nanoseconds. `statistic` is `p50` or `avg`. */
async function timeOf(run, operations, statistic) {
  const stats = await measure(run, { min_cpu_time: 250e6 });
  return stats[statistic] / operations;
}

/** Times each of `runs` in turn, several times over, so that a slow spell of the machine hits them alike. */
export async function timesOf(runs, operations = 1, statistic = 'p50') {
  const times = Object.fromEntries(Object.keys(runs).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(runs)) times[name].push(await timeOf(run, operations, statistic));
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[ROUNDS >> 1]]));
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
