import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { attr, contract, ctor, func, inherits, invar, maybe, method, rest, setter } from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failureOf, findingOf } from '../support/pasting.js';

const found = (Class, options) => findingOf(exercise(Class, { seed: 1, ...options }), Class);

/** The argument lists that reach a function's body, and how many calls were dropped. */
async function drawnFor(types, runs = 200) {
  const calls = [];
  const take = func(
    'take',
    (...args) => void calls.push(args),
    ({ takes }) => takes(...types),
  );
  const tally = await exercise(take, { seed: 1, runs });
  return { calls, values: calls.map(([first]) => first), dropped: tally.take.dropped };
}

describe('from takes', () => {
  test.each([
    [Number, [0, -1, Number.NaN]],
    [String, ['', 'a']],
    [Boolean, [true, false]],
    [BigInt, [0n]],
    [Symbol, [Symbol.for('a')]],
    [Function, [expect.any(Function)]],
    [Array, [[]]],
    [Number.isInteger, [0, 1]],
    [(text) => text.startsWith('a'), ['a']],
    [v.pipe(v.number(), v.minValue(2)), [2]],
    [z.bigint(), [0n]],
    [z.int().min(1000).max(5000), [1000, 5000]],
    [z.number().gt(0).lt(1), [Number.MIN_VALUE, 1 - 2 ** -53]],
    [z.number().min(0).max(0.5).multipleOf(0.1), [0, 0.3, 0.5]],
    [z.string().min(2).max(40), ['aa', 'a'.repeat(40)]],
    [z.enum(['on', 'off']).nullish(), ['on', 'off', null, undefined]],
    [z.array(z.literal(7)).min(1).max(30), [[7], new Array(30).fill(7)]],
    [z.object({ on: z.boolean(), at: z.date().optional() }), [{ on: true }]],
    [type('100 < number.integer <= 900'), [101, 900]],
    [type({ kind: "'a'", 'flag?': 'boolean' }), [{ kind: 'a' }, { kind: 'a', flag: false }]],
    [type(['true', 'null?']), [[true], [true, null]]],
    [toStandardJsonSchema(v.pipe(v.number(), v.integer(), v.minValue(-700), v.maxValue(-300))), [-700, -300]],
  ])('type %# gets its bounds and edge values', async (term, wanted) => {
    expect((await drawnFor([term])).values).toEqual(expect.arrayContaining(wanted));
  });

  const having = (key) => z.object({ [key]: z.int() });
  const eitherOf = (...keys) => z.union(keys.map(having));

  const Tree = z.object({
    size: z.int(),
    get children() {
      return z.array(Tree);
    },
  });

  test.each([
    ['email', z.email()],
    ['uuid', z.uuidv4()],
    ['url', z.url()],
    ['date and time', z.iso.datetime()],
    ['pattern', z.string().regex(/^[A-Z]{3}-\d{4}$/)],
    ['prefix and suffix', z.string().startsWith('id:').endsWith('.json')],
    ['lookahead', z.string().regex(/^(?!b)/)],
    ['refinement', z.int().refine((number) => number % 2 === 0)],
    ['tuple', z.tuple([z.string()], z.number())],
    ['record', z.record(z.string().min(3), z.int())],
    ['record of an enum', z.record(z.enum(['x', 'y']), z.int())],
    ['union', z.discriminatedUnion('is', [z.object({ is: z.literal(1) }), z.object({ is: z.literal(2), n: z.int() })])],
    ['intersection', z.intersection(z.object({ a: z.string() }), z.object({ b: z.int() }))],
    ['keys by a pattern', z.looseRecord(z.string().regex(/^k\d$/), z.int())],
    ['keys by a pattern, in ArkType', type({ '[/^k\\d$/]': 'number.integer' })],
    ['a named key that a pattern bounds', type({ k1: 'number', '[/^k\\d$/]': '5000 < number < 6000' })],
    ['an intersection of references', z.intersection(having('a').meta({ id: 'a' }), having('b').meta({ id: 'b' }))],
    ['an intersection of unions', z.intersection(eitherOf('a', 'b'), eitherOf('c', 'd'))],
    ['an intersection of a reference and a union', z.intersection(Tree, eitherOf('c', 'd'))],
    [
      'an intersection of many unions',
      [...'abcdefghijklmnop'].map((key) => eitherOf(key, `${key}2`)).reduce(z.intersection),
    ],
    ['an intersection of bounds', z.intersection(z.int().min(5000).max(9000), z.number().min(0).max(5100))],
    ['an intersection of arrays', z.intersection(z.array(having('a')).min(2), z.array(having('b')))],
    ['recursion', Tree],
    ['Valibot email', toStandardJsonSchema(v.pipe(v.string(), v.email()))],
  ])('a schema with %s gets varied values, and hardly a call is dropped', async (_, schema) => {
    const { values, dropped } = await drawnFor([schema], 30);
    expect(dropped).toBeLessThan(3);
    expect(new Set(values.map(fc.stringify)).size).toBeGreaterThan(5);
  });

  test('nested arrays are not all made as long as they may be', async () => {
    const { values } = await drawnFor([z.array(z.array(z.null()).max(200)).max(200)], 30);
    expect(Math.max(...values.map(({ length }) => length))).toBe(200);
    expect(Math.max(...values.map((lists) => lists.flat().length))).toBeLessThanOrEqual(1000);
  });

  test('maybe is sometimes left out, and rest varies in length', async () => {
    const lengthsFor = async (...types) => new Set((await drawnFor(types)).calls.map(({ length }) => length));
    expect(await lengthsFor(String, maybe(Number))).toEqual(new Set([1, 2]));
    expect(await lengthsFor(String, rest(Number))).toEqual(new Set([1, 2, 3, 4, 5]));
  });

  test('a value is shrunk within its schema', async () => {
    const Shop = contract('Shop', () =>
      method('order')
        .takes(z.object({ lines: z.array(z.int().min(3)), note: z.string().optional() }))
        .impl((_, { lines }) => lines.length > 1 && null.x),
    );
    expect((await found(Shop)).at(-1)).toBe('subject.order({"lines":[3,3]});');
  });

  test('args win over takes, and a method with neither gets no arguments', async () => {
    const seen = new Set();
    const note = (_, ...args) => void seen.add(JSON.stringify(args));
    const Class = contract(() => [method('typed').takes(Number).impl(note), method('bare').impl(note)]);
    await exercise(Class, { args: { typed: [fc.constant(77)] }, seed: 1, runs: 20 });
    expect(seen).toEqual(new Set(['[77]', '[]']));
  });

  test("an override is given its parent's types as well as its own", async () => {
    const kinds = new Set();
    const Parent = contract(() => method('put').takes(Number).abstract());
    const Child = contract(() => {
      inherits(Parent);
      method('put')
        .takes(String)
        .impl((_, item) => void kinds.add(typeof item));
    });
    await exercise(Child, { seed: 1, runs: 3 });
    expect(kinds).toEqual(new Set(['number', 'string']));
  });

  test.each([
    [
      'a setter',
      () =>
        setter('level')
          .takes(z.int())
          .impl((self, level) => (self.height = level)),
      ['const subject = new Tank();', 'subject.level = 3;'],
    ],
    [
      'a writable attribute',
      () => [attr('depth', 0).writable().takes(z.int()), invar((self) => self.depth < 3)],
      ['const subject = new Tank();', 'subject.depth = 3;'],
    ],
    [
      'a constructor',
      () =>
        ctor()
          .takes(z.int())
          .impl((self, height) => (self.height = height)),
      ['const subject = new Tank(3);'],
    ],
    [
      'a named constructor',
      () =>
        ctor('filled')
          .takes(z.int())
          .impl(async (self, height) => (self.height = height)),
      ['const subject = await Tank.filled(3);'],
    ],
  ])('%s is called', async (_, block, code) => {
    const Tank = contract('Tank', () => [attr('height', 0), invar((self) => self.height < 3), block()]);
    expect(await found(Tank)).toEqual(code);
  });

  test('where nothing is accepted, the error names the member and the option', async () => {
    class Database {}
    const Store = contract('Store', () => [
      method('attach')
        .takes(Database)
        .impl(() => {}),
      setter('backup')
        .takes(Database)
        .impl(() => {}),
      ctor().impl(() => {}),
      ctor('open')
        .takes(String)
        .impl(() => null.x),
    ]);
    const options = { seed: 1, runs: 5, skip: ['open'] };
    expect(await failureOf(exercise(Store, options))).toMatchObject({
      code: 'NEVER_ACCEPTED',
      message: expect.stringMatching(/^Store: no call of attach was ever accepted .* in args$/),
    });
    const tally = await exercise(Store, { ...options, args: { attach: [fc.constant(new Database())] } });
    expect([tally.attach.dropped, tally['set backup'].accepted]).toEqual([0, 0]);
    const Needy = contract(() =>
      ctor()
        .takes(Database)
        .impl(() => {}),
    );
    await expect(exercise(Needy, { runs: 5 })).rejects.toThrow(/no call of constructor .* in ctor$/);
  });
});

describe('objects of the exercised class', () => {
  const purseWith = (take) => {
    const Purse = contract('Purse', () => {
      attr('coins', 0).readable();
      method('add').impl((self) => void self.coins++);
      method('take')
        .takes((other) => other instanceof Purse)
        .impl(take);
    });
    return Purse;
  };

  test('the subject itself is offered', async () => {
    const Purse = purseWith((self, other) => {
      const before = self.coins;
      other.add();
      if (self.coins !== before) throw new Error('aliased');
    });
    expect(await found(Purse)).toEqual(['const subject = new Purse();', 'subject.take(subject);']);
  });

  test('they are offered for any ancestor, and none is made for another class', async () => {
    const [First, Second] = [contract(() => {}), contract(() => {})];
    const tallyFor = (type) => {
      const Both = contract(() => [
        inherits(First, Second),
        method('meet')
          .takes(type)
          .impl(() => {}),
      ]);
      return exercise(Both, { seed: 1, runs: 5 });
    };
    expect((await tallyFor(Second)).constructor.accepted).toBeGreaterThan(5);
    expect((await tallyFor(maybe(Date))).constructor.accepted).toBe(5);
  });

  test('others are offered, with calls of their own behind them', async () => {
    const code = await found(purseWith((self, other) => other.coins > self.coins + 1 && null.x));
    expect(code.at(-1)).toMatch(/^(subject|other\d)\.take\((subject|other\d)\);$/);
    expect(code.filter((line) => line.endsWith('.add();'))).toHaveLength(2);
  });
});

describe('earlier values', () => {
  test('a key from a wide arbitrary meets itself again, in another member too', async () => {
    const Registry = contract('Registry', () => {
      attr('keys', Set);
      method('add').impl((self, key) => void self.keys.add(key));
      method('remove').impl((self, key) => self.keys.has(key) && null.x);
    });
    const key = () => fc.noBias(fc.integer({ min: 1000 }));
    expect((await found(Registry, { args: { add: [key()], remove: [key()] } })).slice(1)).toEqual([
      'subject.add(1000);',
      'subject.remove(1000);',
    ]);
  });

  class Ticket {}

  test.each([
    [String, () => `ticket ${Math.random()}`],
    [Ticket, () => new Ticket()],
  ])('result %# is passed back, and printed as a variable', async (term, make) => {
    const Desk = contract('Desk', () => {
      attr('open', Set);
      method('issue').impl((self) => [...self.open.add(make())].at(-1));
      method('redeem')
        .takes(term)
        .impl((self, ticket) => self.open.has(ticket) && null.x);
    });
    expect((await found(Desk)).slice(1)).toEqual(['const result1 = subject.issue();', 'subject.redeem(result1);']);
  });

  test('an arbitrary gets no value that it could not make, and no instance twice', async () => {
    const Picky = contract('Picky', () => {
      attr('seen', Set);
      method('any').impl((_, number) => -number);
      method('even').impl((_, number) => (number < 0 || number % 2 !== 0) && null.x);
      method('keep').impl((self, { ticket }) => (self.seen.has(ticket) ? null.x : void self.seen.add(ticket)));
    });
    const args = {
      any: [fc.integer({ min: -9, max: 9 })],
      even: [fc.nat(9).filter((number) => number % 2 === 0)],
      keep: [fc.nat().map(() => ({ ticket: new Ticket() }))],
    };
    expect((await exercise(Picky, { args, seed: 1, runs: 50 })).even.accepted).toBeGreaterThan(100);
  });
});
