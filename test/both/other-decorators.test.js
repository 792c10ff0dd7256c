// Ours beside other people's decorators. Each program is compiled, and runs in this process.
import { compileFunction } from 'node:vm';
import 'reflect-metadata';
import { promisify } from 'node:util';
import * as library from 'class-contract';
import { timer, weave, wrap } from 'class-contract/aspect';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { isChecked, silencedWarnings, thrownBy } from '../support/helpers.js';

const { func, invariant, only, requires, retrofit, throws } = library;

/** What `source` returns. It sees the library's exports and `scope`. */
function evaluate(dialect, source, scope = {}, options = {}) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: dialect === 'experimental' } };
  const { code } = transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw, ...options });
  const names = { ...library, ...scope };
  return compileFunction(`'use strict';${code}`, Object.keys(names))(...Object.values(names));
}

function outcomeOf(action) {
  try {
    action();
    return 'passed';
  } catch (error) {
    return error.code ?? error.name;
  }
}

const refused = (code) => (isChecked ? code : 'passed');

/** A decorator, for either dialect, that puts `change(method)` in a method's place. */
const replacing = (change) => (target, _, descriptor) =>
  descriptor ? { ...descriptor, value: change(descriptor.value) } : change(target);

const parsesAndPrints = replacing(
  (method) =>
    function (text) {
      return String(method.call(this, Number(text)));
    },
);

const BINDERS = {
  experimental: {
    'keeps a value': (_, key, { value }) => ({
      configurable: true,
      get() {
        return Object.defineProperty(this, key, { value: value.bind(this), configurable: true })[key];
      },
    }),
    'keeps a getter': (_, key, { value }) => ({
      configurable: true,
      get() {
        const bound = value.bind(this);
        return Object.defineProperty(this, key, { get: () => bound, configurable: true })[key];
      },
      set() {},
    }),
  },
  standard: {
    'binds what it was given': (method, { name, addInitializer }) =>
      void addInitializer(function () {
        this[name] = method.bind(this);
      }),
    'binds what the object has': (_, { name, addInitializer }) =>
      void addInitializer(function () {
        this[name] = this[name].bind(this);
      }),
  },
};

describe.each(['standard', 'experimental'])('%s decorators', (dialect) => {
  test('each clause sees the call as it is where the clause stands, once', () => {
    const seen = [];
    const Meter = evaluate(
      dialect,
      `@invariant(() => true)
      class Meter {
        @requires((_, given) => seen.push(given)) @ensures(() => seen.push(value()))
        @parsesAndPrints
        @requires((_, given) => seen.push(given)) @ensures(() => seen.push(value()))
        both(n) { return n + 1; }
        @parsesAndPrints @requires((_, given) => seen.push(given)) below(n) { return n; }
      }
      return Meter;`,
      { seen, parsesAndPrints },
    );
    expect([new Meter().both('1'), new Meter().below('5')]).toEqual(['2', '5']);
    expect(seen).toEqual(isChecked ? ['1', 1, 2, '2', 5] : []);
  });

  test('a precondition below a wrapper still weakens an inherited one', () => {
    const Child = evaluate(
      dialect,
      `@invariant(() => true) class Parent { @requires((_, n) => n > 0) run(n) {} }
      class Child extends Parent { @parsesAndPrints @requires((_, n) => n === 0) run(n) {} }
      return Child;`,
      { parsesAndPrints },
    );
    expect([1, 0, -1].map((n) => outcomeOf(() => new Child().run(n)))).toEqual([
      'passed',
      'passed',
      refused('PRECONDITION'),
    ]);
  });

  test('a clause below a wrapper makes the steps of a generator inside code', () => {
    const Walker = evaluate(
      dialect,
      `@invariant((self) => self.at === 0)
      class Walker {
        at = 0;
        move(by) { return (this.at += by); }
        @passesOn @requires(() => true) *walk() { yield this.move(1) + this.move(-1); }
      }
      return Walker;`,
      {
        passesOn: replacing(
          (method) =>
            function () {
              return method.call(this);
            },
        ),
      },
    );
    expect([...new Walker().walk()]).toEqual([1]);
  });

  describe.each(Object.entries(BINDERS[dialect]))('with a binding decorator that %s', (_, bound) => {
    test.each(['OURS @bound', '@bound OURS'])('%s', (order) => {
      const seen = [];
      const ours = '@requires((_, n) => seen.push(n) && n > 0) @ensures((self) => value() === self.count)';
      const Stock = evaluate(
        dialect,
        `@invariant((self) => self.count >= 0)
        class Stock {
          count = 3;
          ${order.replace('OURS', ours)} take(n) { this.add(-9); return this.add(9 - n); }
          add(n) { return (this.count += n); }
        }
        return Stock;`,
        { bound, seen },
      );
      const [stock, other] = [new Stock(), new Stock()];
      const { take } = stock;
      expect([take(1), other.take(2), stock.take(1), take === stock.take]).toEqual([2, 1, 1, true]);
      expect(seen).toEqual(isChecked ? [1, 2, 1] : []);
      expect([outcomeOf(() => stock.take(0)), outcomeOf(() => take(5))]).toEqual([
        refused('PRECONDITION'),
        refused('INVARIANT'),
      ]);
    });
  });

  test('@throws lists what a method may throw', () => {
    const account = evaluate(
      dialect,
      `class Account {
        @throws(RangeError, (_, n) => n > 3) @throws(SyntaxError) take(n, error) { if (error) throw error; }
        @throws() close(error) { throw error; }
      }
      return new Account();`,
    );
    const calls = [
      [4, new RangeError()],
      [1, new SyntaxError()],
      [1],
      [4],
      [1, new RangeError()],
      [1, new TypeError()],
    ];
    expect([
      ...calls.map((args) => outcomeOf(() => account.take(...args))),
      outcomeOf(() => account.close(new URIError())),
    ]).toEqual([
      'RangeError',
      'SyntaxError',
      'passed',
      ...(isChecked ? Array(4).fill('POSTCONDITION') : ['passed', 'RangeError', 'TypeError', 'URIError']),
    ]);
  });

  test('a class with static private state stays itself, minified too', () => {
    const Ticket = evaluate(
      dialect,
      `@invariant((self) => self.id > 0)
      class Ticket { static #next = 1; id = Ticket.#next++; @requires(() => true) spoil() { this.id = 0; } }
      return Ticket;`,
      {},
      { minify: true },
    );
    expect([new Ticket().id, outcomeOf(() => new Ticket().spoil())]).toEqual([1, refused('INVARIANT')]);
  });
});

test('an experimental decorator reaches the half of an accessor that its condition is about', () => {
  const Dial = evaluate(
    'experimental',
    `class Dial {
      level = 0; reads = 0; writes = 0;
      @ensures(only()) get noisy() { return this.reads++; } set noisy(n) { this.level = n; }
      @ensures(only('level')) get counted() { return this.reads++; } set counted(n) { this.writes++; }
      @ensures(capture((self) => self.level, (before, self, n) => self.level === before + n))
      get step() { return 0; } set step(n) { this.level += 1; }
      @throws(RangeError, (_, n) => n < 0) get sign() { throw new TypeError(); } set sign(n) {}
      @throws(RangeError) get both() { throw new TypeError(); } set both(n) { throw new TypeError(); }
    }
    return Dial;`,
  );
  const halvesOf = (name) => [outcomeOf(() => new Dial()[name]), outcomeOf(() => (new Dial()[name] = -2))];
  const broken = refused('POSTCONDITION');
  expect(['noisy', 'counted', 'step', 'sign', 'both'].map(halvesOf)).toEqual([
    [broken, 'passed'],
    ['passed', broken],
    ['passed', broken],
    ['TypeError', broken],
    Array(2).fill(isChecked ? broken : 'TypeError'),
  ]);
});

test('a binding that cannot be checked is warned of, once', () => {
  const warnings = silencedWarnings();
  const locked = (_, key, { value }) => ({
    get() {
      return Object.defineProperty(this, key, { value: value.bind(this) })[key];
    },
  });
  const Door = evaluate('experimental', 'class Door { @requires(() => true) @locked open() {} } return Door;', {
    locked,
  });
  for (const door of [new Door(), new Door()]) expect(door.open).toBe(door.open);
  expect(warnings.mock.calls).toEqual(isChecked ? [[expect.stringMatching(/Door.open: .* must go below/)]] : []);
});

test('every wrapper carries the metadata of what it wraps', () => {
  const marked = () => {
    class Routes {
      find() {}
    }
    Reflect.defineMetadata('guard', 'admin', Routes.prototype.find);
    return Routes;
  };
  const patched = (patch, Routes = marked()) => patch(Routes) && Routes.prototype.find;
  const { find } = marked().prototype;
  const wrappers = [
    func(find, () => {}),
    wrap(find, timer()),
    patched((Routes) => weave(Routes, timer())),
    patched((Routes) => retrofit(Routes, ({ invar }) => invar(() => true))),
    Reflect.decorate([requires(() => true)], {}, 'find', { value: find }).value,
    invariant(() => true)(marked()).prototype.find,
  ];
  expect(wrappers.map((each) => Reflect.getOwnMetadata('guard', each))).toEqual(Array(6).fill('admin'));
});

test('a class with @invariant keeps its own metadata', () => {
  class Service {
    run() {}
  }
  Reflect.defineMetadata('tokens', ['url'], Service);
  Reflect.defineMetadata('route', '/', Service.prototype, 'run');
  const Class = invariant(() => true)(Service);
  expect([Reflect.getOwnMetadata('tokens', Class), Reflect.getOwnMetadata('route', Class.prototype, 'run')]).toEqual([
    ['url'],
    '/',
  ]);
});

test('an element stays itself', () => {
  class HTMLElement {}
  class Badge extends HTMLElement {}
  expect(invariant(() => true)(Badge)).toBe(Badge);
});

describe('a late invariant', () => {
  const stock = () =>
    class {
      set(count) {
        this.count = count;
      }
    };
  const isFilled = (self) => self.count >= 0;

  test('leaves the class itself, and starts at the first call that finds it true', () => {
    const Stock = stock();
    expect(invariant(isFilled, { late: true })(Stock)).toBe(Stock);
    const object = new Stock();
    expect([-1, 1, -1].map((count) => outcomeOf(() => object.set(count)))).toEqual([
      'passed',
      'passed',
      refused('INVARIANT'),
    ]);
  });

  test('reaches the methods of an undecorated subclass, from the first inherited call on', () => {
    class Sub extends invariant(isFilled, { late: true })(stock()) {
      dip() {
        this.set(-1);
        this.set(1);
      }
      spoil() {
        this.count = -1;
      }
    }
    const object = new Sub();
    object.set(1);
    expect([outcomeOf(() => object.dip()), outcomeOf(() => object.spoil())]).toEqual(['passed', refused('INVARIANT')]);
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('does not delay another one on its class (order %i, %i)', (...order) => {
    const classWith = (holds) => {
      const decorators = [invariant(isFilled, { late: true }), invariant(() => holds)];
      return Reflect.decorate(
        order.map((at) => decorators[at]),
        stock(),
      );
    };
    expect([true, false].map((holds) => outcomeOf(() => new (classWith(holds))()))).toEqual([
      'passed',
      refused('INVARIANT'),
    ]);
  });
});

test('a subclass that builds further is not blamed early, whatever its text looks like', () => {
  const Base = invariant((self) => self.size > 0)(class {});
  const Sub = evaluate(
    'standard',
    "return class extends Base { open() { return '{'; } size = 1; close() { return '}'; } };",
    { Base },
  );
  expect(new Sub().size).toBe(1);
});

test('where the stack cannot be asked, no object is blamed while it is being built', () => {
  const { captureStackTrace } = Error;
  Error.captureStackTrace = undefined;
  try {
    const Base = invariant((self) => self.size > 0)(
      class {
        resize(size) {
          this.size = size;
        }
      },
    );
    class Sub extends Base {
      constructor() {
        super();
        this.resize(1);
      }
    }
    expect([new Sub().size, outcomeOf(() => new Sub().resize(0))]).toEqual([1, refused('INVARIANT')]);
  } finally {
    Error.captureStackTrace = captureStackTrace;
  }
});

test('util.promisify does not go round preconditions, and keeps the form that a function brings', async () => {
  const loader = () => Object.assign((id, done) => done(null, id), { [promisify.custom]: async (id) => ({ id }) });
  const contracted = func(loader(), ({ takes, pre, returns }) => {
    takes(Number, Function);
    pre((id) => id > 0);
    returns((result) => result === undefined);
  });
  class Store {}
  Store.prototype.load = loader();
  retrofit(Store, ({ method }) => method('load').pre((self, id) => self instanceof Store && id > 0));
  for (const load of [promisify(contracted), promisify(Store.prototype.load).bind(new Store())]) {
    expect(await load(1)).toEqual({ id: 1 });
    expect(
      await load(0).then(
        () => 'passed',
        (error) => error.code,
      ),
    ).toBe(refused('PRECONDITION'));
  }
});

test.each([
  [() => throws(undefined), /needs one error class/],
  [() => throws(RangeError, TypeError), /needs one error class/],
  [() => requires(only()), /can only be a postcondition/],
  [() => requires(() => true, { late: true }), /unknown key "late"/],
  [() => func(Math.abs, ({ post }) => post(only())), /only\(\) does not fit this function/],
])('%s is refused', (action, message) => expect(thrownBy(action).message).toMatch(message));
