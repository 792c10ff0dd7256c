// Contracts for three classes from npm. `from` and `to` mark the source in which bugs are planted; `unused`
// matches lines, and `skipped` whole functions, of features that the contract leaves out.
import fc from 'fast-check';
import { z } from 'zod';
import { equal, maybe, old, rest, value } from '../../dist/index.js';

const Item = z.int();
const Index = z.int32();
const Count = z.int32().min(1);

const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

const itemsOf = ({ _list: list, _head: head, _tail: tail }) =>
  Array.from({ length: (tail - head + list.length) % list.length }, (_, at) => list[(head + at) % list.length]);

/** Whether the call did to the queue, and returned, what `operation` does to an array. */
function actsAs(before, after, result, operation) {
  const items = itemsOf(before);
  return equal(result, operation(items)) && equal(itemsOf(after), items);
}

const denque = {
  file: 'denque/index.js',
  from: 'Denque.prototype.peekAt =',
  to: 'Denque.prototype._shrinkArray =',
  unused: /_capacity\b|10000/,
  // As published, `remove` reads past the end of its ring and loses items. That would count as finding any bug.
  mend: (source) => source.replace('this._list[i++]', 'this._list[i++ & this._capacityMask]'),
  options: { ctor: [fc.option(fc.array(fc.nat(99)), { nil: undefined, freq: 2 })] },
  contract({ method, invar }) {
    const like = (chain, operation) =>
      chain.post((self, ...args) => actsAs(old(self), self, value(), (items) => operation(items, ...args)));
    const holds = (self, at) => at >= 0 && at < itemsOf(self).length;
    invar((self) => self._capacityMask === self._list.length - 1);
    like(method('size'), (items) => items.length);
    like(method('isEmpty'), (items) => items.length === 0);
    like(method('toArray'), (items) => [...items]);
    for (const name of ['peek', 'peekFront']) like(method(name), (items) => items[0]);
    like(method('peekBack'), (items) => items.at(-1));
    for (const name of ['peekAt', 'get']) like(method(name).takes(Index), (items, at) => items.at(at));
    for (const name of ['push', 'unshift']) like(method(name).takes(Item), (items, item) => items[name](item));
    for (const name of ['pop', 'shift']) like(method(name), (items) => items[name]());
    like(method('clear'), (items) => void items.splice(0));
    like(method('removeOne').takes(Index).pre(holds), (items, at) => items.splice(at, 1)[0]);
    like(method('remove').takes(Index, Count).pre(holds), (items, at, count) => items.splice(at, count));
    like(
      method('splice')
        .takes(Index, z.int32().min(0), Item, rest(Item))
        .pre((self, at, count) => at >= 0 && at + count <= itemsOf(self).length),
      (items, ...args) => items.splice(...args),
    );
  },
};

const heap = {
  file: 'mnemonist/heap.js',
  from: 'function siftDown(',
  to: 'Heap.prototype.inspect =',
  unused: /comparator \|\||typeof/,
  skipped: /function heapify\(.*?\n}|function nsmallest\(.*?\n}|function nlargest\(.*?\n}/gs,
  options: {},
  contract({ method, invar }) {
    /** `operation` gets the items in order, and may leave them in any. */
    const like = (chain, operation) =>
      chain.post((self, item) => {
        const items = sorted(old(self).items);
        return equal(value(), operation(items, item)) && equal(sorted(self.items), sorted(items));
      });
    invar((self) => self.size === self.items.length);
    invar((self) => self.items.every((item, at) => at === 0 || self.items[(at - 1) >> 1] <= item));
    like(method('push').takes(Item), (items, item) => items.push(item));
    like(method('peek'), (items) => items[0]);
    like(method('pop'), (items) => items.shift());
    like(
      method('replace')
        .takes(Item)
        .pre((self) => self.size > 0),
      (items, item) => items.splice(0, 1, item)[0],
    );
    like(method('pushpop').takes(Item), (items, item) => (items[0] < item ? items.splice(0, 1, item)[0] : item));
    like(method('consume'), (items) => items.splice(0));
    like(method('toArray'), (items) => [...items]);
    method('clear').post((self) => self.size === 0);
  },
};

const lookUp = (pairs, key) => new Map(pairs).get(key);
const without = (pairs, key) => pairs.filter(([each]) => each !== key);

/** Whether `key` has `item`, and of the others only the oldest are gone, and only to make room. */
function isStored(before, after, maxSize, key, item) {
  const [was, is] = [without(before, key), without(after, key)];
  const isKept = equal(is, was.slice(was.length - is.length)) && is.length >= Math.min(was.length, maxSize - 1);
  return isKept && lookUp(after, key) === item;
}

const quickLru = {
  file: 'quick-lru/index.js',
  from: '#peek(key, cache) {',
  to: 'forEach(callbackFunction',
  unused: /expir|maxAge|Evictions|deleted === false|surplus/i,
  // As published, `evict` can leave more than `maxSize` items in the older of the two maps, and `size` then exceeds
  // `maxSize`. That would count as finding any bug. The mend moves the surplus to the newer map.
  mend: (source) =>
    source.replace(
      /items\.slice\(evictCount\)\);.*?this\.#size = 0;/s,
      '$&\n[...this.#oldCache].slice(this.#maxSize).forEach(([key, surplus]) => ' +
        '{ this.#oldCache.delete(key); this.#cache.set(key, surplus); this.#size++; });',
    ),
  options: { ctor: [fc.record({ maxSize: fc.integer({ min: 1, max: 8 }) })] },
  /** Its state is private, so the contract speaks of this query. */
  prepare: (Class) =>
    Object.defineProperty(Class.prototype, 'pairs', {
      configurable: true,
      get() {
        return [...this.entriesAscending()];
      },
    }),
  contract({ method, invar }) {
    const clause = (chain, holds) =>
      chain.snapshot('pairs').post((self, ...args) => holds(old(self).pairs, self, value(), ...args));
    const like = (chain, resultOf, pairsOf = (pairs) => pairs) =>
      clause(
        chain,
        (pairs, self, result, given) => result === resultOf(pairs, given) && equal(self.pairs, pairsOf(pairs, given)),
      );
    const has = (pairs, key) => new Map(pairs).has(key);
    const nothing = () => undefined;
    invar((self) => self.size === Math.min(self.pairs.length, self.maxSize) && self.pairs.length < 2 * self.maxSize);
    invar((self) => new Map(self.pairs).size === self.pairs.length);
    invar((self) => equal([...self.entriesDescending()].reverse(), self.pairs));
    invar((self) => equal([...self].sort(), self.pairs.sort()));
    invar((self) =>
      equal(
        [...self.keys(), ...self.values()],
        [0, 1].flatMap((at) => [...self].map((pair) => pair[at])),
      ),
    );
    clause(
      method('set').takes(String, Item),
      (pairs, self, result, key, item) => result === self && isStored(pairs, self.pairs, self.maxSize, key, item),
    );
    clause(
      method('get').takes(String),
      (pairs, self, result, key) =>
        result === lookUp(pairs, key) &&
        (has(pairs, key) ? isStored(pairs, self.pairs, self.maxSize, key, result) : equal(self.pairs, pairs)),
    );
    like(method('peek').takes(String), lookUp);
    like(method('has').takes(String), has);
    like(method('delete').takes(String), has, without);
    like(method('clear'), nothing, () => []);
    like(method('resize').takes(Count), nothing, (pairs, size) => pairs.slice(-size)).post(
      (self, size) => self.maxSize === size,
    );
    like(method('evict').takes(maybe(Count)), nothing, (pairs, count = 1) =>
      pairs.slice(Math.min(count, Math.max(pairs.length - 1, 0))),
    );
    method('forEach').takes(Function);
  },
};

export const libraries = [denque, heap, quickLru];
