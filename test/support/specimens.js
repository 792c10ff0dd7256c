// Five classes, each with three one-line bugs that can be planted by name.
import { attr, contract, ctor, equal, getter, implies, invar, method, old, value } from 'class-contract';
import fc from 'fast-check';

const small = fc.integer({ min: 0, max: 20 });
const capacity = fc.integer({ min: 0, max: 5 });
const letter = fc.constantFrom('a', 'b', 'c', 'd');
const sum = (numbers) => [...numbers].reduce((total, each) => total + each, 0);
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

const ringBuffer = (bug) =>
  contract('RingBuffer', () => {
    attr('slots', []);
    attr('head', 0);
    attr('count', 0);
    invar((self) => self.count >= 0 && self.count <= self.slots.length);
    ctor()
      .pre((_, size) => size > 0)
      .impl((self, size) => (self.slots = new Array(size).fill(null)));
    method('toArray').impl((self) =>
      Array.from({ length: self.count }, (_, at) => self.slots[(self.head + at) % self.slots.length]),
    );
    method('write')
      .pre((self) => self.count < self.slots.length)
      .post((self, item) => equal(self.toArray(), [...old(self).toArray(), item]))
      .impl((self, item) => {
        const end = self.head + self.count++;
        self.slots[bug === 'write does not wrap' ? Math.min(end, self.slots.length - 1) : end % self.slots.length] =
          item;
      });
    method('read')
      .pre((self) => self.count > 0)
      .post((self) => equal([value(), ...self.toArray()], old(self).toArray()))
      .impl((self) => {
        const item = self.slots[self.head];
        self.head = bug === 'read does not wrap' ? self.head + 1 : (self.head + 1) % self.slots.length;
        self.count--;
        return item;
      });
    method('last')
      .pre((self) => self.count > 0)
      .post((self) => value() === self.toArray().at(-1))
      .impl(
        (self) => self.slots[((bug === 'last ignores the head' ? 0 : self.head) + self.count - 1) % self.slots.length],
      );
  });

const lruCache = (bug) =>
  contract('LruCache', () => {
    attr('entries', Map);
    attr('limit', 0);
    invar((self) => self.entries.size <= self.limit);
    ctor()
      .pre((_, limit) => limit > 0)
      .impl((self, limit) => (self.limit = limit));
    getter('keys').impl((self) => [...self.entries.keys()]);
    method('get')
      .post((self, key) => value() === old(self).entries.get(key))
      .post((self, key) => implies(self.entries.has(key), self.keys.at(-1) === key))
      .impl((self, key) => {
        const item = self.entries.get(key);
        if (bug === 'a falsy value is not refreshed' ? item : self.entries.has(key))
          self.entries.delete(key) && self.entries.set(key, item);
        return item;
      });
    method('set')
      .post((self, key, item) => self.entries.get(key) === item)
      .post((self, key) => equal(self.keys, [...old(self).keys.filter((each) => each !== key), key].slice(-self.limit)))
      .impl((self, key, item) => {
        if (bug !== 'an update is not refreshed') self.entries.delete(key);
        self.entries.set(key, item);
        if (self.entries.size > self.limit) self.entries.delete(self.keys.at(bug === 'evicts the wrong key' ? -2 : 0));
      });
  });

const binaryHeap = (bug) =>
  contract('BinaryHeap', () => {
    attr('items', []);
    invar((self) => self.items.every((item, at) => at === 0 || self.items[(at - 1) >> 1] <= item));
    method('swap')
      .private()
      .impl(({ items }, a, b) => ([items[a], items[b]] = [items[b], items[a]]));
    method('push')
      .post((self, item) => equal(sorted(self.items), sorted([...old(self).items, item])))
      .impl((self, item) => {
        const parentOf = (at) => (bug === 'the wrong parent' ? at : at - 1) >> 1;
        for (let at = self.items.push(item) - 1; at > 0 && self.items[parentOf(at)] > item; at = parentOf(at))
          self.swap(at, parentOf(at));
      });
    method('pop')
      .pre((self) => self.items.length > 0)
      .post((self) => equal([value(), ...sorted(self.items)], sorted(old(self).items)))
      .impl((self) => {
        const { items } = self;
        self.swap(0, items.length - 1);
        const least = items.pop();
        for (
          let at = 0, child = 1;
          child < items.length - (bug === 'misses the last child' ? 1 : 0);
          at = child, child = 2 * at + 1
        ) {
          if (bug !== 'ignores the right child' && items[child + 1] < items[child]) child++;
          if (items[at] <= items[child]) break;
          self.swap(at, child);
        }
        return least;
      });
  });

const intervalSet = (bug) => {
  const points = Array.from({ length: 21 }, (_, point) => point);
  return contract('IntervalSet', () => {
    attr('spans', []);
    invar((self) => self.spans.every(([from, to], at) => from < to && (at === 0 || self.spans[at - 1][1] < from)));
    method('has').impl((self, point) => self.spans.some(([from, to]) => from <= point && point < to));
    method('add')
      .pre((_, from, to) => from < to)
      .post((self, from, to) =>
        points.every((point) => self.has(point) === (old(self).has(point) || (from <= point && point < to))),
      )
      .impl((self, from, to) => {
        const before = self.spans.filter((span) =>
          bug === 'touching spans stay apart' ? span[1] <= from : span[1] < from,
        );
        const after = self.spans.filter((span) => span[0] > to);
        const merged = self.spans.slice(before.length, self.spans.length - after.length).flat();
        self.spans = [
          ...before,
          [Math.min(from, ...merged), bug === 'a merge loses its end' ? to : Math.max(to, ...merged)],
          ...after,
        ];
      });
    method('remove')
      .pre((_, from, to) => from < to)
      .post((self, from, to) =>
        points.every((point) => self.has(point) === (old(self).has(point) && !(from <= point && point < to))),
      )
      .impl((self, from, to) => {
        const pieces = self.spans.flatMap(([start, end]) => [
          [start, Math.min(end, from)],
          [Math.max(start, to), end],
        ]);
        self.spans = pieces.filter(([start, end]) => (bug === 'keeps an empty span' ? start <= end : start < end));
      });
  });
};

const ledger = (bug) =>
  contract('Ledger', () => {
    attr('balances', Map);
    attr('deposited', 0);
    invar((self) => sum(self.balances.values()) === self.deposited);
    invar((self) => [...self.balances.values()].every((balance) => balance >= 0));
    method('balanceOf').impl((self, name) => self.balances.get(name) ?? 0);
    method('deposit')
      .pre((_, _name, amount) => amount > 0)
      .post((self, name, amount) => self.balanceOf(name) === old(self).balanceOf(name) + amount)
      .impl((self, name, amount) => {
        self.balances.set(name, (bug === 'a deposit overwrites' ? 0 : self.balanceOf(name)) + amount);
        self.deposited += amount;
      });
    method('transfer')
      .pre((self, from, _to, amount) => amount > 0 && amount <= self.balanceOf(from))
      .post((self, from, to, amount) => implies(from !== to, self.balanceOf(to) === old(self).balanceOf(to) + amount))
      .impl((self, from, to, amount) => {
        const stale = self.balanceOf(to);
        self.balances.set(from, self.balanceOf(from) - amount);
        self.balances.set(to, (bug === 'a transfer to itself makes money' ? stale : self.balanceOf(to)) + amount);
      });
    method('close').impl((self, from, to) => {
      const amount = self.balanceOf(from);
      if (from !== to && (amount > 0 || bug === 'closing an empty account breaks a precondition'))
        self.transfer(from, to, amount);
    });
  });

export const specimens = [
  [
    ringBuffer,
    { ctor: [capacity], args: { write: [small] } },
    ['write does not wrap', 'read does not wrap', 'last ignores the head'],
  ],
  [
    lruCache,
    { ctor: [capacity], args: { get: [letter], set: [letter, small] } },
    ['a falsy value is not refreshed', 'an update is not refreshed', 'evicts the wrong key'],
  ],
  [binaryHeap, { args: { push: [small] } }, ['the wrong parent', 'misses the last child', 'ignores the right child']],
  [
    intervalSet,
    { args: { has: [small], add: [small, small], remove: [small, small] } },
    ['touching spans stay apart', 'a merge loses its end', 'keeps an empty span'],
  ],
  [
    ledger,
    {
      args: {
        balanceOf: [letter],
        deposit: [letter, small],
        transfer: [letter, letter, small],
        close: [letter, letter],
      },
    },
    ['a deposit overwrites', 'a transfer to itself makes money', 'closing an empty account breaks a precondition'],
  ],
];

/** Breaks at its item number `depth`. One member adds an item, one takes one out, two empty it and four only look. */
export const shallowHeap = (depth) =>
  contract('Heap', () => {
    attr('items', []);
    invar((self) => self.items.length < depth);
    method('push').impl((self) => self.items.push(0));
    method('pop').impl((self) => self.items.pop());
    method('clear').impl((self) => void (self.items = []));
    method('drain').impl((self) => self.items.splice(0));
    method('first').impl((self) => self.items[0]);
    method('list').impl((self) => [...self.items]);
    getter('size').impl((self) => self.items.length);
    getter('isEmpty').impl((self) => self.items.length === 0);
  });
