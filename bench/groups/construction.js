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
report('production new / native', time.production, time.native, { ceiling: 15 });
