import { runInNewContext } from 'node:vm';
import { attr, clone, contract, edit, method } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/data.js';
import { thrownBy } from '../support/helpers.js';

const Journal = contract('Journal', () => {
  attr('entries', [{ tags: [] }])
    .immutable()
    .readable();
  attr('index', new Map()).immutable().readable();
  attr('seen', new Set()).immutable().readable();
  attr('total', 0).immutable().static().readable();
  attr('scratch', []);
  method('edit').impl((self, recipe) => edit(self, recipe));
  method('put').impl((self, entries) => void (self.entries = entries));
});

test('what is put there is frozen deeply, and read without a copy', () => {
  const journal = new Journal();
  const entries = [{ tags: ['a'], more: new Map([[1, {}]]) }];
  journal.put(entries);
  expect(journal.entries).toBe(entries);
  expect(clone(journal).entries).toBe(entries);
  for (const change of [
    () => entries[0].tags.push('b'),
    () => entries[0].more.clear(),
    () => journal.seen.add(1),
    () => (entries[0].more.get(1).x = 1),
  ]) {
    expect(change).toThrow(TypeError);
  }
});

test('edit changes several attributes in one step, and shares what it leaves', () => {
  const journal = new Journal();
  const [first] = journal.entries;
  journal.edit((draft) => {
    draft.entries.push({ tags: ['new'] });
    draft.index.set('k', [1]);
    draft.seen.add(2);
    draft.total += 5;
  });
  expect([journal.entries.length, journal.index.get('k'), journal.seen.has(2), Journal.total]).toEqual([
    2,
    [1],
    true,
    5,
  ]);
  expect(journal.entries[0]).toBe(first);
  expect(Object.isFrozen(journal.entries[1].tags)).toBe(true);
});

test.each([
  ['throws', (draft) => draft.entries.pop() && null.x, undefined],
  ['is async', async (draft) => draft.entries.pop(), 'ASYNC_RECIPE'],
  ['returns a promise', (draft) => Promise.resolve(draft.entries.pop()), 'ASYNC_RECIPE'],
  ['reads an ordinary attribute', (draft) => draft.entries.pop() && draft.scratch, 'NOT_IMMUTABLE'],
  ['writes an unknown one', (draft) => draft.entries.pop() && (draft.entires = []), 'NOT_IMMUTABLE'],
])('nothing changes when the recipe %s', (_, recipe, code) => {
  const journal = new Journal();
  expect(thrownBy(() => journal.edit(recipe)).code).toBe(code);
  expect(journal.entries).toHaveLength(1);
});

test('a Date cannot be frozen, so it is copied on the way out; an instance comes out as it is', () => {
  const journal = new Journal();
  journal.put([{ when: new Date(1) }]);
  journal.entries[0].when.setTime(2);
  expect(journal.entries[0].when.getTime()).toBe(1);
  const instances = [new (class Money {})()];
  journal.put(instances);
  expect(journal.entries).toBe(instances);
  expect(Object.isFrozen(instances[0])).toBe(false);
});

describe('edit never commits a draft', () => {
  const Holder = contract(({ attr, ctor }) => [attr('held'), ctor().impl((self, held) => (self.held = held))]);

  test.each([
    ['a frozen object', (part) => Object.freeze({ part })],
    ['an instance', (part) => new Point(part)],
    ['plain data in an instance', (part) => new Point([new Set([{ part }])])],
    ['a Map key', (part) => new Map([[part, 1]])],
    ["an Error's cause", (part) => new Error('', { cause: part })],
    ['a contract object', (part) => new Holder(part)],
  ])('left in %s', (_, wrap) => {
    const journal = new Journal();
    const { entries } = journal;
    for (const partOf of [(draft) => draft.entries[0], (draft) => draft.index, (draft) => draft.seen]) {
      const error = thrownBy(() => journal.edit((draft) => draft.entries.push(wrap(partOf(draft)))));
      expect([error.code, error.message]).toEqual(['STRAY_DRAFT', expect.stringMatching(/^Journal\.entries: /)]);
      expect(journal.entries).toBe(entries);
    }
    journal.edit((draft) => draft.entries.push(wrap(entries[0])));
    expect(journal.entries).toHaveLength(2);
  });

  test('assigned to an ordinary attribute', () => {
    const List = contract('List', () => {
      attr('items', [{}]).immutable().readable();
      attr('chosen', 'none').readable();
      method('take').impl((self) => edit(self, (draft) => (self.chosen = [draft.items.pop()])));
    });
    const list = new List();
    expect(() => list.take()).toThrow(/^List\.chosen: /);
    expect([list.items, list.chosen]).toEqual([[{}], 'none']);
  });

  test('in plain data, it is swapped for its result', () => {
    const journal = new Journal();
    journal.edit((draft) => {
      draft.index.set('first', { of: [draft.entries[0]] });
      draft.entries[0].tags.push('new');
    });
    expect(journal.index.get('first').of[0]).toBe(journal.entries[0]);
    expect(journal.entries[0].tags).toEqual(['new']);
  });
});

test('the Maps and Sets of another realm can be edited', () => {
  const journal = new Journal();
  journal.put(runInNewContext('[new Map(), new Set()]'));
  const before = journal.entries;
  journal.edit(({ entries: [map, set] }) => [map.set(1, 2), set.add(3)]);
  expect([before, journal.entries].map((pair) => pair.map((each) => [...each]))).toEqual([
    [[], []],
    [[[1, 2]], [3]],
  ]);
});
