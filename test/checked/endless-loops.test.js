// Objects with a call that never settles, for which their invariants would wait for ever.
import { invariant, old, protocol, retrofit } from 'class-contract';
import { exercise } from 'class-contract/testing';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

const hasStock = (self) => self.stock >= 0;
const never = new Promise(() => {});
const options = { seed: 1, runs: 20, skip: ['listen'] };

const shopClass = (isRight) =>
  class Shop {
    stock = 1;
    sell() {
      if (!isRight || this.stock > 0) this.stock--;
    }
    async listen() {
      await never;
    }
  };

function listening(shop) {
  shop.listen();
  return shop;
}

const WAYS = {
  make(Shop) {
    const Seller = protocol('Seller', ({ invar, method }) => [invar(hasStock), method('sell')]);
    retrofit(Shop, Seller);
    return exercise(Seller, { ...options, make: () => listening(new Shop()) });
  },
  'the constructor'(Shop) {
    class Open extends Shop {
      started = listening(this);
    }
    retrofit(Open, ({ invar }) => invar(hasStock));
    return exercise(Open, options);
  },
  'a method'(Shop) {
    class Lazy extends Shop {
      async sell() {
        listening(this);
        await null;
        super.sell();
      }
    }
    return exercise(invariant(hasStock)(Lazy), options);
  },
};

describe.each(Object.entries(WAYS))('exercise, where %s starts a loop', (_, run) => {
  test('finds the bug, and says why the printed code throws nothing', async () => {
    silencedWarnings();
    const error = await run(shopClass(false)).catch((thrown) => thrown);
    expect([error.code, error.cause.code, error.cause.member]).toEqual(['EXERCISE_FAILED', 'INVARIANT', 'sell']);
    expect(error.message.match(/subject\.sell\(\)/g)).toHaveLength(2);
    expect(error.message).toContain('A call that exercise did not make was pending');
  });

  test('passes right code', async () => expect((await run(shopClass(true))).sell.accepted).toBeGreaterThan(0));
});

test('exercise lets a call in the background take its next step', async () => {
  class Shop extends shopClass(true) {
    sell() {
      this.recount();
    }
    async recount() {
      this.stock -= 5;
      await null;
      this.stock += 5;
    }
  }
  const tally = await exercise(invariant(hasStock)(Shop), { ...options, runs: 5, skip: ['listen', 'recount'] });
  expect(tally.sell.accepted).toBeGreaterThan(0);
});

test('exercise fails if an invariant that uses old is left waiting', async () => {
  const Seller = protocol('Seller', ({ invar, method }) => [
    invar((self) => self.stock <= old(self).stock),
    method('sell'),
  ]);
  const Shop = shopClass(true);
  retrofit(Shop, Seller);
  await expect(exercise(Seller, { ...options, make: () => listening(new Shop()) })).rejects.toThrow(
    /uses old\(\) was left unchecked[\s\S]*pending/,
  );
});

test('a loop in a #private method keeps no invariant waiting, in its own calls or in others', async () => {
  class Shop extends shopClass(false) {
    #done;
    get done() {
      return this.#done;
    }
    start(orders) {
      this.#done = this.#serve(orders);
    }
    async #serve(orders) {
      for await (const _ of orders) this.sell();
      await never;
    }
  }
  retrofit(Shop, ({ invar }) => invar(hasStock));
  const [idle, busy] = [new Shop(), new Shop()];
  idle.start([]);
  idle.sell();
  expect(thrownBy(() => idle.sell()).code).toBe('INVARIANT');
  busy.start([1, 2]);
  await expect(busy.done).rejects.toMatchObject({ code: 'INVARIANT', member: 'sell' });
});
