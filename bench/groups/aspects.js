import { aop, createHook, hookName } from 'to-aop';
import { Advice, addAspect } from 'ts-aspect';
import { wrap } from '../../dist/aspect.js';
import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';

// Each way gets twenty other methods to advise first, as for the contract classes.
async function advised(install) {
  let run;
  for (let round = 0; round <= 20; round++) {
    const { Native, depositing } = await fresh('account');
    const { before, after, counts, byHand } = await fresh('counting');
    const object = new Native(0);
    install({ object, Native, before, after, byHand });
    run = depositing([object]);
    for (let warm = 0; warm < 20; warm++) run();
    if (counts.before !== 20 * CALLS || counts.after !== 20 * CALLS) throw new Error('The advice did not run');
  }
  return run;
}

const time = await timesOf(
  {
    byHand: await advised(({ Native, byHand }) => byHand(Native.prototype)),
    ours: await advised(({ Native, before, after }) => wrap(Native.prototype, 'deposit', { before, after })),
    tsAspect: await advised(({ object, before, after }) => {
      addAspect(object, 'deposit', Advice.Before, { execute: before });
      addAspect(object, 'deposit', Advice.After, { execute: after });
    }),
    toAop: await advised(({ Native, before, after }) =>
      aop(Native, {
        ...createHook(hookName.beforeMethod, 'deposit', before),
        ...createHook(hookName.afterMethod, 'deposit', after),
      }),
    ),
  },
  CALLS,
);
report('before and after / a hand-written wrapper', time.ours, time.byHand, { ceiling: 5 });
report('before and after / ts-aspect', time.ours, time.tsAspect, { ceiling: 0.5 });
report('before and after / to-aop', time.ours, time.toAop, { ceiling: 0.5 });
