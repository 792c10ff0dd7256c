import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';
import { checked } from '../subjects/crowd.js';

const depositing = async (Class) => (await fresh('account')).depositing(Array.from({ length: 8 }, () => new Class(0)));

for (const [label, name] of [
  ['old(self).map.has(k)', 'lookUp'],
  ['capture', 'captured'],
  ['raises', 'raising'],
]) {
  const { ours, ByHand } = (await fresh('clauses'))[name];
  const time = await timesOf({ ours: await depositing(ours(checked)), byHand: await depositing(ByHand) }, CALLS);
  report(`checked call with ${label} / by hand`, time.ours, time.byHand, { ceiling: 4 });
}

async function caching(pick) {
  const subject = await fresh('lru');
  return subject.using(new (pick(subject))(), CALLS);
}

const time = await timesOf(
  {
    ours: await caching(({ cacheIn }) => cacheIn(checked)),
    byHand: await caching(({ ByHand }) => ByHand),
    native: await caching(({ Native }) => Native),
  },
  CALLS,
);
report('an LRU cache under its full contract / by hand', time.ours, time.byHand);
report('an LRU cache under its full contract / native', time.ours, time.native);
