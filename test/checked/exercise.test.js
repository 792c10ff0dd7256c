import { attr, contract, ctor, destroy, dtor, func, invar, method, retrofit, setter, value } from 'class-contract';
import * as production from 'class-contract/production';
import { equalityTester, exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runModule, switched, tick } from '../support/helpers.js';
import { codeIn, failureOf, pasted } from '../support/pasting.js';
import { specimens } from '../support/specimens.js';

describe.each(specimens.map(([make, ...rest]) => [make().name, make, ...rest]))('%s', (_, make, options, bugs) => {
  test('passes when it is right', async () => {
    const tally = await exercise(make(), { ...options, seed: 1 });
    for (const name of Object.keys(options.args)) expect(tally[name].accepted).toBeGreaterThan(100);
  });

  test.each(bugs)('%s: is found, shrunk, and fails again when pasted', async (bug) => {
    const Class = make(bug);
    const error = await failureOf(exercise(Class, { ...options, seed: 1 }));
    expect(error).toMatchObject({ code: 'EXERCISE_FAILED', message: expect.stringContaining('(seed 1)') });
    expect(codeIn(error).length).toBeLessThanOrEqual(10);
    await expect(pasted(error, Class)).rejects.toMatchObject({
      code: error.cause.code,
      condition: error.cause.condition,
    });
  });
});

test('a precondition that fails inside a body is a bug, even in the same member or after an await', async () => {
  for (const body of [(self, n) => self.down(n - 1), async (self, n) => self.down(await tick().then(() => n - 1))]) {
    const Class = contract('Down', () =>
      method('down')
        .pre((_, n) => n >= 0)
        .impl(body),
    );
    const error = await failureOf(exercise(Class, { args: { down: [fc.integer({ min: -3, max: 3 })] }, seed: 1 }));
    expect(codeIn(error).at(-1)).toMatch(/^(await )?subject\.down\(0\);$/);
  }
});

test('it counts accepted and dropped calls, and destroys what it makes', async () => {
  const seen = { made: 0, destroyed: 0, calls: 0 };
  const Job = contract('Job', () => {
    ctor('start')
      .pre((_, ok) => ok)
      .impl(async () => seen.made++);
    dtor().impl(async () => seen.destroyed++);
    method('step')
      .pre((_, ok) => ok)
      .impl(async () => seen.calls++);
    method('stop').impl((self) => destroy(self));
  });
  const tally = await exercise(Job, {
    ctors: { start: [fc.boolean()] },
    args: { step: [fc.boolean()] },
    runs: 50,
    seed: 1,
  });
  expect(tally.start).toEqual({ accepted: seen.made, dropped: 50 - seen.made });
  expect([tally.step.accepted, tally.step.dropped > 0, seen.destroyed]).toEqual([seen.calls, true, seen.made]);
});

test('it fails if a member was never accepted, unless that is skipped', async () => {
  const Picky = contract('Picky', () => [
    method('easy').impl(() => {}),
    method('hard')
      .pre(() => false)
      .impl(() => {}),
  ]);
  await expect(exercise(Picky, { runs: 5, seed: 1 })).rejects.toThrow(/no call of hard was ever accepted/);
  expect(Object.keys(await exercise(Picky, { runs: 5, seed: 1, skip: ['hard'] }))).toEqual(['constructor', 'easy']);
});

test.each([
  [
    'a setter',
    () => [attr('n', 0), invar((self) => self.n < 3), setter('level').impl((self, n) => (self.n = n))],
    { level: [fc.nat()] },
    'subject.level = 3;',
  ],
  [
    'a generator',
    () =>
      method(Symbol.iterator)
        .post(() => false)
        .impl(function* () {}),
    {},
    'for (const _ of subject[Symbol.iterator]());',
  ],
  ['a destructor', () => dtor().impl(() => null.x), {}, 'destroy(subject);'],
  [
    'an argument that the body changes',
    () => method('use').impl((_, list) => list.pop() && null.x),
    { use: [fc.constant([1])] },
    'subject.use([1]);',
  ],
])('it finds a bug in %s, though checks were switched off', async (_, block, args, line) => {
  switched('*', { post: false, invar: false, action: 'warn' });
  expect(codeIn(await failureOf(exercise(contract('Buggy', block), { args, seed: 1 })))).toEqual([
    'const subject = new Buggy();',
    line,
  ]);
});

test('it takes functions and ordinary classes', async () => {
  const half = (fn) => func('half', fn, ({ pre }) => pre((n) => n >= 0).post((n) => value() * 2 === n));
  const { half: counts } = await exercise(
    half((n) => n / 2),
    { args: [fc.integer()], seed: 1 },
  );
  expect([counts.accepted + counts.dropped, counts.dropped > 0]).toEqual([200, true]);
  expect(
    codeIn(
      await failureOf(
        exercise(
          half((n) => n >> 1),
          { args: [fc.nat(2)], seed: 1 },
        ),
      ),
    ),
  ).toEqual(['half(1);']);
  class Tally {
    n = 0;
    add(n) {
      this.n += n;
    }
  }
  retrofit(Tally, (kit) => [kit.invar((self) => self.n !== 1), kit.method('add').pre((_, n) => n > 0)]);
  expect(codeIn(await failureOf(exercise(Tally, { args: { add: [fc.nat(3)] }, seed: 1 }))).slice(1)).toEqual([
    'subject.add(1);',
  ]);
});

test('it refuses what it cannot test', async () => {
  const Empty = contract('Empty', () => {});
  await expect(exercise(production.contract(() => {}))).rejects.toMatchObject({ code: 'NO_CLAUSES' });
  await expect(exercise(Empty, { args: { depost: [] } })).rejects.toThrow('Empty has no public member depost');
  await expect(exercise(Empty, { ctor: [1] })).rejects.toThrow('ctor must be an array of arbitraries');
});

test('equalityTester tells handles apart', () => {
  const Box = contract(() => [attr('held'), ctor().impl((self, held) => (self.held = held))]);
  expect.addEqualityTesters([equalityTester]);
  expect([new Box({ a: 1 })]).toEqual([new Box({ a: 1 })]);
  expect([new Box({ a: 1 })]).not.toEqual([new Box({ a: 2 })]);
});

test('an object whose destructor refused to run in a sequence is not warned of as a leak', () => {
  const { stdout, stderr } = runModule(`
    import { contract } from 'class-contract';
    import { exercise } from 'class-contract/testing';
    const Tab = contract('Tab', ({ attr, dtor, method }) => {
      attr('owed', 0);
      method('order').impl((self) => self.owed++);
      dtor().pre((self) => self.owed === 0);
    });
    const { order } = await exercise(Tab, { seed: 1, runs: 20 });
    for (let round = 0; round < 5; round++) { await new Promise((done) => setTimeout(done)); gc(); }
    console.log(order !== undefined, Tab.name);`);
  expect([stdout, stderr]).toEqual(['true Tab\n', '']);
});
