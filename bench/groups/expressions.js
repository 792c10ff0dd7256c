// Each run gives a new class a table that is already filled, so the first call is part of what is timed.
import { report, timesOf } from '../measure.js';
import { checked } from '../subjects/crowd.js';

const { contract, ensures, old } = checked;
const CALLS = 1000;

const tableOf = (length) => {
  const items = Array.from({ length }, (_, id) => ({ id }));
  return { items, map: new Map(items.map((item) => [item.id, item])) };
};

const CONDITIONS = {
  '.map.has(k)': (self, key) => old(self).map.has(key),
  '.map.get(k)': (self, key) => old(self).map.get(key) === self.map.get(key),
  '.items.at(-1)': (self) => old(self).items.at(-1) === self.items.at(-1),
  '.items[i]': (self, index) => old(self).items[index] === self.items[index],
  '.has(k)': (self, key) => old(self).has(key),
  '.count()': (self) => old(self).count() === self.count(),
};

const contractClass = (condition, listed) =>
  contract('Table', ({ attrs, ctor, method }) => {
    attrs({ items: null, map: null });
    ctor().impl((self, table) => Object.assign(self, table));
    method('has').impl((self, key) => self.map.has(key));
    method('count').impl((self) => self.items.length);
    const touch = method('touch')
      .post(condition)
      .impl(() => {});
    if (listed) touch.snapshot(listed);
  });

function decoratedClass(condition) {
  class Table {
    #table;
    constructor(table) {
      this.#table = table;
    }
    get items() {
      return this.#table.items;
    }
    get map() {
      return this.#table.map;
    }
    has(key) {
      return this.#table.map.has(key);
    }
    count() {
      return this.#table.items.length;
    }
    touch() {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Table.prototype, 'touch');
  Object.defineProperty(Table.prototype, 'touch', ensures(condition)(Table.prototype, 'touch', descriptor));
  return Table;
}

const touching = (makeClass, table) => () => {
  const object = new (makeClass())(table);
  for (let call = 0; call < CALLS; call++) object.touch(call % 10);
};

const [short, long] = [10, 100_000].map(tableOf);
for (const [kind, classOf] of [
  ['contract', contractClass],
  ['decorated', decoratedClass],
]) {
  for (const [text, condition] of Object.entries(CONDITIONS)) {
    const makeClass = () => classOf(condition);
    const time = await timesOf({ short: touching(makeClass, short), long: touching(makeClass, long) }, CALLS);
    report(`old(self)${text}, ${kind}: 100,000 entries / 10`, time.long, time.short, { ceiling: 2 });
  }
}

for (const [listed, condition] of [
  ['count', CONDITIONS['.count()']],
  ['items', (self) => old(self).items.length === self.items.length],
]) {
  const [without, withIt] = [undefined, listed].map((names) => touching(() => contractClass(condition, names), long));
  const time = await timesOf({ without, withIt }, CALLS);
  report(`snapshot('${listed}') / the same condition without it`, time.withIt, time.without);
}
