// An entry of `args` that is a function of the subject.
import { contract, func, retrofit } from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeIn, failureOf, findingOf } from '../support/pasting.js';

const bookWith = (onCancel = () => {}, newId = () => `order ${Math.random()}`) =>
  contract('Book', ({ attr, method }) => {
    attr('openIds', []).readable();
    method('place').impl((self) => self.openIds[self.openIds.push(newId(self)) - 1]);
    method('cancel')
      .pre((self, id) => self.openIds.includes(id))
      .impl((self, id) => {
        onCancel(self, id);
        self.openIds.splice(self.openIds.indexOf(id), 1);
      });
  });

const cancel = (book) => book.openIds.length > 0 && [fc.constantFrom(...book.openIds)];

test('it chooses arguments from the state, and a falsy result skips the call', async () => {
  const tally = await exercise(bookWith(), { args: { cancel }, seed: 1, runs: 20 });
  expect([tally.cancel.accepted > 50, tally.cancel.dropped]).toEqual([true, 0]);
});

test('a value that an earlier call returned is printed as that result', async () => {
  const Book = bookWith((self, id) => self.openIds.indexOf(id) === 1 && null.x);
  expect((await findingOf(exercise(Book, { args: { cancel }, seed: 1 }), Book)).slice(1)).toEqual([
    'subject.place();',
    'const result1 = subject.place();',
    'subject.cancel(result1);',
  ]);
});

test('its arguments are shrunk, and a seed repeats them', async () => {
  const Till = contract('Till', ({ attr, method }) => {
    attr('cash', 9000).readable();
    method('pay').impl((_, cents, tip) => cents >= 700 && tip >= 3 && null.x);
  });
  const args = { pay: (till) => [fc.nat(till.cash), fc.nat(50)] };
  for (const seed of [1, 2, 3]) {
    expect((await findingOf(exercise(Till, { args, seed }), Till)).slice(1)).toEqual(['subject.pay(700, 3);']);
  }
  const drawn = [[], []];
  for (const values of drawn) {
    const Noting = contract(({ method }) => method('note').impl((_, n) => void values.push(n)));
    await exercise(Noting, { args: { note: () => [fc.nat()] }, seed: 1, runs: 5 });
  }
  expect([drawn[1], new Set(drawn[0]).size > 30]).toEqual([drawn[0], true]);
});

test("the subject's own data keeps its identity, and a setter may have a function too", async () => {
  class List {
    rows = [{ n: 1 }, { n: 1 }];
    set chosen(_row) {}
  }
  retrofit(List, ({ setter }) => setter('chosen').pre((self, row) => self.rows.includes(row)));
  const tally = await exercise(List, { args: { chosen: (list) => [fc.constantFrom(...list.rows)] }, seed: 1, runs: 3 });
  expect([tally['set chosen'].accepted > 0, tally['set chosen'].dropped]).toEqual([true, 0]);
});

test('a throw fails the test, and shows the calls before it', async () => {
  const mistake = new Error('my mistake');
  const throwing = (book) => {
    if (book.openIds.length > 0) throw mistake;
  };
  const error = await failureOf(exercise(bookWith(), { args: { cancel: throwing }, seed: 1 }));
  expect([error.code, error.cause, codeIn(error).slice(1)]).toEqual([
    'EXERCISE_FAILED',
    mistake,
    ['subject.place();', '// Here the function in args.cancel failed.'],
  ]);
});

test.each([
  ['one arbitrary', () => fc.nat()],
  ['plain values', () => ['order 1']],
  ['a promise', async () => [fc.nat()]],
])('a function that returns %s is told what to return', async (_, wrong) => {
  await expect(exercise(bookWith(), { args: { cancel: wrong }, seed: 1 })).rejects.toThrow(
    'args.cancel must return an array of arbitraries, or a falsy value to skip the call',
  );
});

test('a member that is always skipped is untested', async () => {
  await expect(exercise(bookWith(), { args: { cancel: () => false }, runs: 3 })).rejects.toMatchObject({
    code: 'NEVER_ACCEPTED',
  });
});

test('it is refused where there is no subject', async () => {
  const half = func(
    (n) => n / 2,
    ({ takes }) => takes(Number),
  );
  await expect(exercise(half, { args: () => [fc.nat()] })).rejects.toThrow('args must be an array of arbitraries');
  await expect(exercise(bookWith(), { ctor: () => [] })).rejects.toThrow('ctor must be an array of arbitraries');
});
