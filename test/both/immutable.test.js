import { runInNewContext } from 'node:vm';
import { attr, clone, contract, edit, method } from 'class-contract';
import fc from 'fast-check';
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

const Store = contract('Store', ({ attr, ctor, method }) => {
  attr('data').immutable().readable();
  attr('log', []).immutable().readable();
  ctor().impl((self, data) => (self.data = data));
  method('edit').impl((self, recipe) => edit(self, (draft) => recipe(draft, (data) => (self.data = data))));
});

/** What `data` becomes by `change`, which gets its draft and the original. */
function edited(data, change) {
  const store = new Store(data);
  store.edit((draft) => change(draft.data, data));
  return store.data;
}

/** The code with which `recipe` is refused. The store must be left as it was. */
function refusalOf(data, recipe) {
  const store = new Store(data);
  const { log } = store;
  const error = thrownBy(() =>
    store.edit((draft, assign) => {
      draft.log.push('begun');
      recipe(draft, assign, store);
    }),
  );
  expect([error.name, store.data === data, store.log === log]).toEqual(['UsageError', true, true]);
  return error.code;
}

describe('a change to an attribute during a recipe', () => {
  const inner = (store) => store.edit((draft) => draft.data.m++);

  test.each([
    ['a nested edit after the draft is changed', (draft, _, store) => [draft.data.n++, inner(store)]],
    ['a nested edit before the draft is read', (draft, _, store) => [inner(store), draft.data.n++]],
    ['an assignment through self', (draft, assign) => [draft.data.n++, assign({ n: 7 })]],
  ])('is refused: %s', (_, recipe) => expect(refusalOf({ n: 0, m: 0 }, recipe)).toBe('EDIT_CONFLICT'));

  test('is kept where the draft leaves that attribute alone', () => {
    const store = new Store({ m: 0 });
    store.edit((draft) => [draft.log.push('outer'), inner(store)]);
    expect([store.data, store.log]).toEqual([{ m: 1 }, ['outer']]);
  });
});

describe('a subclass of Map or Set', () => {
  class Stock extends Map {
    #restocks = 0;
    restock(item) {
      this.set(item, ++this.#restocks);
    }
  }
  class Tags extends Set {
    add(tag) {
      return super.add(tag.toLowerCase());
    }
  }

  test('keeps its class and its methods', () => {
    const { stock, tags } = edited({ stock: new Stock(), tags: new Tags() }, (draft) => {
      draft.stock.restock('ink');
      draft.tags.add('RED');
    });
    expect([stock.constructor, [...stock], tags.constructor, [...tags]]).toEqual([Stock, [['ink', 1]], Tags, ['red']]);
  });

  test('is put back when the recipe throws', () => {
    const store = new Store(new Tags(['a']));
    expect(() => store.edit((draft) => draft.data.add('b').add(null))).toThrow(TypeError);
    expect([...store.data]).toEqual(['a']);
  });
});

describe('the properties that survive an edit', () => {
  const range = () => ({
    from: 1,
    to: 4,
    get size() {
      return this.to - this.from;
    },
    set size(size) {
      this.to = this.from + size;
    },
  });

  test('a getter follows the draft and the result, and a setter writes to the draft', () => {
    const seen = [];
    const [after] = edited([range()], ([draft]) => {
      draft.from = 2;
      seen.push(draft.size);
      draft.size = 10;
    });
    expect([seen, after.to, Object.keys(after)]).toEqual([[2], 12, ['from', 'to', 'size']]);
    expect(Object.getOwnPropertyDescriptor(after, 'size').get).toBeTypeOf('function');
  });

  test('a getter that throws on the earlier value stops the edit', () => {
    const queue = {
      items: [],
      get first() {
        return this.items[0].name;
      },
    };
    const store = new Store(queue);
    expect(() => store.edit((draft) => draft.data.items.push({ name: 'a' }))).toThrow(TypeError);
    expect(store.data.items).toEqual([]);
  });

  test('a getter can be deleted', () => {
    expect(edited(range(), (draft) => delete draft.size)).toStrictEqual({ from: 1, to: 4 });
  });

  test('hidden and symbol keys stay as they were', () => {
    const key = Symbol('key');
    const after = edited(Object.defineProperty({ n: 0, [key]: 1 }, 'id', { value: 9 }), (draft) => draft.n++);
    expect([Object.keys(after), after.id, after[key]]).toEqual([['n'], 9, 1]);
  });

  test.each([
    [() => [], (draft) => draft.push(1)],
    [() => new Map(), (draft) => draft.set(1, 1)],
    [() => new Set(), (draft) => draft.add(1)],
  ])('a named property of %s stays, is frozen, and cannot be set', (make, change) => {
    const after = edited(Object.assign(make(), { unit: { name: 'kg' } }), change);
    expect([[...after].length, after.unit, Object.isFrozen(after.unit)]).toEqual([1, { name: 'kg' }, true]);
    expect(refusalOf(make(), (draft) => (draft.data.unit = 'g'))).toBe('CANNOT_EDIT');
  });

  test.each([
    (draft) => Object.defineProperty(draft.data, 'id', { value: 1 }),
    (draft) => Object.defineProperty(draft, 'data', { value: 1 }),
    (draft) => Object.setPrototypeOf(draft.data, null),
    (draft) => Object.freeze(draft.data),
  ])('%s is refused', (recipe) => expect(refusalOf({}, recipe)).toBe('CANNOT_EDIT'));
});

test('a drafted collection finds an object that was taken from outside the draft', () => {
  const item = { n: 1 };
  const data = { list: [{}, item, {}], set: new Set([item]), map: new Map([[item, 'found']]) };
  let answers;
  edited(data, ({ list, set, map }) => {
    answers = [list.indexOf(item), list.lastIndexOf(list[1]), list.includes(item, 2), set.has(item), map.get(list[1])];
  });
  expect(answers).toEqual([1, 1, false, true, 'found']);
});

test('under edit, an object that is held twice becomes two', () => {
  const item = { n: 0 };
  expect(edited({ first: item, list: [item] }, (draft) => draft.first.n++)).toEqual({ first: { n: 1 }, list: [item] });
});

test('an edit gives what the same steps give on mutable data, and leaves the earlier value alone', () => {
  const fresh = [(n) => n, (n) => ({ n }), (n) => [n, {}], (n) => new Map([[n, {}]]), (n) => new Set([{ n }, n, []])];
  const start = () => ({
    ...fresh.map((make) => make(1)),
    get count() {
      return Object.keys(this).length;
    },
  });
  const childrenOf = (node) => (node.values ? [...node.values()] : Object.values(node));
  const shown = (node) =>
    typeof node === 'object'
      ? [node.constructor.name, ...[...(node.entries?.() ?? Object.entries(node))].flat().map(shown)]
      : node;
  function apply(root, [path, removes, n]) {
    let node = root;
    for (const at of path) {
      const children = childrenOf(node).filter((child) => typeof child === 'object');
      node = children[at % children.length] ?? node;
    }
    const value = fresh[n](n);
    if (node instanceof Map) removes ? node.delete(n) : node.set(n, value);
    else if (node instanceof Set) removes ? node.delete([...node][n]) : node.add(value);
    else if (Array.isArray(node)) removes ? node.splice(n % 2, 1) : node.unshift(value);
    else if (removes) delete node[n];
    else node[n] = value;
  }
  const step = fc.tuple(fc.array(fc.nat(5), { maxLength: 3 }), fc.boolean(), fc.nat(4));
  const property = fc.property(fc.array(fc.array(step, { maxLength: 6 }), { maxLength: 3 }), (edits) => {
    const [store, model] = [new Store(start()), start()];
    for (const steps of edits) {
      const [earlier, expected] = [store.data, shown(model)];
      store.edit((draft) => steps.map((each) => apply(draft.data, each)));
      for (const each of steps) apply(model, each);
      expect([shown(store.data), shown(earlier)]).toEqual([shown(model), expected]);
    }
  });
  fc.assert(property, { seed: 19, numRuns: 150 });
});
