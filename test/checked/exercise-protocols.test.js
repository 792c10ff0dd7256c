// `exercise` of a protocol, on each kind of implementation.
import { check, contract, old, only, protocol, retrofit, value } from 'class-contract';
import * as production from 'class-contract/production';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { codeIn, failureOf } from '../support/pasting.js';

const Sized = protocol('Sized', ({ getter, invar }) => {
  getter('size');
  invar((self) => self.size >= 0);
});

const Shelf = protocol('Shelf', ({ inherits, method }) => {
  inherits(Sized);
  method('has').takes(z.int());
  method('put')
    .takes(z.int())
    .pre((_, id) => id >= 0)
    .post((self, id) => self.has(id) && self.size === old(self).size + (old(self).has(id) ? 0 : 1));
  method('take')
    .takes(z.int())
    .pre((self, id) => self.has(id))
    .post((self, id) => !self.has(id));
  method('clear')
    .mayBeAbsent()
    .post((self) => self.size === 0);
});

const classOf = (add) =>
  class SetShelf {
    #ids = new Set();
    get size() {
      return this.#ids.size;
    }
    has(id) {
      return this.#ids.has(id);
    }
    put(id) {
      add(this.#ids, id);
    }
    take(id) {
      this.#ids.delete(id);
    }
    outsideTheInterface() {
      throw new Error('called');
    }
  };

function literalOf(add) {
  const ids = new Set();
  return {
    get size() {
      return ids.size;
    },
    has: (id) => ids.has(id),
    put: (id) => void add(ids, id),
    take: (id) => void ids.delete(id),
  };
}

const contractOf = (add, protocols, define = contract) =>
  define('ContractShelf', ({ attr, getter, inherits, method }) => {
    for (const each of protocols) inherits(each);
    attr('ids', Set);
    getter('size').impl((self) => self.ids.size);
    method('has').impl((self, id) => self.ids.has(id));
    method('put').impl((self, id) => void add(self.ids, id));
    method('take').impl((self, id) => void self.ids.delete(id));
  });

const making = (Class) => () => new Class();

function retrofitted(target) {
  retrofit(target, Shelf);
  return target;
}

const KINDS = {
  'an ordinary class': (add) => making(classOf(add)),
  'a retrofitted class': (add) => making(retrofitted(classOf(add))),
  'a plain object': (add) => () => literalOf(add),
  'a retrofitted object': (add) => () => retrofitted(literalOf(add)),
  'an object with no prototype': (add) => () => Object.setPrototypeOf(literalOf(add), null),
  'an async factory': (add) => async () => literalOf(add),
  'a contract class': (add) => making(contractOf(add, [])),
  'a contract class that inherits it': (add) => making(contractOf(add, [Shelf])),
  'a production class that inherits it': (add) => making(contractOf(add, [Shelf], production.contract)),
  'a frozen plain object': (add) => () => Object.freeze(literalOf(add)),
  'a frozen instance': (add) => () => Object.freeze(new (classOf(add))()),
};

const right = (ids, id) => ids.add(id);
const forgetful = (ids, id) => ids.size < 2 && ids.add(id);
const OPTIONS = { seed: 1, runs: 12 };
const AsyncFunction = (async () => {}).constructor;

describe.each(Object.entries(KINDS))('%s', (kind, makerFor) => {
  test('passes in silence if it is right', async () => {
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    const tally = await exercise(Shelf, { ...OPTIONS, make: makerFor(right) });
    expect([Object.keys(tally), warn.mock.calls]).toEqual([['make', 'size', 'has', 'put', 'take'], []]);
    expect([tally.take.accepted > 0, tally.take.dropped > 0]).toEqual([true, true]);
  });

  test('fails if it is wrong, though all checks are off', async () => {
    const make = makerFor(forgetful);
    const { undo } = check(/./, { all: false });
    const error = await failureOf(exercise(Shelf, { ...OPTIONS, make })).finally(undo);
    const code = codeIn(error);
    expect([error.cause.name, code.filter((line) => line.includes('.put(')).length]).toEqual(['PostconditionError', 3]);
    if (kind.includes('frozen')) return;
    const pasted = new AsyncFunction('make', 'retrofit', 'Shelf', code.join('\n'));
    await expect(pasted(make, retrofit, Shelf)).rejects.toThrow(error.cause.message);
  });
});

test('an object is left as it was, also one that make gives again', async () => {
  const ids = new Set();
  const shelf = { size: 0, has: (id) => ids.has(id), put: () => {}, take: () => {} };
  const before = { ...shelf };
  await failureOf(exercise(Shelf, { ...OPTIONS, make: () => shelf }));
  expect(shelf).toEqual(before);
});

test("only the protocol's preconditions decide which calls are made", async () => {
  const Lenient = classOf((ids, id) => id >= 0 && ids.add(id));
  retrofit(Lenient, ({ method }) => method('put').takes(Number));
  expect((await exercise(Shelf, { ...OPTIONS, make: making(Lenient) })).put.dropped).toBeGreaterThan(0);

  class Picky extends classOf(right) {
    clear() {}
  }
  retrofit(Picky, ({ method }) => method('clear').pre(() => false));
  const error = await failureOf(exercise(Shelf, { ...OPTIONS, make: making(Picky) }));
  expect([error.code, codeIn(error).at(-1)]).toEqual(['EXERCISE_FAILED', 'subject.clear();']);
  expect(error.message).toContain('Shelf allows this call');
});

test('an invariant that is false from the start fails, in a retrofitted class too', async () => {
  class Negative {
    size = -1;
  }
  retrofit(Negative, Sized);
  const error = await failureOf(exercise(Sized, { ...OPTIONS, make: making(Negative) }));
  expect([error.cause.name, codeIn(error)]).toEqual([
    'InvariantError',
    ['const subject = make();', 'retrofit(subject, Sized);'],
  ]);
});

test('the fields of a sealed object are watched, and assigned', async () => {
  const Dial = protocol('Dial', ({ method, setter }) => {
    setter('level').mayBeAbsent().takes(z.int());
    method('raise').post(only('level'));
  });
  const make = () =>
    Object.seal({
      level: 0,
      clicks: 0,
      raise() {
        if (this.level++ === 700) this.clicks++;
      },
    });
  const error = await failureOf(exercise(Dial, { seed: 1, make }));
  expect([codeIn(error).slice(1), error.message]).toEqual([
    ['subject.level = 700;', 'subject.raise();'],
    expect.stringContaining('the call changed self.clicks'),
  ]);
});

test('args may name a member that the protocol does not, and one that is absent', async () => {
  const make = making(classOf(right));
  const take = (shelf) => shelf.has(0) && [fc.constant(0)];
  const tally = await exercise(Shelf, { ...OPTIONS, make, args: { take, put: [fc.nat(1)], clear: [] } });
  expect([tally.take.dropped, tally.clear]).toEqual([0, undefined]);
  const error = await failureOf(exercise(Shelf, { ...OPTIONS, make, args: { outsideTheInterface: [] } }));
  expect(error.cause.message).toBe('called');
});

test("the implementation's constants are offered", async () => {
  const Fees = protocol('Fees', ({ method }) =>
    method('feeFor')
      .takes(z.int())
      .post(() => value() >= 0),
  );
  const make = () => ({ feeFor: (cents) => (cents === 48_611 ? -1 : 0) });
  expect(codeIn(await failureOf(exercise(Fees, { seed: 1, make }))).at(-1)).toBe('subject.feeFor(48611);');
});

test('every object is disposed of, and only listed errors are allowed', async () => {
  const Door = protocol('Door', ({ method }) => method('open').raises(RangeError));
  let alive = 0;
  const doorWith = (ErrorClass) => () => {
    let calls = 0;
    alive++;
    return {
      async open() {
        if (++calls > 2) throw new ErrorClass();
      },
      [Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]: async () => void alive--,
    };
  };
  await exercise(Door, { ...OPTIONS, make: doorWith(RangeError), overlap: 2 });
  await failureOf(exercise(Door, { ...OPTIONS, make: doorWith(TypeError) }));
  expect(alive).toBe(0);
});

test.each([
  [undefined, 'Shelf is a protocol, so give it an implementation'],
  [{ make: classOf(right) }, 'such as () => new YourClass()'],
  [{ make: {} }, 'make must be a function'],
  [{ make: () => {} }, 'make must return an object, or a promise of one; it returned undefined'],
  [{ make: () => ({ size: 0 }) }, /Object\.has.*Shelf/],
  [{ make: () => literalOf(right), ctor: [] }, 'unknown key "ctor"'],
  [{ make: () => literalOf(right), args: { putt: [] } }, 'Shelf has no public member putt'],
])('bad options are refused: %#', async (options, message) => {
  await expect(exercise(Shelf, options)).rejects.toThrow(message);
});

test('a protocol from the production build is refused', async () => {
  const Empty = production.protocol('Empty', ({ invar }) => invar(() => false));
  await expect(exercise(Empty, { make: () => ({}) })).rejects.toMatchObject({ code: 'NO_CLAUSES' });
});
