// A hot loop under `budget: 0.05`, against the same loop with the costly clause deleted. The budget is a share of the
// elapsed time, so each loop runs alone for whole seconds, and its mean counts.
import { check } from '../../dist/index.js';
import { fresh, report } from '../measure.js';

// The subjects copy much data and give their state away on purpose.
check('*', { warnings: false });

const BUDGET = { budget: 0.05 };

/** Calls the objects in turn for `seconds`, and gives the nanoseconds for each call. */
function spin(touchAll, objects, seconds) {
  const start = performance.now();
  let calls = 0;
  do calls += touchAll(objects);
  while (performance.now() - start < seconds * 1000);
  return ((performance.now() - start) * 1e6) / calls;
}

async function compare(label, build) {
  const sides = [];
  for (const isCostly of [true, false]) {
    const subject = await fresh('budgeted');
    const objects = await build(subject, isCostly);
    if (isCostly) check([...new Set(objects.map(({ constructor: Class }) => Class))], BUDGET);
    sides.push({ touchAll: subject.touchAll, objects, times: [] });
  }
  for (let round = 0; round < 2; round++) {
    for (const { touchAll, objects, times } of sides) {
      // The warm-up also uses up the budget that was saved while the other loop ran.
      spin(touchAll, objects, 1);
      times.push(spin(touchAll, objects, 1));
    }
  }
  report(label, ...sides.map(({ times }) => Math.min(...times)), { ceiling: 1.5 });
}

const crowdOf = (Class) => Array.from({ length: 100 }, (_, at) => new Class(at === 0 ? 100_000 : 3));

await compare('an invariant that reads 100,000 entries / without it', ({ ledger }, isCostly) => [
  new (ledger(isCostly))(100_000),
]);
await compare('only on 10,000 records / without it', ({ catalogue }, isCostly) => [new (catalogue(isCostly))(10_000)]);
await compare('old of 10,000 records / without it', ({ history }, isCostly) => [new (history(isCostly))(10_000)]);
await compare('twenty classes with that invariant / without it', (_, isCostly) =>
  Promise.all(Array.from({ length: 20 }, async () => new ((await fresh('budgeted')).ledger(isCostly))(100_000))),
);
await compare('one large object among 99 small ones / without it', ({ ledger }, isCostly) => crowdOf(ledger(isCostly)));

/** The longest of ten waits, in milliseconds, from breaking `objects[0]` in a hot loop to its report. */
function longestWait({ touchAll, insides }, objects) {
  const [broken] = objects;
  let reportedAt;
  check(broken.constructor, { ...BUDGET, action: () => (reportedAt ??= performance.now()) });
  spin(touchAll, objects, 1);
  const waits = Array.from({ length: 10 }, () => {
    insides.get(broken).total++;
    reportedAt = undefined;
    const start = performance.now();
    while (reportedAt === undefined) touchAll(objects);
    const wait = reportedAt - start;
    insides.get(broken).total--;
    spin(touchAll, objects, 0.1);
    return wait;
  });
  return Math.max(...waits);
}

const subject = await fresh('budgeted');
const second = { ceiling: 1, unit: 'ms' };
report(
  'wait for the report of a broken object / a second',
  longestWait(subject, [new (subject.ledger(true))(100_000)]),
  1000,
  second,
);
report('the same, among 99 small ones', longestWait(subject, crowdOf(subject.ledger(true))), 1000, second);
