// Which queries `old` takes for read-only, and so runs on the live object with nothing saved. A wrong yes would change that object.
import { runInNewContext } from 'node:vm';
import { contract, func, old, retrofit } from 'class-contract';
import { wrap } from 'class-contract/aspect';
import { describe, expect, test } from 'vitest';
import { silencedWarnings } from '../support/helpers.js';

let copies = 0;
const noticing = new Proxy({}, { ownKeys: () => ++copies && [] });

/** Calls a function whose postcondition is `text`. The body throws, so all that happens is what precedes it. */
function prepare(holder, text) {
  const condition = new Function('old', `return (holder, a) => ${text}`)(old);
  const stop = new Error('stop');
  const stopping = func(
    () => {
      throw stop;
    },
    ({ post }) => post(condition),
  );
  expect(() => stopping(holder, 0)).toThrow(stop);
}

/** One that is `copied` has the state saved for it. One that `loops`, perhaps without end, has so only behind a guard. */
function verdictOf(holder, key) {
  if (!('mark' in holder)) holder.mark = noticing;
  const isCopied = (guard) => {
    copies = 0;
    prepare(holder, `${guard} old(holder).${key}(a)`);
    return copies > 0;
  };
  return isCopied('') ? 'copied' : isCopied('a > 0 ||') ? 'loops' : 'live';
}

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
  ['live', 'return this.n + this.size + this.map.size'],
  ['live', 'return this.lru.has(a) && this.items.at(-1) > Math.max(a, 0)'],
  ['live', 'const { map } = this; const alias = map; return alias.get(a)'],
  ['live', 'let n = 0; n++; a = 2; return n + a'],
  ['live', 'const made = []; made.push(1); made[1] = 2; return made'],
  ['live', 'if (!a) throw new RangeError("a"); return this.none?.anything()'],
  ['live', 'return this.name.trim().toUpperCase()'],
  ['live', 'return this.items.includes(a)'],
  ['live', 'let sum = 0; for (const n of this.items) sum += n; return sum'],
  ['live', 'return [...this.map.values()].filter(Boolean).reduce((x, y) => x + y, 0)'],
  ['live', 'return this.items.slice().sort((x, y) => x - y)'],
  ['live', 'let sum = 0; for (let at = this.items.length - 1; at >= 0; at--) sum += this.items[at]; return sum'],
  ['loops', 'return a > 0 ? this.query(a - 1) : 0'],
  ['loops', 'let at = 0; while (at < a) at++; return at'],
  ['loops', 'for (let at = 0; at < a; at++);'],
  ['loops', 'for (let at = 0; at < this.items.length; at++) at += a'],
  ['copied', 'return this.n++'],
  ['copied', 'return delete this.n'],
  ['copied', '[this.n] = [2]'],
  ['copied', 'for (this.n of [1]);'],
  ['copied', 'outside = 1'],
  ['copied', 'a.n = 1'],
  ['copied', 'return this.lru.get(a)'],
  ['copied', 'return this.lazy'],
  ['copied', 'const { lazy } = this'],
  ['copied', 'return this.items.sort()[0]'],
  ['copied', 'const list = this.items; list.length = 0'],
  ['copied', 'this.items.forEach(() => this.n++)'],
  ['copied', '{ let n; } n = 1'],
  ['copied', 'return helper(this)'],
  ['copied', 'return a()'],
  ['copied', 'return this.items.every(a)'],
  ['copied', 'return this.items.map((item) => item.touch())'],
  ['copied', 'return this[a]'],
  ['copied', 'return this.items[a]()'],
  ['copied', 'return [...this.feed]'],
  ['copied', 'const [first] = this.feed'],
  ['copied', 'return Array.from(this.feed)'],
  ['copied', 'return this.feed.next()'],
  ['copied', 'let list = []; list = this.items; return list.reverse()'],
  ['copied', 'const made = [this.items]; made[0].length = 0'],
  ['copied', 'this.items.at(0).n = 1'],
  ['copied', 'const Math = a; return Math.abs(1)'],
  ['copied', 'return Math.random()'],
  ['copied', 'return Object.assign(this, a)'],
  ['copied', 'return this.items.push.call(this.items, 1)'],
  ['copied', 'return () => this.n'],
  ['copied', 'return new this.lru.constructor()'],
  ['copied', 'var x = y.a, y = x.a; return x.at(0)'],
])('%s: %s', (expected, body) => expect(verdictOf(stateWith(new Function('a', body)), 'query')).toBe(expected));

describe.each([
  ['this realm', (code) => new Function(`return ${code}`)()],
  ['another realm', runInNewContext],
])('built-ins of %s', (_, evaluate) => {
  test.each([
    ['live', 'new Map()', 'get'],
    ['live', 'new Date()', 'getTime'],
    ['live', '[]', 'join'],
    ['copied', '[]', 'pop'],
    ['copied', 'new Date()', 'setTime'],
    ['copied', '[]', 'every'],
    ['copied', '({ at: [].shift.bind([]) })', 'at'],
    ['copied', '({ get: Reflect.set })', 'get'],
    ['copied', 'new (class extends Array {})()', 'slice'],
    ['copied', 'new (class extends Map { get(key) { this.last = key; } })()', 'get'],
  ])('%s: %s.%s', (expected, code, key) => expect(verdictOf(evaluate(code), key)).toBe(expected));
});

test('#private state hides what is called, but not what is evidently written', () => {
  const warnings = silencedWarnings();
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
  for (const key of ['count', 'has', 'touch']) prepare(hidden, `old(holder).${key}(a)`);
  const named = warnings.mock.calls.map(([text]) => /old\(holder\)\.(\w+)/.exec(text)[1]);
  expect(new Set(named)).toEqual(new Set(['touch']));
});

test('contract classes and checking wrappers are seen through, and advice is not', () => {
  const Store = contract(({ attr, method }) => {
    attr('lru', Lru);
    attr('mark', () => noticing).readable();
    attr('limits', [1]).static();
    method('limit')
      .static()
      .impl((self) => self.limits.at(0));
    method('has').impl((self, key) => self.lru.has(key) && self.limit() > 0);
    method('get').impl(({ lru }, key) => lru.get(key));
  });
  const store = new Store();
  const verdicts = () => [verdictOf(store, 'has'), verdictOf(store, 'get')];
  expect(verdicts()).toEqual(['live', 'copied']);
  const checks = retrofit(Lru, ({ invar }) => invar(() => true));
  expect(verdicts()).toEqual(['live', 'copied']);
  for (const { prototype } of [Lru, Store]) {
    const advice = wrap(prototype, 'has', { before() {} });
    expect(verdictOf(store, 'has')).toBe('copied');
    advice.undo();
  }
  checks.undo();
});
