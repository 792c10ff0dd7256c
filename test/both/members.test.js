import { inspect } from 'node:util';
import {
  attr,
  attrs,
  contract,
  ctor,
  destroy,
  dtor,
  getter,
  impl,
  inherits,
  method,
  methods,
  setter,
} from 'class-contract';
import { describe, expect, test } from 'vitest';
import { runModule, thrownBy } from '../support/helpers.js';

describe('a contract block', () => {
  test('builds a real class from statements', () => {
    const Account = contract('Account', () => {
      attr('balance', 0).readable();
      ctor();
      impl((self, opening = 0) => {
        self.balance = opening;
      });
      method('withdraw');
      impl((self, amount) => (self.balance -= amount));
    });
    const account = new Account(100);
    expect(account.withdraw(30)).toBe(70);
    expect(account).toBeInstanceOf(Account);
    expect([Account.name, account.constructor, account.withdraw.name, account.withdraw.length]).toEqual([
      'Account',
      Account,
      'withdraw',
      1,
    ]);
    expect(Object.hasOwn(Account.prototype, 'withdraw')).toBe(true);
    expect(() => Account()).toThrow(TypeError);
  });

  test('is plain code: loops, helpers and nested contracts', () => {
    const constant = (name, result) => method(name).impl(() => result);
    const Outer = contract((kit) => {
      for (const name of ['a', 'b']) constant(name, name.toUpperCase());
      kit.method('inner');
      const Inner = contract('Inner', () => constant('c', 'C'));
      impl(() => new Inner());
    });
    const outer = new Outer();
    expect([Outer.name, outer.a(), outer.b(), outer.inner().c(), outer.c]).toEqual([
      'Anonymous',
      'A',
      'B',
      'C',
      undefined,
    ]);
  });

  test('declares accessors, symbols, and several members at once', () => {
    const Bag = contract('Bag', () => {
      attrs({ items: [1, 2], label: 'bag' });
      methods({ add: (self, item) => self.items.push(item) });
      getter('title').impl((self) => self.label);
      setter('title').impl((self, title) => {
        self.label = title.toUpperCase();
      });
      method(Symbol.iterator).impl(function* (self) {
        yield* self.items;
      });
    });
    const bag = new Bag();
    bag.add(3);
    bag.title = 'sack';
    expect([bag.title, ...bag]).toEqual(['SACK', 1, 2, 3]);
  });

  test.each(['name', 'length', 'value', 'old', 'toString', 'self', 'size'])(
    'case 13: an attribute may be called %s',
    (name) => {
      const Named = contract('Named', () => {
        attr(name, 1).readable();
        method('bump').impl((self) => ++self[name]);
        method('keys').impl((self) => Reflect.ownKeys(self));
      });
      const named = new Named();
      named.bump();
      expect([named[name], named.keys(), Reflect.ownKeys(named)]).toEqual([2, [name], []]);
    },
  );

  test('console.log and JSON.stringify show the readable attributes and nothing else', () => {
    const members = () => {
      attr('shown', [1]).readable();
      attr('secret', 'x');
    };
    const object = new (contract('Box', members))();
    expect(inspect(object)).toBe('Box { shown: [ 1 ] }');
    expect(JSON.stringify(object)).toBe('{"shown":[1]}');
    const Custom = contract(() => {
      members();
      method('toJSON').impl((self) => self.secret);
    });
    expect(JSON.stringify(new Custom())).toBe('"x"');
  });
});

describe('initial values', () => {
  const twoOf = (initial, modify = (chain) => chain) => {
    const Holder = contract(() => {
      modify(attr('held', initial));
      method('get').impl((self) => self.held);
    });
    return [new Holder().get(), new Holder().get()];
  };
  function Legacy() {
    this.made = true;
  }
  const Made = contract('Made', () => {});

  test.each([
    [[], []],
    [{ a: [{}] }, { a: [{}] }],
    [new Map([[1, []]]), new Map([[1, []]])],
    [
      { when: new Date(5), pattern: /a/g },
      { when: new Date(5), pattern: /a/g },
    ],
    [Set, new Set()],
    [Array, []],
    [Legacy, new Legacy()],
    [Made, new Made()],
    [() => [7], [7]],
  ])('%o is fresh for each object', (initial, expected) => {
    const [one, other] = twoOf(initial);
    expect(one).toStrictEqual(expected);
    expect(one).not.toBe(other);
  });

  test.each([
    [String, ''],
    [Number, 0],
    [Boolean, false],
    [BigInt, 0n],
    [null, null],
    [undefined, undefined],
  ])('%o gives %o', (initial, expected) => {
    expect(twoOf(initial)).toEqual([expected, expected]);
  });

  test('a function that is no class is called', () => {
    let count = 0;
    function next() {
      return ++count;
    }
    expect(twoOf(next)).toEqual([1, 2]);
  });

  test('an opaque attribute shares an instance, but not a literal', () => {
    const client = new Legacy();
    expect(twoOf(client, (chain) => chain.opaque())[0]).toBe(client);
    const [one, other] = twoOf([], (chain) => chain.opaque());
    expect(one).not.toBe(other);
  });
});

describe('static members', () => {
  const makeCounter = (log = []) =>
    contract('Counter', () => {
      attr('made', 0).static().readable();
      method('next')
        .static()
        .private()
        .impl((self) => ++self.made);
      method('me')
        .static()
        .impl((self) => self);
      ctor().impl((self) => self.next());
      ctor()
        .static()
        .impl(() => log.push('Counter'));
      ctor('reset')
        .static()
        .impl((self, to = 0) => {
          self.made = to;
        });
      dtor()
        .static()
        .impl((self) => log.push(`end ${self.made}`));
    });

  test("an object's self reaches them, and each subclass has its own", () => {
    const log = [];
    const Counter = makeCounter(log);
    new Counter();
    const Sub = contract('Sub', () => {
      inherits(Counter);
      ctor()
        .static()
        .impl(() => log.push('Sub'));
    });
    new Sub();
    new Sub();
    expect([Counter.made, Sub.made, log]).toEqual([1, 2, ['Counter', 'Counter', 'Sub']]);
    expect(Sub.me()).toBe(Sub);
    Sub.reset(9);
    expect([Counter.made, Sub.made]).toEqual([1, 9]);
  });

  test('destroy(Class) runs the static destructor once, and ends the class', () => {
    const log = [];
    const Counter = makeCounter(log);
    destroy(Counter);
    destroy(Counter);
    expect(log).toEqual(['Counter', 'end 0']);
    for (const use of [() => new Counter(), () => Counter.me(), () => Counter.made, () => Counter.reset()]) {
      expect(thrownBy(use).code).toBe('DESTROYED');
    }
  });

  test('otherwise it runs when the process exits', () => {
    const { stdout } = runModule(`
      import { contract, dtor } from 'class-contract';
      for (const name of ['A', 'B']) contract(name, () => dtor().static().impl(() => console.log(name)));
      console.log('main');`);
    expect(stdout).toBe('main\nB\nA\n');
  });
});

test('a class with abstract members refuses construction and names them all', () => {
  const Shape = contract('Shape', () => {
    method('area').abstract();
    getter('sides').abstract();
  });
  expect(() => new Shape()).toThrow('Shape: is abstract, with no body for area, sides');
  const Square = contract(() => {
    inherits(Shape);
    method('area').impl(() => 4);
    getter('sides').impl(() => 4);
  });
  expect(Shape.prototype.area.call(new Square())).toBe(4);
});
