import { atomically, contract, edit, equal } from 'class-contract';
import { expect, test } from 'vitest';

/** The value of an immutable attribute that starts as `start`, after `recipe` has had its draft. */
function edited(start, recipe) {
  const Holder = contract('Holder', ({ attr, method }) => {
    attr('held', start).immutable().readable();
    method('run').impl((self) => edit(self, (draft) => recipe(draft.held, draft)));
  });
  const holder = new Holder();
  holder.run();
  return holder.held;
}

test.each([
  ['the whole draft', (_, draft) => draft],
  ['an object', (held) => held],
  ['an array', (held) => held.list],
  ['a Map', (held) => held.byId],
  ['a Set', (held) => held.tags],
  ['an object that holds one', (held) => ({ deep: [held.byId] })],
])('atomically refuses a draft before the action starts: %s', (_, targetIn) => {
  const start = () => ({ list: ['a'], byId: new Map([[1, {}]]), tags: new Set() });
  const result = edited(start, (held, draft) => {
    const attempt = () => atomically(targetIn(held, draft), () => held.list.push('b'));
    expect(attempt).toThrow(/atomically\(\): a target is or holds a draft.*outside edit/);
  });
  expect(result).toEqual(start());
});

test('equal compares the draft of a Map or a Set by what it holds at that moment', () => {
  const make = (n) => ({ byId: new Map([['a', { n }]]), tags: new Set([{ n: 0 }, 'x']) });
  const answers = [];
  edited(make(1), (held) => {
    answers.push(equal(held, make(1)), equal(make(1).tags, held.tags), equal(held.tags, new Set()));
    held.byId.get('a').n = 2;
    answers.push(equal(held.byId, make(1).byId), equal(held.byId, make(2).byId));
  });
  expect(answers).toEqual([true, true, false, false, true]);
});
