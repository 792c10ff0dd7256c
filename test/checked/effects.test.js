// Which queries count as read-only. A wrong "no" would let `old` change the object, so the module is asked directly.
import { runInNewContext } from 'node:vm';
import { contract, retrofit } from 'class-contract';
import { wrap } from 'class-contract/aspect';
import { describe, expect, test } from 'vitest';
import { effectsOf } from '../../dist/old/effects.js';

const verdictOf = (holder, key, part) => {
  const { writes, loops } = effectsOf(holder, key, part);
  return writes === 'no' && loops ? 'loops' : writes;
};

class Lru {
  map = new Map();
  has(key) {
    return this.map.has(key);
  }
  get(key) {
    const item = this.map.get(key);
    this.map.delete(key);
    this.map.set(key, item);
    return item;
  }
}

const stateWith = (query) => ({
  n: 1,
  name: 'a',
  none: null,
  items: [3, 1],
  map: new Map(),
  lru: new Lru(),
  feed: [1].values(),
  get size() {
    return this.items.length;
  },
  get lazy() {
    return (this.cache ??= 1);
  },
  query,
});

test.each([
  ['no', 'return this.n + this.size + this.map.size'],
  ['no', 'return this.lru.has(a) && this.items.at(-1) > Math.max(a, 0)'],
  ['no', 'const { map } = this; const alias = map; return alias.get(a)'],
  ['no', 'let n = 0; n++; a = 2; return n + a'],
  ['no', 'const made = []; made.push(1); made[1] = 2; return made'],
  ['no', 'if (!a) throw new RangeError("a"); return this.none?.anything()'],
  ['no', 'return this.name.trim().toUpperCase()'],
  ['loops', 'return this.items.includes(a)'],
  ['loops', 'let sum = 0; for (const n of this.items) sum += n; return sum'],
  ['loops', 'return [...this.map.values()].filter(Boolean).reduce((x, y) => x + y, 0)'],
  ['loops', 'return this.items.slice().sort((x, y) => x - y)'],
  ['loops', 'return a > 0 ? this.query(a - 1) : 0'],
  ['yes', 'return this.n++'],
  ['yes', 'return delete this.n'],
  ['yes', '[this.n] = [2]'],
  ['yes', 'for (this.n of [1]);'],
  ['yes', 'outside = 1'],
  ['yes', 'a.n = 1'],
  ['yes', 'return this.lru.get(a)'],
  ['yes', 'return this.lazy'],
  ['yes', 'const { lazy } = this'],
  ['yes', 'return this.items.sort()[0]'],
  ['yes', 'const list = this.items; list.length = 0'],
  ['yes', 'this.items.forEach(() => this.n++)'],
  ['yes', '{ let n; } n = 1'],
  ['unknown', 'return helper(this)'],
  ['unknown', 'return a()'],
  ['unknown', 'return this.items.every(a)'],
  ['unknown', 'return this.items.map((item) => item.touch())'],
  ['unknown', 'return this[a]'],
  ['unknown', 'return this.items[a]()'],
  ['unknown', 'return [...this.feed]'],
  ['unknown', 'const [first] = this.feed'],
  ['unknown', 'return Array.from(this.feed)'],
  ['unknown', 'return this.feed.next()'],
  ['unknown', 'let list = []; list = this.items; return list.reverse()'],
  ['unknown', 'const made = [this.items]; made[0].length = 0'],
  ['unknown', 'this.items.at(0).n = 1'],
  ['unknown', 'const Math = a; return Math.abs(1)'],
  ['unknown', 'return Math.random()'],
  ['unknown', 'return Object.assign(this, a)'],
  ['unknown', 'return this.items.push.call(this.items, 1)'],
  ['unknown', 'return () => this.n'],
  ['unknown', 'return new this.lru.constructor()'],
  ['unknown', 'var x = y.a, y = x.a; return x.at(0)'],
])('%s: %s', (expected, body) => expect(verdictOf(stateWith(new Function('a', body)), 'query')).toBe(expected));

describe.each([
  ['this realm', (code) => new Function(`return ${code}`)()],
  ['another realm', runInNewContext],
])('built-ins of %s', (_, evaluate) => {
  test.each([
    ['no', 'new Map()', 'get'],
    ['no', 'new Date()', 'getTime'],
    ['no', 'new Uint8Array(1)', 'at'],
    ['loops', '[]', 'join'],
    ['yes', '[]', 'pop'],
    ['yes', 'new Date()', 'setTime'],
    ['unknown', '[]', 'every'],
    ['unknown', '[].values()', 'next'],
    ['unknown', '({ at: [].shift.bind([]) })', 'at'],
    ['unknown', '({ get: Reflect.set })', 'get'],
    ['unknown', 'new (class extends Array {})()', 'slice'],
    ['yes', 'new (class extends Map { get(key) { this.last = key; } })()', 'get'],
  ])('%s: %s.%s', (expected, code, key) => expect(verdictOf(evaluate(code), key)).toBe(expected));
});

test('a getter is judged, and not run', () => {
  const state = stateWith();
  expect([verdictOf(state, 'size', 'get'), verdictOf(state, 'lazy', 'get'), state.cache]).toEqual([
    'no',
    'yes',
    undefined,
  ]);
});

test('#private state hides what is called, but not what is evidently written', () => {
  const hidden = new (class {
    #items = [];
    count() {
      return this.#items.length;
    }
    has(item) {
      return this.#items.includes(item);
    }
    touch(item) {
      this.#items.push(item);
    }
  })();
  expect(['count', 'has', 'touch'].map((key) => verdictOf(hidden, key))).toEqual(['no', 'unknown', 'yes']);
});

test('contract classes and checking wrappers are seen through, and advice is not', () => {
  let inside;
  const Store = contract(({ attr, method }) => {
    attr('lru', Lru);
    attr('limits', [1]).static();
    method('limit')
      .static()
      .impl((self) => self.limits.at(0));
    method('has').impl((self, key) => self.lru.has(key) && self.limit() > 0);
    method('get').impl(({ lru }, key) => lru.get(key));
    method('show').impl((self) => void (inside = self));
  });
  const store = new Store();
  store.show();
  const verdicts = (holder) => [verdictOf(holder, 'has'), verdictOf(holder, 'get')];
  expect([verdicts(store), verdicts(inside), verdictOf(Store, 'limit')]).toEqual([['no', 'yes'], ['no', 'yes'], 'no']);

  const checks = retrofit(Lru, ({ invar }) => invar(() => true));
  expect(verdicts(store)).toEqual(['no', 'yes']);
  const advice = wrap(Lru.prototype, 'has', { before() {} });
  expect(verdictOf(store, 'has')).toBe('unknown');
  advice.undo();
  checks.undo();
  const outer = wrap(Store.prototype, 'has', { before() {} });
  expect([verdictOf(store, 'has'), verdictOf(inside, 'has')]).toEqual(['unknown', 'no']);
  outer.undo();
});
