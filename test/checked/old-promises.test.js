// The three promises of `old`: it runs nothing unasked, it runs before the call, and it says where it may be inexact.
import { compileFunction } from 'node:vm';
import { capture, check, contract, equal, func, old, protocol, retrofit, value } from 'class-contract';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { runModule, silencedWarnings, thrownBy } from '../support/helpers.js';

/** Puts `condition` on the method `act(by)` of a subclass, and gives an object of that with the warnings so far. */
function under(Base, condition) {
  const warn = silencedWarnings();
  class Checked extends Base {}
  retrofit(Checked, ({ method }) => method('act').post(condition));
  return [new Checked(), () => warn.mock.calls.flat()];
}

const verdictOf = (object, ...args) => {
  try {
    object.act(...args);
    return 'passes';
  } catch (error) {
    return error.code;
  }
};
const verdictsOf = (object, ...steps) => steps.map((by) => verdictOf(object, by));
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));
const largest = (numbers) => numbers.sort((a, b) => b - a)[0];

class Purse {
  #cents = 0;
  #log = [1, 2];
  get cents() {
    return this.#cents;
  }
  act(by) {
    this.#cents += by;
  }
  balance() {
    return this.#cents;
  }
  takeLast() {
    return this.#log.pop();
  }
  stepsTo(end) {
    let steps = 0;
    while (this.#cents + steps !== end) steps++;
    return steps;
  }
  costOf(order) {
    return order.count + this.#cents;
  }
  get logged() {
    return this.#log.length;
  }
}

describe('it runs nothing that the condition did not ask for', () => {
  class Tickets {
    #issued = 0;
    act() {}
    get next() {
      return ++this.#issued;
    }
    issue() {
      return ++this.#issued;
    }
  }
  const spare = () => new Tickets();
  const ok = () => new Tickets();

  test.each([
    ['no getter for a helper', (self) => spare(self)],
    ['no getter on what a helper gives', (self) => spare(self).next === 1],
    ['no query on it', (self) => spare(self).issue() === 1],
    ['nor where the helper has a minified name', (self) => ok(self).next === ok(self).issue()],
  ])('%s', (_, condition) => {
    const [tickets, warnings] = under(Tickets, condition);
    expect([...verdictsOf(tickets, 0, 0, 0), tickets.next, warnings()]).toEqual(['passes', 'passes', 'passes', 1, []]);
  });

  test('a getter that writes waits until a helper has asked for it', () => {
    const isFirst = (self) => old(self).next === 1;
    const [tickets, warnings] = under(Tickets, (self) => isFirst(self));
    expect(verdictsOf(tickets, 0, 0, 0)).toEqual(['passes', 'passes', 'POSTCONDITION']);
    expect(warnings()).toEqual(saying('old(self).next, which was not taken'));
  });

  test('a loop on hidden state is not run behind its guard', () => {
    const [purse, warnings] = under(Purse, (self, by) => by < 0 || old(self).stepsTo(by) === -1);
    expect([verdictOf(purse, -1), warnings()]).toEqual(['passes', []]);
    expect([verdictOf(purse, 5), warnings()]).toEqual([
      'passes',
      saying('not judged when it asks for old(self).stepsTo'),
    ]);
  });

  test('nor is a query that empties hidden state run at all', () => {
    const [purse, warnings] = under(Purse, (self) => old(self).takeLast() === 2);
    expect([...verdictsOf(purse, 1, 1), purse.logged]).toEqual(['passes', 'passes', 2]);
    expect(warnings()).toEqual(saying('takes something out of hidden state'));
  });
});

describe('an old expression runs before the call', () => {
  const outside = { cents: 0 };
  class Till {
    cents = 0;
    purse = new Purse();
    notes = [1, 3, 2];
    clerks = new Set([{ cents: 0 }]);
    arrow = () => this.cents;
    constructor() {
      this.bound = this.bound.bind(this);
    }
    bound() {
      return this.cents;
    }
    held() {
      return this.purse.balance();
    }
    get heldCents() {
      return this.purse.cents;
    }
    shared() {
      return outside.cents;
    }
    carried() {
      return [...this.clerks][0].cents;
    }
    highest() {
      return largest(this.notes);
    }
    act(by) {
      for (const holder of [this, outside, ...this.clerks]) holder.cents += by;
      this.purse.act(by);
    }
  }
  const QUERIES = ['arrow()', 'bound()', 'held()', 'heldCents', 'shared()', 'carried()'];
  const grewBy1 = (query) => compileFunction(`return (self) => self.${query} === old(self).${query} + 1`, ['old'])(old);

  test.each(QUERIES)('%s', (query) => {
    const [till, warnings] = under(Till, grewBy1(query));
    expect([...verdictsOf(till, 0, 1, 0), warnings()]).toEqual(['POSTCONDITION', 'passes', 'POSTCONDITION', []]);
  });

  test.each(QUERIES)('%s, which a helper asks, after one call that is not judged', (query) => {
    const grew = grewBy1(query);
    const [till, warnings] = under(Till, (self) => grew(self));
    expect(verdictsOf(till, 1, 1, 0, 1)).toEqual(['passes', 'passes', 'POSTCONDITION', 'passes']);
    expect(warnings()).toEqual(saying('not judged this time'));
  });

  test("so does a helper's query on #private state, with an argument of the call", () => {
    const reaches = (self, by) => old(self).stepsTo(by) === by;
    const [purse, warnings] = under(Purse, (self, by) => by === 0 || reaches(self, by));
    expect([...verdictsOf(purse, 1, 2), warnings()]).toEqual(['passes', 'passes', saying('this time', 'when it asks')]);
    const grew = (self) => self.balance() > old(self).balance();
    const [other] = under(Purse, (self) => grew(self));
    expect(verdictsOf(other, 1, 1, 0)).toEqual(['passes', 'passes', 'POSTCONDITION']);
  });

  test('a bound function that a helper only compares is the very one', () => {
    const isKept = (self) => self.arrow === old(self).arrow;
    for (const condition of [(self) => isKept(self), (self) => old(self).arrow === self.arrow]) {
      const [till, warnings] = under(Till, condition);
      expect([...verdictsOf(till, 1, 1), warnings()]).toEqual(['passes', 'passes', []]);
    }
  });

  test.each([
    ['before the call', (self) => old(self).highest() === 3],
    ['after it', (self, by) => by === 0 || old(self).highest() === 3],
  ])('what a query changes is put back, %s', (_, condition) => {
    const [till] = under(Till, condition);
    expect([...verdictsOf(till, 1, 0, 1), till.notes]).toEqual(['passes', 'passes', 'passes', [1, 3, 2]]);
  });

  test('so is what it changes in a part that the condition gets whole', () => {
    const look = func(
      () => {},
      ({ post }) => post((till) => old(till).highest() === 3 && old(till) === till),
    );
    const till = { notes: [1, 3, 2], highest: Till.prototype.highest };
    look(till);
    expect(till.notes).toEqual([1, 3, 2]);
  });

  test('a closure that a helper makes for a query reads the copy', () => {
    const readerOf = (source) => () => source.cents;
    class Reading extends Till {
      purse = null;
      clerks = [];
      reader() {
        return readerOf(this);
      }
      act(by) {
        this.cents += by;
      }
    }
    const [till] = under(Reading, (self) => old(self).reader()() === self.cents - 1);
    expect(verdictsOf(till, 1, 1, 0)).toEqual(['passes', 'passes', 'POSTCONDITION']);
  });

  describe('where an answer may be inexact, it says so once', () => {
    test.each([
      [(self) => [1].every(() => old(self).highest(self.purse) === 3), 'reads state that was not copied'],
      [(self) => old(self).arrow(() => 1) >= 0, 'old(self).arrow(...) may be inexact: it runs after the call'],
      [(self) => old(self).shared(() => 1) >= 0, 'reads state that was not copied'],
      [(self) => old(self).carried(() => 1) >= 0, 'a Set member or a Map key that the call changed'],
      [(self) => [old(self).purse].every(({ cents }) => cents >= 0), 'old(self).purse may be inexact'],
      [(self) => [...old(self).clerks].every((one) => self.clerks.has(one) && one.cents >= 0), 'a Set member'],
      [(self) => equal(old(self).clerks, self.clerks), 'a Set member'],
    ])('%s', (condition, words) => {
      const [till, warnings] = under(Till, condition);
      verdictsOf(till, 1, 1);
      expect(warnings()).toEqual(saying(words));
    });

    test.each([
      [(self) => old(self).purse === self.purse],
      [(self) => [...old(self).clerks].every((one) => self.clerks.has(one))],
      [(self) => [...old(self).clerks].every(({ cents }) => cents === self.cents - 1)],
      [(self) => old(self).notes.every((note) => note > 0)],
    ])('and not of %s', (condition) => {
      const [till, warnings] = under(Till, condition);
      expect([...verdictsOf(till, 1, 1), warnings()]).toEqual(['passes', 'passes', []]);
    });

    test('a method of an element that asks an object with hidden state', () => {
      const audit = func(
        (tills) => tills[0].act(1),
        ({ post }) => post((tills) => old(tills).every((till) => till.held() >= 0)),
      );
      const warn = silencedWarnings();
      audit([new Till()]);
      expect(warn.mock.calls.flat()).toEqual(saying('old(tills) may be inexact'));
    });

    test('a helper that sums a Set gets its members as they were', () => {
      const centsOf = (clerks) => [...clerks].reduce((sum, { cents }) => sum + cents, 0);
      const [till] = under(Till, (self) => centsOf(self.clerks) === centsOf(old(self).clerks) + 1);
      expect(verdictsOf(till, 1, 0)).toEqual(['passes', 'POSTCONDITION']);
    });

    test('an argument that the call changes, of a query that had to run before it', () => {
      class Shop extends Purse {
        act(order) {
          order.count += order.more;
        }
      }
      const [shop, warnings] = under(Shop, (self, order) => old(self).costOf(order) > 0);
      shop.act({ count: 1, more: 0 });
      expect(warnings()).toEqual([]);
      shop.act({ count: 1, more: 1 });
      expect(warnings()).toEqual(saying('an argument that the call then changed'));
    });

    test('capture() is the mend', () => {
      const taken = capture(
        (self) => self.arrow(() => 1),
        (before, self) => self.cents === before + 1,
      );
      const [till, warnings] = under(Till, taken);
      expect([...verdictsOf(till, 1, 0), warnings()]).toEqual(['passes', 'POSTCONDITION', []]);
    });
  });
});

describe('a condition that has never called old soon stops copying', () => {
  const isSmall = (n) => n < 1e9;
  function counting(condition, body) {
    const copies = { count: 0 };
    const mark = new Proxy({}, { ownKeys: () => ++copies.count && [] });
    const Table = contract(({ attr, method }) => {
      attr('rows', () => [mark, ...Array.from({ length: 9000 }, (_, id) => ({ id }))]);
      attr('n', 0);
      method('act').post(condition).impl(body);
    });
    check(Table, { action() {} });
    const table = new Table();
    copies.count = 0;
    const callsThatCopy = (count) => {
      const results = [];
      let copying = 0;
      for (let call = 0; call < count; call++) {
        const before = copies.count;
        try {
          results.push(table.act());
        } catch {
          // The body's own error is beside the point.
        }
        if (copies.count > before) copying++;
      }
      return Promise.all(results).then(() => copying);
    };
    return callsThatCopy;
  }

  test.each([
    ['overlap', (self) => isSmall(self.n), async () => {}],
    ['fail', (self) => !isSmall(self.n), () => {}],
    ['throw', (self) => isSmall(self.n), () => JSON.parse('')],
  ])('though its calls %s', async (_, condition, body) => expect(await counting(condition, body)(20)).toBeLessThan(8));

  test('and is judged if it calls old after all', async () => {
    const warn = silencedWarnings();
    const grew = (self) => self.n > old(self).n;
    const Table = contract(({ attr, method }) => {
      attr('rows', () => Array.from({ length: 9000 }, (_, id) => ({ id })));
      attr('n', 0);
      method('add')
        .post((self) => grew(self))
        .impl((self, by) => (self.n += by.toFixed(0).length - 1));
    });
    const table = new Table();
    for (let call = 0; call < 8; call++) thrownBy(() => table.add());
    table.add(1);
    expect([thrownBy(() => table.add(1)).code, warn.mock.calls.length]).toEqual(['POSTCONDITION', 1]);
  });
});

test('a value with hidden state is asked again when its argument has changed', () => {
  class Length {
    #mm;
    constructor(mm) {
      this.#mm = mm;
    }
    plus(mm) {
      return new Length(this.#mm + mm);
    }
    isBelow(other) {
      return this.#mm < other.#mm;
    }
  }
  class Rope {
    length = new Length(0);
    act(by) {
      this.length = this.length.plus(by);
    }
  }
  const [rope, warnings] = under(Rope, (self) => old(self).length.isBelow(self.length));
  expect([...verdictsOf(rope, 1, -1, 0), warnings()]).toEqual(['passes', 'POSTCONDITION', 'POSTCONDITION', []]);
});

test('peer(old(other), Class) is read as peer(old(other)) is', () => {
  const warn = silencedWarnings();
  const Tank = contract(({ attr, method, peer }) => {
    attr('level', 5);
    method('drain')
      .post((_, other) => value() === peer(old(other), Tank).level)
      .impl((_, other, error) => peer(other, Tank).level-- + error);
  });
  const [one, other] = [new Tank(), new Tank()];
  expect([one.drain(other, 0), thrownBy(() => one.drain(other, 1)).code]).toEqual([5, 'POSTCONDITION']);
  expect(warn).not.toHaveBeenCalled();
});

test('old(self).#field is warned of before the call fails', () => {
  const warn = silencedWarnings();
  class Gauge {
    #level = 0;
    raise() {
      expect(warn.mock.calls.flat()).toEqual(saying('old(self).#level will throw'));
      this.#level++;
    }
    static {
      retrofit(Gauge, ({ method }) => method('raise').post((self) => self.#level > old(self).#level));
    }
  }
  expect(thrownBy(() => new Gauge().raise()).code).toBe('OLD_NEEDS_PRIVATE_STATE');
});

test("text that an engine gives as [bytecode] is unknown, and the condition's first call is judged", () => {
  const { stdout, stderr } = runModule(`
    const { toString } = Function.prototype;
    Function.prototype.toString = function () {
      const text = toString.call(this);
      return text.includes('[native ' + 'code]') ? text : 'function (a0) { [bytecode] }';
    };
    const { func, old } = await import('class-contract');
    const grow = func((list) => list, ({ post }) => post((list) => list.length > old(list).length));
    try { grow([]); } catch (error) { console.log(error.code); }`);
  expect([stdout, stderr]).toEqual(['POSTCONDITION\n', '']);
});

test.each([
  ['esbuild', (source) => transformSync(source, { target: 'es2020' }).code],
  ['tsc', (source) => ts.transpileModule(source, { compilerOptions: { target: 'es2020' } }).outputText],
])('a #private field that %s has compiled prints as it was written', (_, compile) => {
  const source = `class Line {
    #queue = [];
    leave() {}
    static { retrofit(this, ({ method }) => method('leave').pre((self) => self.#queue.length > 0)); }
  }`;
  const Line = compileFunction(`${compile(source)}; return Line`, ['retrofit'])(retrofit);
  expect(thrownBy(() => new Line().leave()).condition).toBe('self.#queue.length > 0');
});

test('right code that looks like a mistake gives no warning', () => {
  class Shelf {
    #books = ['a', 'b'];
    get books() {
      return this.#books.slice();
    }
    pick(options = {}) {
      options.from ??= 0;
      return this.#books[options.from];
    }
    act() {}
  }
  const [shelf, warnings] = under(Shelf, (self, stream) => {
    const { books } = self;
    books.length = 0;
    return old(self).pick() === 'a' && stream.write;
  });
  shelf.act(process.stdout);
  const Lock = contract(({ attr, method }) => {
    attr('holder', 'a');
    method('locked')
      .private()
      .impl((self, action) => action(self));
    method('who').impl((self) => self.locked(({ holder }) => holder));
  });
  expect([new Lock().who(), warnings()]).toEqual(['a', []]);
});

describe('a query on hidden state runs before the call with', () => {
  const ADMIN = 'admin';
  class Hidden {
    #names = new Set();
    has(name) {
      return this.#names.has(name);
    }
    act(user) {
      this.#names.add(user.name);
    }
  }
  const inClosure = (condition) => {
    const names = new Set();
    const object = { has: (name) => names.has(name), act: (user) => void names.add(user.name) };
    retrofit(
      object,
      protocol('Names', ({ method }) => method('act').post(condition)),
    );
    return object;
  };
  const admin = { name: ADMIN };

  test.each([
    ['a destructured parameter', (self, { name }) => !old(self).has(name)],
    ['a method of a string', (self, user) => !old(self).has(user.name.trim().toLowerCase())],
    ['a template', (self, user) => !old(self).has(`a${user.name.slice(1)}`)],
    [
      'a variable',
      (self, user) => {
        const key = user.name;
        return !old(self).has(key);
      },
    ],
  ])('%s', (_, condition) => {
    const [hidden, warnings] = under(Hidden, condition);
    for (const object of [hidden, inClosure(condition)]) {
      expect(verdictsOf(object, admin, admin)).toEqual(['passes', 'POSTCONDITION']);
    }
    expect(warnings()).toEqual([]);
  });

  test('a constant, once a call has shown its value', () => {
    const condition = (self) => !old(self).has(ADMIN);
    const [hidden, warnings] = under(Hidden, condition);
    for (const object of [hidden, inClosure(condition)]) {
      expect(verdictsOf(object, { name: 'guest' }, admin, admin)).toEqual(['passes', 'passes', 'POSTCONDITION']);
    }
    expect(warnings()).toEqual(saying('not judged this time', 'not judged this time'));
  });

  test('and where it cannot, each report says that the answer may be inexact', () => {
    silencedWarnings();
    const nameOf = (user) => user.name;
    const object = inClosure((self, user) => !old(self).has(nameOf(user)));
    for (const name of ['a', 'b']) {
      expect(thrownBy(() => object.act({ name })).message).toMatch(/hint +old\(self\)\.has\(\.\.\.\) may be inexact/);
    }
  });
});
