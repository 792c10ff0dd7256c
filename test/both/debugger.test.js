import { Session } from 'node:inspector';
import { inspect } from 'node:util';
import { clone, contract } from 'class-contract';
import { expect, onTestFinished, test } from 'vitest';
import { thrownBy } from '../support/helpers.js';

function fail() {
  throw new Error('refused');
}

const Account = contract('Account', ({ attr, ctor, getter, method, methods }) => {
  attr('cash', 5);
  ctor().impl((_, isBad) => isBad && fail());
  getter('limit').impl(() => fail());
  method('reserve')
    .pre(() => true)
    .impl(() => fail());
  method('named').impl(fail);
  methods({ release: () => fail() });
});

/** What a debugger shows for `object`: its name, and the name and the properties of its `#state`. */
function shown(object) {
  const session = new Session();
  session.connect();
  onTestFinished(() => session.disconnect());
  const ask = (method, params) => {
    let answer;
    session.post(method, params, (_, result) => (answer = result));
    return answer;
  };
  const propertiesOf = ({ objectId }) => ask('Runtime.getProperties', { objectId, ownProperties: true });
  globalThis.debugged = object;
  const { result } = ask('Runtime.evaluate', { expression: 'debugged' });
  delete globalThis.debugged;
  const state = propertiesOf(result).privateProperties.find(({ name }) => name === '#state').value;
  return [
    result.description,
    state.description,
    propertiesOf(state).result.map(({ name, value }) => [name, value.value]),
  ];
}

test('a debugger shows an object under the name of its class, with its state one step away', () => {
  class Savings extends Account {}
  const Child = contract('Child', ({ inherits }) => inherits(Account));
  const state = [['cash', 5]];
  expect([new Account(), new Account(), clone(new Account()), new Child(), new Savings()].map(shown)).toEqual([
    ...Array(3).fill(['Account', 'Account', state]),
    ['Child', 'Child', state],
    ['Savings', 'Account', state],
  ]);
});

test('no code sees that state', () => {
  const account = new Account();
  expect(Reflect.ownKeys(account)).toEqual([]);
  expect(inspect(account, { showHidden: true, customInspect: false, depth: 0 })).not.toContain('cash');
});

test.each([
  ['Account.reserve', () => new Account().reserve()],
  ['Account.release', () => new Account().release()],
  ['Account.limit', () => new Account().limit],
  ['Account.constructor', () => new Account(true)],
])('the frame of a body reads %s', (label, action) => {
  expect(thrownBy(action).stack.split('\n')[2]).toContain(`at ${label} (`);
});

test('a body that its author has named keeps that name', () => {
  expect(fail.name).toBe('fail');
});
