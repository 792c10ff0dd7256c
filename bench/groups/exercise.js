// Not a time: how many planted bugs `exercise` finds with its default number of runs.
import { exercise } from '../../dist/testing.js';
import { shallowHeap, specimens } from '../../test/support/specimens.js';

const SEEDS = 20;
const counts = { right: 0, passed: 0, planted: 0 };
const lengths = [];

for (let seed = 1; seed <= SEEDS; seed++) {
  for (const [make, options, bugs] of specimens) {
    const failureOf = (bug) =>
      exercise(make(bug), { ...options, seed }).then(
        () => undefined,
        (error) => error,
      );
    counts.right++;
    if (!(await failureOf())) counts.passed++;
    for (const bug of bugs) {
      const error = await failureOf(bug);
      counts.planted++;
      if (error?.code === 'EXERCISE_FAILED') lengths.push(error.message.split('\n\n')[1].split('\n').length);
    }
  }
}
lengths.sort((a, b) => a - b);
console.log(`  over ${SEEDS} seeds, right classes passed: ${counts.passed} of ${counts.right}`);
console.log(`  bugs found: ${lengths.length} of ${counts.planted}`);
console.log(`  lines to paste: ${lengths[lengths.length >> 1]} at the median, ${lengths.at(-1)} at most`);

for (const depth of [7, 20]) {
  let found = 0;
  for (let seed = 1; seed <= SEEDS; seed++) await exercise(shallowHeap(depth), { seed }).catch(() => found++);
  console.log(`  a bug at item ${depth} of a heap that can be cleared: found on ${found} of ${SEEDS} seeds`);
}
