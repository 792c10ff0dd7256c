import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';
import { checked, production } from '../subjects/crowd.js';
import { decoratedIn, PeerAccount } from '../subjects/decorated.ts';

async function callsOn(pick) {
  const subject = await fresh('account');
  const Class = pick(subject);
  return subject.depositing(Array.from({ length: 8 }, () => new Class(0)));
}

function switched(Class, setting) {
  checked.check(Class, setting);
  return Class;
}

const runs = {
  native: await callsOn(({ Native }) => Native),
  byHand: await callsOn(({ ByHand }) => ByHand),
  checked: await callsOn(({ accountIn }) => accountIn(checked)),
  off: await callsOn(({ accountIn }) => switched(accountIn(checked), { all: false })),
  sampled: await callsOn(({ accountIn }) => switched(accountIn(checked), { sample: 0.01 })),
  production: await callsOn(({ accountIn }) => accountIn(production)),
  deepChecked: await callsOn(({ accountIn, deepened }) => deepened(checked, accountIn(checked), 20)),
  deepProduction: await callsOn(({ accountIn, deepened }) => deepened(production, accountIn(production), 20)),
  decorated: await callsOn(() => decoratedIn(checked)),
  // Its calls slow with each object made, so there is only this one.
  peer: (await fresh('account')).depositing([PeerAccount.new()]),
};
const time = await timesOf(runs, CALLS);

report('checked call / by hand', time.checked, time.byHand, { ceiling: 3 });
report('checked call / decorator-contracts', time.checked, time.peer, { ceiling: 0.33 });
report('checked call, 20 classes deep / by hand', time.deepChecked, time.byHand, { ceiling: 3 });
report('checked call, sample: 0.01 / by hand', time.sampled, time.byHand, { ceiling: 2.5 });
report('checked call, every kind off / by hand', time.off, time.byHand);
report('checked call, every kind off / production call', time.off, time.production);
report('production call / native', time.production, time.native, { ceiling: 3 });
report('production call, 20 classes deep / native', time.deepProduction, time.native, { ceiling: 3 });
report('decorated method with an invariant / by hand', time.decorated, time.byHand, { ceiling: 5 });
report('decorated method / decorator-contracts', time.decorated, time.peer, { ceiling: 0.33 });

const pair = await fresh('account');
const Account = pair.accountIn(checked);
const call = pair.depositing([new Account(0)]);
// The two cannot take turns, so each is measured against the native call, which tells the machine's speed at the time.
const relative = async () => {
  const times = await timesOf({ call, native: runs.native }, CALLS);
  return times.call / times.native;
};
const afterOne = await relative();
const crowd = Array.from({ length: 100_000 }, () => new Account(0));
report(`checked call after ${crowd.length.toLocaleString('en')} objects / after one`, await relative(), afterOne, {
  ceiling: 1.5,
  unit: 'native calls',
});
