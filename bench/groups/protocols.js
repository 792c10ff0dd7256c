import { fresh, report, timesOf } from '../measure.js';
import { CALLS } from '../subjects/account.js';
import { checked } from '../subjects/crowd.js';
import { decoratedIn } from '../subjects/decorated.ts';

const { func, protocol, retrofit } = checked;

const MEMBERS = ['deposit', 'withdraw', 'refund', 'charge', 'settle'];
const OBJECTS = 100;
const CEILING_IN_MICROSECONDS = 10;

const Purse = protocol('Purse', ({ invar, method }) => {
  invar((self) => self.isOpen);
  for (const name of MEMBERS) method(name).pre((_, amount) => amount !== 0);
});

/** What a factory gives: five closures, each passed through `guard`. */
function newPurse(guard = (fn) => fn) {
  let balance = 0;
  return {
    isOpen: true,
    deposit: guard((amount) => (balance += amount)),
    withdraw: guard((amount) => (balance -= amount)),
    refund: guard((amount) => (balance += amount)),
    charge: guard((amount) => (balance -= amount)),
    settle: guard((amount) => (balance = amount)),
  };
}

function withProtocol() {
  const purse = newPurse();
  retrofit(purse, Purse);
  return purse;
}

const withFunc = () => newPurse((fn) => func(fn, ({ pre }) => pre((amount) => amount !== 0)));

/** Each member is called once too, so that work put off until then is counted. */
const used = (make) => () => {
  const purse = make();
  for (const name of MEMBERS) purse[name](1);
  return purse;
};

const making = (make) => () => Array.from({ length: OBJECTS }, make);

// Averages, since much of the cost is the collector's. First alone, or that would include the garbage of `func`.
const PER_MEMBER_IN_MICROSECONDS = OBJECTS * MEMBERS.length * 1000;
const { guarding } = await timesOf({ guarding: making(withProtocol) }, PER_MEMBER_IN_MICROSECONDS, 'avg');
const time = await timesOf(
  {
    protocol: making(withProtocol),
    func: making(withFunc),
    usedProtocol: making(used(withProtocol)),
    usedFunc: making(used(withFunc)),
  },
  PER_MEMBER_IN_MICROSECONDS,
  'avg',
);
const unit = 'µs';
report('guarding an object, for each member / 10 µs', guarding, CEILING_IN_MICROSECONDS, { unit, ceiling: 1 });
report('guarding an object, for each member / func in a factory', time.protocol, time.func, { unit });
report('the same, with the first call of each member', time.usedProtocol, time.usedFunc, { unit });

// If guarding an object made other classes plan their checks again, the calls that follow it would pay for that.
const depositing = async () => (await fresh('account')).depositing([new (decoratedIn(checked))(0)]);
const [afterGuarding, alone] = [await depositing(), await depositing()];
const calls = await timesOf({ both: () => [withProtocol(), afterGuarding()], guarding: withProtocol, alone }, CALLS);
report('a decorated method while objects are guarded / alone', calls.both - calls.guarding, calls.alone);
