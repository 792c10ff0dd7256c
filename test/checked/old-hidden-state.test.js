// What `old` runs, and what it puts back, where a class has #private members or reads state outside its objects.
import { compileFunction } from 'node:vm';
import { contract, old, only, retrofit } from 'class-contract';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

/** Puts `condition` on the method `act` of a subclass, and gives an object of that with the warnings so far. */
function checked(Base, condition) {
  const warn = silencedWarnings();
  class Checked extends Base {}
  retrofit(Checked, ({ method }) => method('act').post(condition));
  return [new Checked(), () => warn.mock.calls.flat()];
}

const holdsFor = (object, ...args) =>
  args.map((arg) => {
    try {
      object.act(arg);
      return true;
    } catch (error) {
      return error.code === 'POSTCONDITION' ? false : error;
    }
  });

describe('the public fields of an object with hidden state', () => {
  class Line {
    waiting = ['ann', 'bob'];
    served = 0;
    #looks = 0;
    #isSorted = false;
    act(name) {
      this.waiting.push(name);
    }
    serve() {
      this.served++;
      return this.waiting.shift();
    }
    serveAndCount() {
      this.#looks = this.#looks + 1;
      return this.waiting.shift();
    }
    lastByName() {
      if (!this.#isSorted) this.waiting.sort().reverse();
      this.#isSorted = true;
      return this.waiting[0];
    }
  }

  test('are put back, with no warning', () => {
    const [line, warnings] = checked(Line, (self) => old(self).serve() === 'ann');
    expect(holdsFor(line, 'cy', 'di')).toEqual([true, true]);
    expect([line.waiting, line.served, warnings()]).toEqual([['ann', 'bob', 'cy', 'di'], 0, []]);
  });

  test('also where the object is held by another, or the query is guarded', () => {
    class Shop {
      line = new Line();
      act() {}
      serve() {
        return this.line.serve();
      }
    }
    const [shop] = checked(Shop, (self) => old(self).serve() === 'ann');
    const [line] = checked(Line, (self, name) => !name || old(self).serve() === 'bob');
    expect([...holdsFor(shop, 0, 0), ...holdsFor(line, 'cy', 'di')]).toEqual([true, true, true, false]);
    expect([shop.line.waiting.length, line.waiting.length]).toEqual([2, 4]);
  });

  test('lose nothing to a query that writes hidden state too', () => {
    const [line, warnings] = checked(Line, (self) => old(self).serveAndCount() === 'ann');
    expect([...holdsFor(line, 'cy'), line.waiting.length]).toEqual([true, 3]);
    expect(warnings()).toEqual([expect.stringContaining('may change hidden state')]);
  });

  test('stay in step with a hidden flag', () => {
    const [line] = checked(Line, (self) => old(self).lastByName() === 'bob');
    expect([...holdsFor(line, 'al'), line.lastByName()]).toEqual([true, 'bob']);
  });
});

describe('a guarded query on hidden state', () => {
  class Marks {
    #marks = [4, 2];
    #first = { next: { next: null } };
    act() {}
    all() {
      return this.#marks.slice();
    }
    get copy() {
      return [...this.#marks];
    }
    #fresh() {
      return Array.from(this.#marks);
    }
    lowest() {
      return this.all().sort()[0];
    }
    last() {
      return this.copy.pop();
    }
    reversed() {
      return this.#fresh().reverse()[0];
    }
    counted() {
      let count = 0;
      while (count < this.#marks.length) count += 1;
      return count;
    }
    linked() {
      let count = 0;
      for (let node = this.#first; node !== null; node = node.next) count++;
      return count;
    }
    depth(node = this.#first) {
      return node ? 1 + this.depth(node.next) : 0;
    }
  }

  test.each(['lowest', 'last', 'reversed'])('that changes only its own copy is always judged: %s', (query) => {
    const [marks, warnings] = checked(Marks, (self, name) => !name || old(self)[name]() !== 2);
    expect([...holdsFor(marks, query, query), marks.all(), warnings()]).toEqual([false, false, [4, 2], []]);
  });

  test.each(['counted', 'linked', 'depth'])('that works its way to an end is judged once asked for: %s', (query) => {
    const [marks] = checked(Marks, (self, name) => !name || old(self)[name]() !== 2);
    expect(holdsFor(marks, query, query, query)).toEqual([true, false, false]);
  });
});

describe.each([
  ['as written', {}],
  ['compiled', { target: 'es2020' }],
  ['compiled and minified', { target: 'es2020', minify: true }],
])('a getter over a #private field, %s', (_, options) => {
  const classOf = (members) => compileFunction(transformSync(`return class { act() {} ${members} }`, options).code)();
  const isAny = () => true;

  test.each([
    ['[1].values()', '[...this.#held][0]'],
    ['[1].values()', 'Array.from(this.#held)[0]'],
    ['[1].values()', '{ const [first] = this.#held; return first; }'],
    ['{ n: 0, get() { return ++this.n; } }', 'this.#held.get()'],
    ['{ n: 0, get id() { return ++this.n; } }', 'this.#held.id'],
    ['{ n: 0, get id() { return ++this.n; } }', '{ const held = this.#held; return held.id; }'],
  ])('does not run unasked on %s: %s', (held, body) => {
    const Class = classOf(`#held = ${held}; get first() ${body[0] === '{' ? body : `{ return ${body}; }`}`);
    const [object, warnings] = checked(Class, (self) => isAny(self));
    expect([...holdsFor(object, 0, 0), object.first, warnings()]).toEqual([true, true, 1, []]);
  });

  test.each([
    '#held = [1]; get first() { return this.#held.at(0); }',
    '#held; constructor() { this.#held = new Set([1]); } get first() { return [...this.#held][0]; }',
    '#held = { n: 1 }; get first() { return this.#held.n; }',
  ])('is taken from the first call in %s', (members) => {
    const hasMoved = (self) => old(self).first !== 1;
    const [object, warnings] = checked(classOf(members), (self) => hasMoved(self));
    expect([...holdsFor(object, 0), warnings()]).toEqual([false, []]);
  });
});

describe("a helper's query that reads state outside the object", () => {
  const hasRisen = (self) => self.level() > old(self).level();

  test('runs beforehand once it is known to read a static field', () => {
    class Gauge {
      static level = 0;
      act(by) {
        this.constructor.level += by;
      }
      level() {
        return this.constructor.level;
      }
    }
    const [gauge, warnings] = checked(Gauge, (self) => hasRisen(self));
    expect(holdsFor(gauge, 1, 1, 0)).toEqual([true, true, false]);
    expect(warnings()).toEqual([expect.stringContaining('not judged this time')]);
  });

  test('gets a hint if it reads an object with a capital', () => {
    const Tank = { level: 0 };
    class Gauge {
      act() {
        Tank.level++;
      }
      level() {
        return Tank.level;
      }
    }
    const [gauge] = checked(Gauge, (self) => hasRisen(self));
    expect(thrownBy(() => gauge.act()).message).toContain('changed a static field or an outer object');
  });
});

test('a query whose name is an argument runs before the call', () => {
  class Sums {
    #one = 0;
    act() {
      this.#one++;
    }
    single() {
      return this.#one;
    }
    double() {
      return this.#one * 2;
    }
  }
  const [sums, warnings] = checked(Sums, (self, name) => self[name]() === old(self)[name]() + 1);
  expect([...holdsFor(sums, 'single', 'double', 'single'), warnings()]).toEqual([true, false, true, []]);
});

test("only() hints at a cache that an inner call's condition filled", () => {
  const Lazy = contract(({ attr, getter, method }) => {
    attr('cache', null);
    getter('size').impl((self) => (self.cache ??= 1));
    method('inner')
      .pre((self) => self.size > 0)
      .impl(() => {});
    method('outer')
      .post(only())
      .impl((self) => self.inner());
  });
  expect(thrownBy(() => new Lazy().outer()).message).toContain('a condition of a method that the body calls');
});
