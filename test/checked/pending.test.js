import { contract, func, invariant, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';

class Lazy extends Promise {
  // biome-ignore lint/suspicious/noThenProperty: a promise that starts its work on `then`
  then(...handlers) {
    return Promise.resolve('started').then(...handlers);
  }
}

const newAccount = () =>
  new (invariant((self) => self.balance >= 0)(
    class Account {
      balance = 0;
      forever = new Promise(() => {});
      add(amount) {
        this.balance += amount;
      }
      get closed() {
        return this.forever;
      }
      query() {
        return new Lazy(() => {});
      }
      async wait() {
        await tick();
      }
      async swing() {
        await null;
        this.add(-1);
        this.add(1);
      }
    },
  ))();

describe('with nothing to do afterwards, the very promise comes back', () => {
  const promise = Promise.resolve(1);

  test('from a function', () =>
    expect(
      func(
        () => promise,
        ({ pre }) => pre(() => true),
      )(),
    ).toBe(promise));

  test('from an ordinary class, also once its checks are off', () => {
    class Cache {
      fetch() {
        return promise;
      }
    }
    retrofit(Cache, ({ method }) => method('fetch').pre(() => true));
    expect(new Cache().fetch()).toBe(promise);
    retrofit(Cache, ({ method, invar }) => [method('fetch').post(() => value() === 1), invar(() => true)]);
    expect(new Cache().fetch()).not.toBe(promise);
    switched(Cache, { all: false });
    expect(new Cache().fetch()).toBe(promise);
  });

  test('but not from a contract class, where it may resolve to self', () => {
    expect(new (contract(({ method }) => method('fetch').impl(() => promise)))().fetch()).not.toBe(promise);
  });
});

test.each([
  ["a getter's promise", (account) => expect(account.closed).toBe(account.forever)],
  ['a lazy promise', (account) => expect(account.query()).toBeInstanceOf(Lazy)],
])('%s is no pending call', (_, use) => {
  const account = newAccount();
  use(account);
  expect(thrownBy(() => account.add(-1))).toMatchObject({ code: 'INVARIANT', member: 'add' });
});

describe('while a call on an ordinary object is pending', () => {
  test('a call that breaks the invariants is named once in a warning, and blamed by the later violation', async () => {
    const warnings = silencedWarnings();
    const account = newAccount();
    for (let round = 0; round < 2; round++) {
      const waiting = account.wait();
      account.add(-1);
      await expect(waiting).rejects.toMatchObject({ member: 'add', message: expect.stringMatching(/add left.*wait/) });
      account.balance = 0;
    }
    expect(warnings.mock.calls).toEqual([[expect.stringContaining('Account.add found the invariants true')]]);
  });

  test('its own calls may break them and mend them', async () => {
    const warnings = silencedWarnings();
    await newAccount().swing();
    await tick();
    expect(warnings).not.toHaveBeenCalled();
  });

  test('a call whose damage was mended is not blamed for later damage', async () => {
    const account = newAccount();
    const waiting = account.wait();
    account.add(-1);
    account.balance = 0;
    await null;
    account.balance = -1;
    await expect(waiting).rejects.toMatchObject({ code: 'INVARIANT', member: 'wait' });
  });

  test('other objects are checked as ever', async () => {
    const waiting = newAccount().wait();
    expect(thrownBy(() => newAccount().add(-1)).code).toBe('INVARIANT');
    await waiting;
  });
});

test('the last of overlapping calls is not blamed alone, and a lone call is', async () => {
  const Stock = invariant((self) => self.count >= 0)(
    class {
      count = 0;
      async spoil() {
        await null;
        this.count = -1;
      }
      wait() {
        return tick();
      }
    },
  );
  const stock = new Stock();
  await expect(Promise.all([stock.spoil(), stock.wait()])).rejects.toThrow(/or else a call that overlapped it did$/);
  await expect(new Stock().spoil()).rejects.toThrow(/this call left the object broken$/);
});
