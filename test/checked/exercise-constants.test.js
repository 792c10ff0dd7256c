import { capture, contract, func, maybe, rest, retrofit, value } from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { IMPORTED_LIMIT } from '../support/exercise-limits.js';
import { runModule } from '../support/helpers.js';
import { codeIn, failureOf, findingOf } from '../support/pasting.js';

const found = (target, options) => findingOf(exercise(target, { seed: 1, ...options }), target);

/** The first arguments of a method that takes `type`, in a class that has `body` in another method. */
async function offered(type, body, options) {
  const values = [];
  const Taker = contract(({ method }) => {
    method('take')
      .takes(type)
      .impl((_, first) => void values.push(first));
    method('unused').private().impl(body);
  });
  await exercise(Taker, { seed: 1, runs: 20, ...options });
  return values;
}

const hasInspector = !!process.getBuiltinModule;

test('> in place of >= is found at 10,000', async () => {
  const fee = func(
    'fee',
    (cents) => (cents > 10_000 ? 0 : 499),
    ({ takes, post }) => [takes(z.int().min(0)), post((cents) => (value() === 0) === cents >= 10_000)],
  );
  expect(codeIn(await failureOf(exercise(fee, { seed: 1 })))).toEqual(['fee(10000);']);
});

test.each([
  ['a number and its neighbours', Number, (n) => n > 4321, [4320, 4321, 4322]],
  ['a negative number', Number, (n) => n > -4321, [-4321]],
  ['a fraction', Number, (n) => n > 0.4321, [0.4321]],
  ['a product', z.int(), (n) => n > 7 * 24, [167, 168, 169]],
  ['a power and a shift', z.int(), (n) => n > 2 ** 20 - (1 << 4), [1_048_560]],
  ['a bigint', BigInt, (n) => n > 10n ** 6n, [999_999n, 1_000_000n]],
  ['a global constant', Number, (n) => n > Math.PI, [Math.PI]],
  ['a string', String, (text) => text === 'root user', ['root user']],
  ['a separator in a template', String, (text) => `${text}::${text}`, ['::']],
  ['a number for a predicate', (n) => Number.isInteger(n), (n) => n > 4321, [4321]],
  ['a number in maybe', maybe(Number), (n) => n > 4321, [4321]],
  ['a number in rest', rest(Number), (n) => n > 4321, [4321]],
  ['the multiples around a number', z.int().multipleOf(100), (n) => n > 4321, [4300, 4400]],
  ['a string that fits a pattern', z.email(), (to) => to === 'root@shop.test', ['root@shop.test']],
  ['a number deep in a schema', z.object({ at: z.tuple([z.int()]) }), ({ at }) => at[0] > 4321, [{ at: [4321] }]],
  [
    'a local constant',
    z.int(),
    (n) => {
      const week = 7 * 24;
      return n > 52 * week;
    },
    [8736],
  ],
])('%s is offered', async (_, type, condition, wanted) => {
  expect(await offered(type, condition)).toEqual(expect.arrayContaining(wanted));
});

test('constants make up about a quarter of the arguments, and stay within the type', async () => {
  const values = await offered(z.int().max(4321), (n) => n > 4320 || n > 9000, { runs: 40 });
  const share = values.filter((n) => n >= 4319).length / values.length;
  expect([values.length > 500, share > 0.2, share < 0.4]).toEqual([true, true, true]);
});

test('an arbitrary that was given gets no constants', async () => {
  expect(await offered(Number, (n) => n > 4321, { args: { take: [fc.nat()] } })).not.toContain(4321);
});

test('messages and the names of types are not offered', async () => {
  const values = await offered(String, (text) => {
    if (typeof text !== 'string') throw new TypeError('no text');
    return text === 'key';
  });
  expect(['key', 'string', 'no text'].map((text) => values.includes(text))).toEqual([true, false, false]);
});

test.each([
  ['an invariant', ({ invar }) => invar((self) => self.level !== 4321)],
  [
    'a capture',
    ({ method }) =>
      method('look')
        .post(
          capture(
            (self) => self.level - 4321,
            (distance) => distance !== 0,
          ),
        )
        .impl(() => {}),
  ],
  [
    'a private method',
    ({ method }) => [
      method('divide')
        .private()
        .impl((self) => 1n / BigInt(self.level - 4321)),
      method('look').impl((self) => self.divide()),
    ],
  ],
  ['an attribute', ({ attr, invar }) => [attr('top', 4321), invar((self) => self.level !== self.top)]],
])('a constant in %s is offered to another member', async (_, block) => {
  const Tank = contract('Tank', (kit) => {
    kit.attr('level', 0);
    kit
      .method('fill')
      .takes(z.int())
      .impl((self, level) => void (self.level = level));
    block(kit);
  });
  expect(await found(Tank)).toContain('subject.fill(4321);');
});

test("an ordinary class is read whole, with its parent's fields and #private methods", async () => {
  class Base {
    #top = 4321;
    #check(level, unit) {
      if (level === this.#top && unit === 'litre') throw new Error('full');
    }
    fill(level, unit) {
      this.#check(level, unit);
    }
  }
  class Tank extends Base {}
  retrofit(Tank, ({ method }) => method('fill').takes(z.int(), String));
  expect((await found(Tank)).at(-1)).toBe('subject.fill(4321, "litre");');
});

describe.runIf(hasInspector)('names from outside a function', () => {
  const LIMIT = 54_321;
  const limits = { daily: { cents: 65_432 } };

  test.each([
    ['a variable', (n) => n > LIMIT, [54_320, 54_321]],
    ['an expression', (n) => n > LIMIT * 3, [162_963]],
    ['a property', (n) => n > limits.daily.cents, [65_432]],
    ['an import', (n) => n > IMPORTED_LIMIT, [73_519]],
  ])('%s gives its number', async (_, condition, wanted) => {
    expect(await offered(z.int(), condition)).toEqual(expect.arrayContaining(wanted));
  });

  test('no string is taken, no number that the code does not name, and no getter is run', async () => {
    const password = 'open sesame';
    const settings = {
      token: 'abracadabra',
      pin: 987_654,
      get most() {
        return expect.unreachable();
      },
    };
    const values = await offered(
      () => true,
      (given) => given === password || given === settings.token || (given === settings && settings.most > LIMIT),
    );
    expect([LIMIT, password, settings.token, settings.pin].map((each) => values.includes(each))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('a variable that the code assigns to is no constant, so a seed repeats its run', async () => {
    let calls = 5000;
    const seen = [];
    const count = func(
      'count',
      (n) => seen.push(n) + calls++,
      ({ takes }) => takes(Number),
    );
    for (const _ of [1, 2]) await exercise(count, { seed: 1, runs: 50 });
    expect(seen.slice(50)).toEqual(seen.slice(0, 50));
  });

  test('the inspector opens no port and leaves no global; without it, literals are still offered', () => {
    const { stdout, stderr } = runModule(`
      import inspector from 'node:inspector';
      import { func } from 'class-contract';
      import { exercise } from 'class-contract/testing';
      const LIMIT = 54321;
      async function run() {
        const seen = new Set();
        await exercise(func((n) => seen.add(n) && n > LIMIT && n < 98765, ({ takes }) => takes(Number)), { seed: 1 });
        console.log(seen.has(LIMIT), seen.has(98765), inspector.url(), Symbol.for('class-contract.closure') in globalThis);
      }
      await run();
      delete process.getBuiltinModule;
      await run();`);
    expect([stdout, stderr]).toEqual(['true true undefined false\nfalse true undefined false\n', '']);
  });
});
