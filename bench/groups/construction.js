import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';
import { checked, production } from '../subjects/crowd.js';

async function making(pick) {
  const subject = await fresh('account');
  return subject.constructing(pick(subject));
}

const runs = {
  native: await making(({ Native }) => Native),
  byHand: await making(({ ByHand }) => ByHand),
  checked: await making(({ accountIn }) => accountIn(checked)),
  production: await making(({ accountIn }) => accountIn(production)),
};
const time = await timesOf(runs, CALLS);

report('checked new / by hand', time.checked, time.byHand, { ceiling: 2.5 });
report('production new / native', time.production, time.native, { ceiling: 3 });

// The median leaves out most of the collector's work on a WeakMap.
const mean = await timesOf({ byHand: runs.byHand, checked: runs.checked }, CALLS, 'avg');
report('checked new / by hand, the mean', mean.checked, mean.byHand, { ceiling: 2 });

// Timed once each, since the objects must stay alive.
const Account = (await fresh('account')).accountIn(checked);
const alive = [];
function timeToAdd(count) {
  const start = performance.now();
  for (let index = 0; index < count; index++) alive.push(new Account(index));
  return ((performance.now() - start) * 1e6) / count;
}
const early = timeToAdd(1_000_000);
timeToAdd(1_200_000);
report('checked new with 2.2 million alive / in the first million', timeToAdd(100_000), early);
