import { contract, func, old } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/helpers.js';

/** `put(item)` stores its argument everywhere, so that the new value of each slip is that argument. */
const boxWith = (condition) =>
  new (contract('Box', ({ attr, method }) => {
    attr('last');
    attr('items', []);
    method('get').impl((self, at) => self.items[at]);
    method('put')
      .post(condition)
      .impl((self, item) => {
        self.last = item;
        self.items[0] = item;
      });
  }))();

const lastOf = (self) => self.last;

describe.each([7, { id: 7 }])('old of a part of the state is refused, though it equals the argument %o', (item) => {
  test.each([
    ['a path', (self) => old(self.last), 'write old(self).last'],
    ['an index', (self) => old(self.items[0]), 'write old(self).items[...]'],
    ['a query', (self) => old(self.get(0)), 'write old(self).get(...)'],
    ['a query with a fallback', (self, item) => old(self.get(0) ?? item), 'write old(self).get(...)'],
    ['a branch', (self, item) => old(item ? self.last : item), 'write old(self).last'],
    ['beside a right use', (self, item) => old(item) && old(self.items.at(-1)), 'write old(self).items.at(...)'],
    ["a helper's result", (self) => old(lastOf(self)), 'a whole argument'],
    ['a destructured parameter', ({ last }) => old(last), 'a whole argument'],
    [
      'a variable',
      (self) => {
        const first = self.items[0];
        return old(first);
      },
      'a whole argument',
    ],
    [
      'a destructured variable',
      (self) => {
        const { last } = self;
        return old(last);
      },
      'a whole argument',
    ],
  ])('%s', (_, condition, advice) => {
    const box = boxWith(condition);
    for (let call = 0; call < 2; call++) {
      const { code, message } = thrownBy(() => box.put(item));
      expect([code, message]).toEqual(['OLD_OF_VALUE', expect.stringContaining(advice)]);
    }
  });
});

test.each([
  ['an index', (list) => old(list[0]) === 0],
  ['a destructured parameter', ([first]) => old(first) === 0],
  ['a part of a rest argument', (...all) => old(all[0][0]) === 0],
])('old of a part of an argument is refused: %s', (_, condition) => {
  const replaceFirst = func(
    (list, item) => (list[0] = item),
    ({ post }) => post(condition),
  );
  expect(thrownBy(() => replaceFirst([0], 7)).code).toBe('OLD_OF_VALUE');
});

test('old of a default that outlives the call is refused, since it was not taken', () => {
  const shared = [];
  const append = func(
    (list = shared) => list.push(1),
    ({ post }) => post((list = shared) => list.length === old(list).length + 1),
  );
  expect(append([])).toBe(1);
  expect(thrownBy(append)).toMatchObject({ code: 'OLD_OF_VALUE', message: expect.stringContaining('default') });
});
