// A copy shares objects with the present state: those that are unchanged, and those that cannot be copied.
import { contract, func, old, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

describe('a method that writes, called through old, leaves the live object alone', () => {
  class Pile {
    items = [{ id: 1 }, { id: 2 }, { id: 3 }];
    take() {
      return this.items.pop();
    }
    reversed() {
      return this.items.reverse();
    }
    takeAndFail() {
      this.items.pop();
      throw new RangeError('taken');
    }
    top() {
      return this.items.at(-1);
    }
  }
  const idsOf = ({ items }) => items.map(({ id }) => id);

  test('on a contract object', () => {
    const Stack = contract(({ attr, method }) => {
      attr('items', [1, 2, 3]).readable();
      method('take').impl((self) => self.items.pop());
      method('top')
        .post((self) => value() === old(self).take())
        .impl((self) => self.items.at(-1));
    });
    const stack = new Stack();
    expect([stack.top(), stack.top(), stack.top(), stack.items]).toEqual([3, 3, 3, [1, 2, 3]]);
  });

  test('on an ordinary object, and its result keeps its identity', () => {
    class Checked extends Pile {}
    retrofit(Checked, ({ method }) => method('top').post((self) => value() === old(self).take()));
    const pile = new Checked();
    expect([pile.top().id, pile.top().id, idsOf(pile)]).toEqual([3, 3, [1, 2, 3]]);
  });

  test.each([
    [(box) => old(box).pile.take() === box.pile.top(), true],
    [(box) => old(box).pile.take().id === 2, false],
    [(box) => old(box).pile.reversed()[0].id === 3, true],
    [(box) => old(box).pile.takeAndFail(), false],
  ])('on a part: %s', (condition, holds) => {
    const warn = silencedWarnings();
    const box = { pile: new Pile() };
    const look = func(
      () => {},
      ({ post }) => post(condition),
    );
    for (let call = 0; call < 3; call++) {
      if (holds) look(box);
      else expect(thrownBy(() => look(box)).code).toBe('POSTCONDITION');
    }
    expect([idsOf(box.pile), warn.mock.calls]).toEqual([[1, 2, 3], []]);
  });
});

describe('behind a guard, a query that goes through a collection gives the old answer', () => {
  class Hidden {
    #cents = 100;
    get cents() {
      return this.#cents;
    }
    set cents(cents) {
      this.#cents = cents;
    }
  }
  test.each([
    ['objects with #private state', () => [new Hidden(), new Hidden()]],
    ['the members of a Set', () => new Set([{ cents: 100 }, { cents: 100 }])],
  ])('over %s', (_, accounts) => {
    const Bank = contract(({ attr, method }) => {
      attr('accounts', accounts);
      method('total').impl((self) => [...self.accounts].reduce((sum, { cents }) => sum + cents, 0));
      method('deposit')
        .post((self, promised) => promised >= 0 && self.total() === old(self).total() + promised)
        .impl((self, _promised, paid) => ([...self.accounts][0].cents += paid));
    });
    const bank = new Bank();
    expect([bank.deposit(5, 5), bank.deposit(5, 5)]).toEqual([105, 110]);
    expect(thrownBy(() => bank.deposit(0, -5)).code).toBe('POSTCONDITION');
  });
});

test('a Proxy of a Map cannot be copied, so a query on it runs beforehand', () => {
  const bound = (map, key) => (typeof map[key] === 'function' ? (...args) => map[key](...args) : map[key]);
  const state = { hits: new Proxy(new Map(), { get: bound }) };
  const hit = func(
    ({ hits }, key, by) => void hits.set(key, (hits.get(key) ?? 0) + by),
    ({ post }) => post((state, key) => state.hits.get(key) === (old(state).hits.get(key) ?? 0) + 1),
  );
  const key = {};
  hit(state, key, 1);
  hit(state, key, 1);
  expect(thrownBy(() => hit(state, key, 2)).code).toBe('POSTCONDITION');
});

test('an old list has an argument that the call changed', () => {
  const remove = func(
    (tree) => void Object.assign(tree.children.pop(), { parent: null }),
    ({ post }) => post((tree, child) => old(tree).children.includes(child)),
  );
  const child = { parent: 'root' };
  remove({ children: [child] }, child);
  expect(thrownBy(() => remove({ children: [{}] }, child)).code).toBe('POSTCONDITION');
});
