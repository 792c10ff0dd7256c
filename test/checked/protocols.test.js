import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contract, old, only, protocol, requires, retrofit, value } from 'class-contract';
import * as inspect from 'class-contract/inspect';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratch, silencedWarnings, switched, thrownBy } from '../support/helpers.js';

const Sized = protocol('Sized', ({ getter }) => {
  getter('size').post(() => value() >= 0);
});

const Counter = protocol('Counter', ({ inherits, method, invar }) => {
  inherits(Sized);
  invar((self) => self.size < 100);
  method('add')
    .pre((_, n) => n !== 0)
    .post((self, n) => self.size === old(self).size + n);
  method('reset')
    .mayBeAbsent()
    .post((self) => self.size === 0);
});

/** The ways to implement a protocol. Each takes the `step` by which `add` moves, and a precondition of its own. */
const WAYS = {
  'a contract class': (step, pre) =>
    new (contract('Tally', ({ inherits, attr, method }) => {
      inherits(Counter);
      attr('size', 0).readable();
      const add = method('add').impl((self, n) => void (self.size += step(n)));
      if (pre) add.pre(pre);
    }))(),
  'a class with a field': (step, pre) => {
    class Tally {
      size = 0;
      add(n) {
        this.size += step(n);
      }
    }
    retrofit(Tally, Counter);
    if (pre) retrofit(Tally, ({ method }) => method('add').pre(pre));
    return new Tally();
  },
  'a static block': (step, pre) =>
    new (class Tally {
      #size = 0;
      static {
        retrofit(this, ({ inherits, method }) => [inherits(Counter), pre && method('add').pre(pre)]);
      }
      get size() {
        return this.#size;
      }
      add(n) {
        this.#size += step(n);
      }
    })(),
  'one object of a class': (step, pre) => {
    class Tally {
      size = 0;
      add(n) {
        this.size += step(n);
      }
    }
    if (pre) retrofit(Tally, ({ method }) => method('add').pre(pre));
    const tally = new Tally();
    retrofit(tally, Counter);
    return tally;
  },
  'a closure': (step, pre) => {
    let size = 0;
    const tally = {
      get size() {
        return size;
      },
      add: (n) => void (size += step(n)),
    };
    retrofit(tally, Counter);
    if (pre) retrofit(tally, ({ method }) => method('add').pre(pre));
    return tally;
  },
};

const rightly = (n) => n;

function verdictOf(action) {
  try {
    action();
    return 'passes';
  } catch (error) {
    return error.code ?? error;
  }
}

describe.each(Object.entries(WAYS))('%s', (_, make) => {
  test('is held to each clause, and the report names the protocol', () => {
    const warnings = silencedWarnings();
    const error = thrownBy(() => make(rightly).add(0));
    expect([error.code, error.message]).toEqual(['PRECONDITION', expect.stringMatching(/\(Counter, |^Counter\.add/)]);
    expect(verdictOf(() => make(() => 2).add(1))).toBe('POSTCONDITION');
    expect(verdictOf(() => make(rightly).add(100))).toBe('INVARIANT');
    const negative = make(rightly);
    expect(thrownBy(() => [negative.add(-1), negative.size]).message).toContain('value() >= 0');
    expect(warnings).not.toHaveBeenCalled();
  });

  test('weakens the precondition with one of its own', () => {
    const tally = make(rightly, (_, n) => n === 0);
    tally.add(0);
    tally.add(5);
    expect(tally.size).toBe(5);
  });

  test('follows a switch on the protocol, which leaves an inherited protocol on', () => {
    const tally = make(rightly);
    tally.add(1);
    const { undo } = switched(Counter, { all: false });
    tally.add(0);
    expect(thrownBy(() => [tally.add(-5), tally.size]).message).toContain('value() >= 0');
    undo();
    expect(verdictOf(() => make(rightly).add(0))).toBe('PRECONDITION');
  });

  test('gives the verdicts of a model, over random calls', () => {
    const run = (amounts, lie) => {
      const tally = make((n) => (n === lie ? n + 1 : n));
      let size = 0;
      for (const n of amounts) {
        const wanted =
          n === 0 ? 'PRECONDITION' : n === lie ? 'POSTCONDITION' : size + n >= 100 ? 'INVARIANT' : 'passes';
        expect(verdictOf(() => tally.add(n))).toBe(wanted);
        if (n !== 0 && wanted !== 'passes') return;
        size += n;
      }
    };
    fc.assert(fc.property(fc.array(fc.nat(40)), fc.nat(40), run), { seed: 21, numRuns: 15 });
  });
});

test('a member that may be absent is checked where a class, or only its descendant, has it', () => {
  const Base = WAYS['a contract class'](rightly).constructor;
  const Idle = contract('Idle', ({ inherits, method }) => [inherits(Base), method('reset').impl(() => {})]);
  class Plain extends WAYS['a class with a field'](rightly).constructor {
    reset() {}
  }
  retrofit(Plain, () => {});
  for (const counter of [new Idle(), new Plain()]) {
    counter.add(1);
    expect(verdictOf(() => counter.reset())).toBe('POSTCONDITION');
  }
});

test('a protocol that comes by several ways is checked once', () => {
  const seen = [];
  const Noted = protocol('Noted', ({ method, invar }) => {
    invar(() => seen.push('invariant'));
    method('run').post(() => seen.push('post'));
  });
  const Heir = protocol('Heir', ({ inherits }) => inherits(Noted));
  class Base {
    run() {}
  }
  class Sub extends Base {}
  const sub = new Sub();
  for (const [target, each] of [
    [Base, Noted],
    [Sub, Heir],
    [sub, Noted],
    [sub, Heir],
  ])
    retrofit(target, each);
  const Parent = contract(({ inherits, method }) => [inherits(Noted), method('run').impl(() => {})]);
  const Child = contract(({ inherits }) => inherits(Parent, Heir, Noted));
  for (const object of [sub, new Child()]) {
    seen.length = 0;
    object.run();
    expect(seen).toEqual(['invariant', 'post', 'invariant']);
  }
});

test("a decorator's precondition weakens the protocol's", () => {
  class Tally {
    size = 0;
    add() {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Tally.prototype, 'add');
  Object.defineProperty(Tally.prototype, 'add', requires((_, n) => n === 0)(Tally.prototype, 'add', descriptor));
  const { undo } = retrofit(Tally, Counter);
  expect([0, 1].map((n) => verdictOf(() => new Tally().add(n)))).toEqual(['passes', 'POSTCONDITION']);
  undo();
  expect(verdictOf(() => new Tally().add(1))).toBe('PRECONDITION');
});

test("an attribute keeps a getter's promises between calls, where the getter could be called", () => {
  const Peekable = protocol('Peekable', ({ getter }) => {
    getter('top')
      .pre((self) => self.isOpen)
      .returns(Number)
      .post(only());
  });
  const Box = contract('Box', ({ inherits, attr, method }) => {
    inherits(Peekable);
    attr('isOpen', false).readable();
    attr('top', null).readable();
    method('open').impl((self, top) => {
      self.isOpen = true;
      self.top = 'not yet';
      self.top = top;
    });
  });
  new Box().open(1);
  expect(thrownBy(() => new Box().open('one'))).toMatchObject({ code: 'INVARIANT', condition: 'returns(Number)' });
});

test('a writable attribute satisfies a setter', () => {
  const Dial = protocol('Dial', ({ setter }) => setter('level').pre((_, level) => level < 11));
  const knob = new (contract(({ inherits, attr }) => [inherits(Dial), attr('level', 0).writable()]))();
  knob.level = 10;
  expect([verdictOf(() => (knob.level = 11)), knob.level]).toEqual(['PRECONDITION', 10]);
});

test('an abstract method has clauses for the subclasses that come under the contract', () => {
  const Priced = protocol('Priced', ({ method }) => method('price').post(() => value() >= 0));
  class Plan {
    static {
      retrofit(this, ({ inherits, method }) => {
        inherits(Priced);
        method('price')
          .abstract()
          .pre((_, seats) => seats > 0);
      });
    }
  }
  class Rebate extends Plan {
    static {
      retrofit(this, () => {});
    }
    price(seats) {
      return 5 - seats;
    }
  }
  const verdicts = [0, 1, 6].map((seats) => verdictOf(() => new Rebate().price(seats)));
  expect([verdicts, 'price' in Plan.prototype]).toEqual([['PRECONDITION', 'passes', 'POSTCONDITION'], false]);
  expect(inspect.short(Plan)).toMatch(
    /^abstract class Plan inherits Priced\s+abstract price\(seats\)\s+require {2}seats > 0/,
  );
});

test('inspect shows a protocol, and where its clauses went', () => {
  expect(
    inspect
      .short(Counter)
      .split('\n')
      .filter(Boolean)
      .map((line) => line.replace(/\b__vi\w+\./g, '')),
  ).toEqual([
    'protocol Counter inherits Sized',
    '  get size  -- from Sized',
    '    ensure  value() >= 0  -- from Sized',
    '  add(n)',
    '    require  n !== 0',
    '    ensure   self.size === old(self).size + n',
    '  reset()  -- may be absent',
    '    ensure  self.size === 0',
    '  invariant  self.size < 100',
  ]);
  for (const way of ['a contract class', 'a class with a field', 'a static block']) {
    const Tally = WAYS[way](rightly).constructor;
    const { parents, ancestors, members, invariants } = inspect.describe(Tally);
    const origins = members.map(({ name, postconditions }) => `${name} ${postconditions.map(({ from }) => from)}`);
    expect([parents, ancestors, origins.sort()]).toEqual([
      ['Counter'],
      ['Sized', 'Counter'],
      ['add Counter', 'size Sized'],
    ]);
    expect(invariants.map(({ from }) => from)).toEqual(['Counter']);
    expect(inspect.diagram(Tally)).toMatch(/<<interface>>.*Sized_1 <\|-- Counter_2\s+Counter_2 <\|\.\. Tally_3/s);
  }
});

test("only() in a protocol speaks of all of a contract class's attributes", () => {
  const Query = protocol('Query', ({ method }) => method('read').post(only()));
  const Nosy = contract(({ inherits, attr, method }) => [
    inherits(Query),
    attr('reads', 0),
    method('read').impl((self) => self.reads++),
  ]);
  expect(thrownBy(() => new Nosy().read()).message).toContain('the call changed self.reads');
});

test('old asks an implementation before the call, though its state lies outside the object', () => {
  const warnings = silencedWarnings();
  const Marks = protocol('Marks', ({ method }) =>
    method('mark').post((self, name) => value() === !old(self).has(name)),
  );
  class FileMarks {
    folder = scratch();
    has(name) {
      return existsSync(join(this.folder, name));
    }
    mark(name) {
      const isNew = !this.has(name);
      writeFileSync(join(this.folder, name), '');
      return isNew;
    }
  }
  const single = new FileMarks();
  retrofit(single, Marks);
  expect([single.mark('a'), single.mark('a')]).toEqual([true, false]);
  retrofit(FileMarks, Marks);
  const marks = new FileMarks();
  expect([marks.mark('a'), marks.mark('a')]).toEqual([true, false]);
  expect(warnings).not.toHaveBeenCalled();
});
