import { contract, invariant, old, protocol, retrofit, value } from 'class-contract';
import { expect, test, vi } from 'vitest';
import { runModule, silencedWarnings, switched, thrownBy } from '../support/helpers.js';

const Bag = protocol('Bag', ({ method, invar }) => {
  invar((self) => self.count() <= 3);
  method('count');
  method('has');
  method('add')
    .pre((_, item) => item !== '')
    .post((self, item) => self.count() === old(self).count() + (old(self).has(item) ? 0 : 1));
});

function newBag(items = new Set()) {
  const bag = { count: () => items.size, has: (item) => items.has(item), add: (item) => void items.add(item) };
  retrofit(bag, Bag);
  return bag;
}

test("old asks a factory's closures before the call, and each object keeps its own state", () => {
  const warnings = silencedWarnings();
  const [one, other] = [newBag(), newBag()];
  for (const item of 'abab') one.add(item);
  other.add('a');
  expect([one.count(), other.count()]).toEqual([2, 1]);
  const forgetful = newBag(Object.assign(new Set(), { add() {} }));
  expect(thrownBy(() => forgetful.add('a')).message).toMatch(/^Bag\.add: postcondition failed/);
  expect(warnings).not.toHaveBeenCalled();
});

test('self is the object in a destructured call, and the body gets the this that it was called with', () => {
  const selves = [];
  const object = {
    who() {
      return this;
    },
  };
  retrofit(object, ({ method }) => method('who').pre((self) => selves.push(self)));
  const { who } = object;
  expect([who(), who.call(7)]).toEqual([undefined, 7]);
  expect(object.who()).toBe(object);
  expect(selves.map((self) => self === object)).toEqual([true, true, true]);
  const { add } = newBag();
  expect(thrownBy(() => [...'abcd'].forEach((item) => void add(item))).code).toBe('INVARIANT');
});

test('a copy or an heir is another object, unless it shares a closure; a Proxy is the same object', () => {
  const newTally = (step) => {
    const tally = {
      count: 0,
      bump() {
        this.count += step;
      },
    };
    retrofit(tally, ({ method }) => method('bump').post((self) => self.count === old(self).count + 1));
    return tally;
  };
  const tally = newTally(1);
  const others = [{ ...tally }, Object.create(tally)];
  for (const other of others) other.bump();
  expect([tally, ...others].map(({ count }) => count)).toEqual([0, 1, 1]);
  const wrong = newTally(2);
  expect(thrownBy(() => new Proxy(wrong, {}).bump()).code).toBe('POSTCONDITION');
  expect(Reflect.ownKeys(wrong)).toEqual(['count', 'bump']);
  expect(thrownBy(() => ({ ...newBag() }).add('')).code).toBe('PRECONDITION');
});

test('a function in a field can still be constructed, and its calls are checked', () => {
  function Token() {
    this.maker = new.target;
  }
  const mint = { Token };
  retrofit(mint, ({ method }) => method('Token').pre(() => false));
  const token = new mint.Token();
  expect([token instanceof mint.Token, token.maker]).toEqual([true, Token]);
  const { stack, code } = thrownBy(() => mint.Token());
  expect([code, stack.match(/^ +at .*/m)[0]]).toEqual(['PRECONDITION', expect.stringContaining('single-objects')]);
});

test('this at the end of a constructor: arrow fields are guarded, and other objects are not', () => {
  class Meter {
    level = 0;
    drop = () => void this.level--;
    dip = () => {
      this.drop();
      this.raise();
    };
    constructor(isGuarded) {
      if (isGuarded) retrofit(this, ({ invar }) => invar((self) => self.level >= 0));
    }
    raise() {
      this.level++;
    }
  }
  const meter = new Meter(true);
  meter.dip();
  expect(Object.keys(meter)).toEqual(['level', 'drop', 'dip']);
  expect(thrownBy(meter.drop).message).toMatch(/^Meter\.drop: invariant failed/);
  expect(() => new Meter(false).drop()).not.toThrow();
});

test('invariants are checked at once, and a refused object is left as it was', () => {
  const count = () => 4;
  const full = { count, has() {}, add() {} };
  expect(thrownBy(() => retrofit(full, Bag)).code).toBe('INVARIANT');
  expect(full.count).toBe(count);
  class Early {
    constructor() {
      retrofit(this, ({ invar }) => invar(() => false));
    }
  }
  expect(thrownBy(() => new Early()).code).toBe('INVARIANT');
});

test('a frozen object is refused', () => {
  expect(thrownBy(() => retrofit(Object.freeze({ count: () => 0, has() {}, add() {} }), Bag)).code).toBe(
    'CANNOT_PATCH',
  );
  expect(thrownBy(() => retrofit(Object.freeze({}), ({ invar }) => invar(() => true))).code).toBe('CANNOT_PATCH');
});

test('retrofits add up and are undone in any order, for a function that was handed out too', () => {
  const set = new Set();
  const first = retrofit(set, ({ method }) => method('add').pre((_, n) => n > 0));
  const second = retrofit(set, ({ method }) => method('add').pre((_, n) => n < 9));
  const add = set.add.bind(set);
  expect([0, 9].map((n) => thrownBy(() => add(n)).code)).toEqual(['PRECONDITION', 'PRECONDITION']);
  first.undo();
  add(0);
  expect(thrownBy(() => add(9)).code).toBe('PRECONDITION');
  second.undo();
  add(9);
  expect([[...set], Reflect.ownKeys(set)]).toEqual([[0, 9], []]);
});

test("the class's invariants stay in force, and reach an arrow field", () => {
  const Gauge = invariant((self) => self.level >= 0)(
    class Gauge {
      level = 0;
      leak = () => void this.level--;
      drain() {
        this.level--;
      }
    },
  );
  for (const name of ['drain', 'leak']) {
    const gauge = new Gauge();
    retrofit(gauge, ({ method }) => method('drain').post(() => true));
    expect(thrownBy(() => gauge[name]()).code).toBe('INVARIANT');
  }
});

test('objects of one protocol may differ in what is async, and in their parameters', async () => {
  const Source = protocol('Source', ({ method }) =>
    method('read')
      .takes(Number)
      .post(() => value() > 0),
  );
  const [direct, later] = [{ read: (offset) => offset }, { read: async (position) => position }];
  for (const source of [direct, later]) retrofit(source, Source);
  expect(thrownBy(() => direct.read('x')).message).toContain('offset');
  await expect(later.read('x')).rejects.toThrow('position');
  await expect(later.read(0)).rejects.toThrow('postcondition failed');
});

test('a contract object and a mock can be guarded', () => {
  const Liar = contract('Liar', ({ methods }) => methods({ count: () => 0, has: () => false, add() {} }));
  const mock = { count: vi.fn(() => 0), has: vi.fn(), add: vi.fn() };
  for (const bag of [new Liar(), mock]) {
    retrofit(bag, Bag);
    expect(thrownBy(() => bag.add('a')).code).toBe('POSTCONDITION');
  }
  expect(mock.add).toHaveBeenCalledWith('a');
});

test('a switch on a contract class reaches the clauses of one of its objects', () => {
  const Bell = contract('Bell', ({ methods }) => methods({ ring: () => 'rung' }));
  const bell = new Bell();
  retrofit(bell, ({ method }) => method('ring').pre(() => false));
  expect(thrownBy(() => bell.ring()).code).toBe('PRECONDITION');
  switched(Bell, { pre: false });
  expect(bell.ring()).toBe('rung');
});

test('a guarded object is collected, the first of its protocol included', () => {
  const { stdout, stderr } = runModule(`
    import { old, protocol, retrofit } from 'class-contract';
    const Ticker = protocol('Ticker', ({ method, invar }) => {
      invar((self) => self.read() >= 0);
      method('tick').post((self) => self.read() === old(self).read() + 1);
    });
    function use(calls) {
      const ticker = { ticks: 0, read: () => ticker.ticks, tick: () => void ticker.ticks++ };
      retrofit(ticker, Ticker);
      for (let call = 0; call < calls; call++) ticker.tick();
      return new WeakRef(ticker);
    }
    const held = [3, 0, 1, 3].map(use);
    await new Promise((done) => setTimeout(done));
    gc();
    console.log(held.filter((each) => each.deref()).length);`);
  expect([stdout, stderr]).toEqual(['0\n', '']);
});
