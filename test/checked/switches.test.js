import { attr, check, contract, inherits, invar, method, old, UsageError } from 'class-contract';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { silencedWarnings, switched } from '../support/helpers.js';

const ran = [];
const note = (name) => () => ran.push(name);
const Base = contract('Base', () => {
  invar(note('invar'));
  method('run')
    .pre(note('pre'))
    .post(note('post'))
    .post(note('base'))
    .optional()
    .impl(() => {});
});
const Sub = contract('CacheSub', () => [inherits(Base), method('run').post(note('sub')).optional()]);
const [base, sub] = [new Base(), new Sub()];

function checksOf(object) {
  ran.length = 0;
  object.run();
  return ran.join(' ');
}

test('case 15: optional checks go off and come on again, for old and new objects', () => {
  const { undo } = check(Base, false);
  const madeWhileOff = new Base();
  expect([checksOf(base), checksOf(madeWhileOff)]).toEqual(['invar pre post invar', 'invar pre post invar']);
  undo();
  expect([checksOf(base), checksOf(madeWhileOff)]).toEqual(['invar pre post base invar', 'invar pre post base invar']);
});

test.each([
  [Sub, { post: false, invar: false }, 'pre'],
  ['CacheSub', { pre: false }, 'invar post base sub invar'],
  [/^Cache/g, false, 'invar pre post invar'],
  [['Other', [Base]], false, 'invar pre post sub invar'],
  ['*', { pre: false, post: false, invar: false }, ''],
  [Sub, { all: false }, ''],
  [Sub, { all: false, pre: true }, 'pre'],
  [Sub, { invar: false, all: true }, 'pre post base sub'],
  ['Cache', false, 'invar pre post base sub invar'],
])('check(%o, %o)', (target, setting, expected) => {
  switched(target, setting);
  expect([checksOf(sub), checksOf(sub)]).toEqual([expected, expected]);
});

test('all is three settings: a later one overrides its part, and undo takes back all three', () => {
  const { undo } = check(Sub, { all: false });
  switched(Sub, { invar: true });
  expect(checksOf(sub)).toBe('invar invar');
  undo();
  expect(checksOf(sub)).toBe('invar pre post base sub invar');
});

test('a name covers classes that are defined later', () => {
  switched('Later', false);
  expect(checksOf(new (contract('Later', () => inherits(Base)))())).not.toContain('base');
});

test('a precondition that is off counts as true, so its whole group does', () => {
  const Strict = contract(() =>
    method('run')
      .pre(() => false)
      .optional()
      .impl(() => 'ran'),
  );
  const Stricter = contract(() => [inherits(Strict), method('run').pre(() => false)]);
  switched(Strict, false);
  expect(new Stricter().run()).toBe('ran');
});

test('a clause that is off takes no snapshot', () => {
  const read = vi.fn();
  const Lazy = contract(({ getter }) => {
    getter('size').impl(read);
    method('run')
      .post((self) => !old(self).size)
      .optional()
      .impl(() => {});
  });
  new Lazy().run();
  switched(Lazy, false);
  new Lazy().run();
  expect(read).toHaveBeenCalledOnce();
});

test('sample makes one draw for a call', () => {
  switched('*', { sample: 0.5 });
  switched(Base, { sample: 0.25 });
  const random = vi.spyOn(Math, 'random');
  for (const draw of [0.1, 0.3, 0.5]) random.mockReturnValueOnce(draw);
  expect([checksOf(sub), checksOf(sub), checksOf(sub)]).toEqual(['invar pre post base sub invar', 'sub', '']);
  expect(random).toHaveBeenCalledTimes(3);
});

test('after warn or a function the call goes on, and the function may use the object', () => {
  const warnings = silencedWarnings();
  const Sloppy = contract('Sloppy', () => {
    attr('n', 0);
    invar((self) => self.n === 0);
    method('run')
      .pre(() => false)
      .impl((self) => ++self.n);
  });
  switched(Sloppy, { action: 'warn' });
  expect(new Sloppy().run()).toBe(1);
  expect(warnings.mock.calls.map(([text]) => text.match(/\w+Error/)[0])).toEqual([
    'PreconditionError',
    'InvariantError',
  ]);
  const sloppy = new Sloppy();
  const seen = [];
  switched(Sloppy, { invar: false, action: ({ code }) => seen.push(code, sloppy.run()) });
  expect([sloppy.run(), ...seen]).toEqual([2, 'PRECONDITION', 1]);
});

test.each([
  [Base, { optinal: false }, /unknown key "optinal"/],
  [Base, { sample: 2 }, /sample must be a number from 0 to 1/],
  [Base, { all: 'off' }, /all must be/],
  [Base, { optional: false, warnings: 0 }, /warnings must be/],
  [Base, { action: 'log' }, /action must be/],
  [Base, 'off', /boolean or an object/],
  [Base, undefined, /boolean or an object/],
  [[Base, 7], false, /a target must be/],
  [class Native extends Base {}, false, /only extends the contract class Base/],
])('check(%o, %o) is refused whole', (target, setting, message) => {
  expect(() => check(target, setting)).toThrow(UsageError);
  expect(() => check(target, setting)).toThrow(message);
  expect(checksOf(base)).toContain('base');
});

test('own class, declaring class, then *; the latest within each; undone in any order', () => {
  const targets = [
    [Sub, 0],
    [/Sub$/, 0],
    [Base, 1],
    ['Base', 1],
    ['*', 2],
  ];
  const step = fc.oneof(fc.tuple(fc.constantFrom(...targets), fc.boolean()), fc.nat());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
      const made = [];
      for (const next of steps) {
        if (Array.isArray(next)) made.push({ level: next[0][1], isOn: next[1], ...check(next[0][0], next[1]) });
        else if (made.length > 0) Object.assign(made[next % made.length], { level: 'undone' })[Symbol.dispose]();
        const deciding = [0, 1, 2].map((level) => made.findLast((each) => each.level === level)).find(Boolean);
        expect(checksOf(sub).includes('base')).toBe(deciding?.isOn ?? true);
      }
      for (const { undo } of made) undo();
    }),
    { seed: 3 },
  );
});
