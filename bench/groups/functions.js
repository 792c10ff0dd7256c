import { z } from 'zod';
import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';
import { checked, production } from '../subjects/crowd.js';
import { decoratedIn } from '../subjects/decorated.ts';

const [amount, order] = [z.number(), z.object({ price: z.number(), count: z.number() })];
const options = { price: 2, count: 3 };
const total = (discount, { price, count }) => price * count - discount;
const contracted = ({ func }) => func(total, ({ takes }) => takes(amount, order).returns(amount));

const calling = async (fn) => (await fresh('calling')).calling(fn, options, CALLS);
const depositing = async (Class) => (await fresh('account')).depositing([new Class(0)]);
const asItIs = () => () => {};

const time = await timesOf(
  {
    bare: await calling(total),
    ours: await calling(contracted(checked)),
    production: await calling(contracted(production)),
    zod: await calling(z.function({ input: [amount, order], output: amount }).implement(total)),
    undecorated: await depositing(decoratedIn({ requires: asItIs, ensures: asItIs, invariant: asItIs })),
    decorated: await depositing(decoratedIn(production)),
  },
  CALLS,
);
report('func with takes and returns / z.function()', time.ours, time.zod, { ceiling: 0.8 });
report('production func / the function itself', time.production, time.bare);
report('production decorated method / undecorated', time.decorated, time.undecorated);
