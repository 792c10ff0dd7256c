import { compileFunction } from 'node:vm';
import { capture, contract, func, old, only, outer, retrofit, value } from 'class-contract';
import { transformSync } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { describe, expect, test } from 'vitest';
import { Secretive } from '../support/data.js';
import { switched, thrownBy } from '../support/helpers.js';

const rowsOf = (action, label) =>
  thrownBy(action)
    .message.split('\n')
    .filter((line) => line.startsWith(`  ${label} `))
    .map((line) => line.slice(13).replace(/ {3}\(.*\)$/, ''));

let runs;

/** `add(n, other)` pushes `n`, under one clause. */
function tillWith(condition, statement = 'post') {
  runs = 0;
  const Till = contract('Till', ({ attr, getter, method }) => {
    attr('items', [1, 2]);
    attr('reads', 0);
    attr('config', { most: 1 });
    getter('size').impl((self) => self.items.length);
    getter('counted').impl((self) => ++self.reads);
    getter('broken').impl(() => null.x);
    method('total').impl((self) => self.items.reduce((sum, item) => sum + item, 0));
    method('at').impl((self, index) => self.items[index]);
    method('take').impl((self) => self.items.pop());
    method('noisy').impl(() => noise());
    method('later').impl(async () => noise());
    method('add')
      [statement](condition)
      .impl((self, n) => {
        self.config.most++;
        return { length: self.items.push(n) };
      });
  });
  return new Till();
}
const noise = () => ++runs;

describe('a report shows', () => {
  test.each([
    [(self, n) => self.total() === old(self).total() - n, 'self.total() = 8, n = 5, old(self).total() = 3'],
    [(self) => self.size === old(self).size, 'self.size = 3, old(self).size = 2'],
    [(self, n) => self.at(n - 4) === value(self).length, 'self.at(n - 4) = 2, n = 5, value().length = 3'],
    [(self, n) => self.items.includes(-n), 'self.items = [1, 2, 5], self.items.includes(-n) = false, n = 5'],
    [(self) => old(self).items.at(-1) === 0, 'old(self).items.at(-1) = 2'],
    [(self) => old(self).items.every((item) => item > self.size), 'self.size = 3, old(self).items = [1, 2]'],
    [({ size, config: { most } }, ...all) => size + most < all[0], 'size = 3, most = 2, all[0] = 5'],
    [(self, n) => n > 0 && self.size !== 0 && self.total() < n, 'n = 5, self.size = 3, self.total() = 8'],
    [(_, n, step = 2) => n < step, 'n = 5, step = 2'],
    [(self, n) => [0].every((n) => n > self.size) && n, 'self.size = 3, n = 5'],
    [
      (self) => {
        const growth = self.size - old(self).size;
        return growth > 1;
      },
      'self.size = 3, growth = 1, old(self).size = 2',
    ],
    [
      capture(
        (self) => self.size,
        (before, self, n) => self.size === before + n,
      ),
      'self.size = 3, before = 2, n = 5',
    ],
  ])('the values of condition %#', (condition, expected) => {
    expect(rowsOf(() => tillWith(condition).add(5), 'values')).toEqual([expected]);
  });

  test('queries of an object with #private state, now and before', () => {
    class Bag {
      #items = [];
      count() {
        return this.#items.length;
      }
      add() {}
    }
    retrofit(Bag, ({ invar, method }) => {
      invar((self) => self.count() >= 0);
      method('add').post((self) => self.count() > old(self).count());
    });
    expect(rowsOf(() => new Bag().add(), 'values')).toEqual(['self.count() = 0, old(self).count() = 0']);
  });

  test("an invariant's query, which is not checked again", () => {
    class Gauge {
      n = 1;
      level() {
        return this.n;
      }
      drop() {
        this.n = -1;
      }
    }
    retrofit(Gauge, ({ invar }) => invar((self) => self.level() > 0));
    expect(rowsOf(() => new Gauge().drop(), 'values')).toEqual(['self.level() = -1']);
  });

  test("an attribute's new value", () => {
    const Box = contract(({ attr, method }) => {
      attr('n', 1).post(() => value() > 0);
      method('set').impl((self, n) => (self.n = n));
    });
    expect(rowsOf(() => new Box().set(-3), 'values')).toEqual(['value() = -3']);
  });
});

describe('a report leaves out', () => {
  test.each([
    [
      'what writes',
      (self, n) => n < 0 && self.take() && self.counted && self.items.pop() && self.reads,
      'n = 5, self.items = [1, 2], self.reads = 0',
    ],
    ['a loop behind a guard', (self, n) => n < 0 && self.total() > self.size, 'n = 5, self.size = 2'],
    ['what throws', (self, n) => n < 0 && self.broken && self.config.none.x, 'n = 5, self.config.none = undefined'],
    ['what would go on after it', (self, n) => n < 0 && self.later(), 'n = 5'],
  ])('%s', (_, condition, expected) => {
    expect(rowsOf(() => tillWith(condition, 'pre').add(5), 'values')).toEqual([expected]);
    expect(runs).toBe(0);
  });

  test("an iterator's steps", () => {
    const feed = [1].values();
    thrownBy(() => tillWith((_, n, source) => n < 0 && source.next().done, 'pre').add(5, feed));
    expect([...feed]).toEqual([1]);
  });

  test('a second run of what is named twice, and with values: false the first too', () => {
    const condition = (self, n) => n < 0 && self.noisy() + self.noisy();
    expect(rowsOf(() => tillWith(condition).add(5), 'values')).toEqual(['n = 5, self.noisy() = 1']);
    expect(runs).toBe(1);
    const till = tillWith(condition);
    switched(till.constructor, { values: false });
    expect([rowsOf(() => till.add(5), 'values'), runs]).toEqual([[], 0]);
  });
});

describe('a hint', () => {
  test.each([
    [
      (self) => self.config === old(self).config,
      /^self\.config and old\(self\)\.config are one object, but the call changed/,
    ],
    [(self) => Object.is(old(self).config, self.config), /are one object/],
    [(self, _, other) => other === self, /^other is the handle of self.*outer\(self\)$/],
    [(self, _, __, list) => list.includes(self), /^list holds the handle of self/],
    [(_, __, ___, ____, held) => old(held) !== held, /^old\(held\) cannot be copied/],
  ])('explains comparison %#', (condition, hint) => {
    const till = tillWith(condition);
    expect(rowsOf(() => till.add(5, till, [till], new Secretive()), 'hint')).toEqual([expect.stringMatching(hint)]);
  });

  test.each([
    [(self) => self.items === old(self).config],
    [(self, _, other) => other === self],
    [(self, _, other) => other === outer(self)],
    [(_, __, ___, missing) => missing],
  ])('is not given where the cause is another, %#', (condition) => {
    expect(rowsOf(() => tillWith(condition).add(5, tillWith(condition)), 'hint')).toEqual([]);
  });

  test("names the body's default for an argument that was left out", () => {
    const hintsOf = (block, ...args) => rowsOf(() => func((_, size = 10) => size, block)(...args), 'hint');
    const positive = ({ pre }) => pre((_, size) => size > 0);
    expect(hintsOf(positive, 1)).toEqual([
      expect.stringMatching(/^argument 2 was left out.*\(size = 10\).*same default$/),
    ]);
    expect(hintsOf(({ takes }) => takes(Number, Number), 1)).toEqual([expect.stringMatching(/size = 10.*maybe\(\)$/)]);
    expect(hintsOf(positive, 1, 0)).toEqual([]);
    expect(hintsOf(({ pre }) => pre((first, _) => first > 1), 1)).toEqual([]);
    const Pager = contract(({ method }) =>
      method('page')
        .pre((_, size) => size > 0)
        .impl((_, size = 10) => size),
    );
    expect(rowsOf(() => new Pager().page(), 'hint')).toEqual([expect.stringMatching(/^argument 1 was left out/)]);
  });

  test('says that a thenable was not waited for, and does not start it', () => {
    runs = 0;
    // biome-ignore lint/suspicious/noThenProperty: a thenable is what is tested
    const query = () => ({ then: noise });
    for (const block of [({ post }) => post(() => value() > 0), ({ returns }) => returns(Number)]) {
      expect(rowsOf(func(query, block), 'hint')).toEqual([expect.stringContaining('not waited for')]);
    }
    expect(runs).toBe(0);
  });
});

describe('the text of a clause', () => {
  const textOf = (condition) => thrownBy(() => tillWith(condition, 'pre').add(0)).condition;
  const compilers = {
    'as it is': (code) => code,
    'as tsx leaves it': (code) => transformSync(code, { minifyWhitespace: true, keepNames: true }).code,
    'under coverage': (code) =>
      createInstrumenter({ coverageGlobalScope: 'globalThis', coverageGlobalScopeFunc: false }).instrumentSync(
        code,
        'condition.js',
      ),
  };

  describe.each(Object.entries(compilers))('%s', (_, compile) => {
    test.each([
      'n > 0 && (n < 9 || !self.items?.[n]) && typeof n === "string"',
      'n ? -n + +n * (2 - n) : self.missing ?? undefined',
      // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
      '[...self.items, { n, [n]: /a  b/ }].includes(`a  ${n + 1}`)',
      '{ const [a, b = 1] = self.items; for (const c of [a, b]) { if (c > n) { return false; } } return true; }',
    ])('%s', (text) => {
      const compiled = compileFunction(`${compile(`var condition = (self, n) => ${text};`)}; return condition`)();
      expect(textOf(compiled)).toBe(text);
    });
  });

  test('of a method, however it is named', () => {
    class Holder {
      static #limit = 1;
      static #check(_, n) {
        return n > Holder.#limit;
      }
      conditions = [Holder.#check];
    }
    const { [`a${1}`]: computed, inherited } = {
      [`a${1}`](_, n) {
        return n > 2;
      },
      inherited(_, n) {
        return super.constructor === n;
      },
    };
    expect([...new Holder().conditions, computed, inherited, Number.isNaN].map(textOf)).toEqual([
      'n > Holder.#limit',
      'n > 2',
      'super.constructor === n',
      'isNaN',
    ]);
  });

  test('of capture', () => {
    const condition = capture(
      (self) => self.size,
      (before, self) => self.size < before,
    );
    expect(thrownBy(() => tillWith(condition).add(5)).condition).toBe(
      'capture(self.size, (before) => self.size < before)',
    );
  });

  test('of only, with what changed', () => {
    const till = tillWith(only('items', 'reads'));
    const rows = () => ['condition', 'problem', 'values'].flatMap((label) => rowsOf(() => till.add(5), label));
    expect(rows()).toEqual([
      "only('items', 'reads')",
      'the call changed self.config.most',
      'self.config.most = 4, old(self).config.most = 3',
    ]);
    switched(till.constructor, { values: false });
    expect(rows()).toEqual(["only('items', 'reads')", 'the call changed self.config']);
  });

  test('of raises, with how it was broken', () => {
    const rowsFor = (n, error) => {
      const run = func(
        () => {
          if (error) throw error;
        },
        ({ raises }) => raises(RangeError, (n) => n < 0),
      );
      return ['condition', 'problem'].flatMap((label) => rowsOf(() => run(n), label));
    };
    expect(rowsFor(-1)).toEqual(['raises(RangeError, n < 0)', 'the call returned, though it had to throw']);
    expect(rowsFor(1, new RangeError('r'))[1]).toBe(
      'the call threw RangeError: r, though the condition for that did not hold',
    );
    expect(rowsFor(1, new TypeError('t'))[1]).toBe('the call threw TypeError: t, and may throw only RangeError');
  });
});

test('an iterator is not shown, since it would look empty', () => {
  const total = func(
    () => {},
    ({ pre }) => pre((prices) => [...prices.values()].length === 0),
  );
  expect(rowsOf(() => total(new Map([[1, 2]])), 'values')).toEqual(['prices = Map { 1 => 2 }']);
});
