// The general engine alone, as in a browser. The library takes this for an Electron renderer, and generates nothing.
import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';

process.type = 'renderer';
const { checked, production } = await import('../subjects/crowd.js');

async function both(pick) {
  const subject = await fresh('account');
  const Class = pick(subject);
  return [subject.depositing(Array.from({ length: 8 }, () => new Class(0))), subject.constructing(Class)];
}

const [byHand] = await both(({ ByHand }) => ByHand);
const [native, nativeNew] = await both(({ Native }) => Native);
const [call] = await both(({ accountIn }) => accountIn(checked));
const [bare, bareNew] = await both(({ accountIn }) => accountIn(production));
const time = await timesOf({ byHand, native, nativeNew, call, bare, bareNew }, CALLS);
report('not generated: checked call / by hand', time.call, time.byHand);
report('not generated: production call / native', time.bare, time.native);
report('not generated: production new / native', time.bareNew, time.nativeNew);
