import {
  attr,
  ensures,
  func,
  impl,
  invariant,
  maybe,
  old,
  post,
  pre,
  requires,
  rest,
  retrofit,
  takes,
} from 'class-contract';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { isChecked, thrownBy } from '../support/helpers.js';

test('a contracted function keeps its name, length, properties and this', () => {
  function scale(by, _unused) {
    return this.size * by;
  }
  scale.unit = 'cm';
  const contracted = func('resize', scale, () => pre(() => true));
  expect([contracted.name, contracted.length, contracted.unit, contracted.call({ size: 2 }, 3)]).toEqual([
    'scale',
    2,
    'cm',
    6,
  ]);
  expect(contracted === scale).toBe(!isChecked);
});

test.each([
  [
    'DOES_NOT_FIT',
    () =>
      func(
        () => {},
        () => attr('a'),
      ),
  ],
  [
    'DOES_NOT_FIT',
    () =>
      func(
        () => {},
        () => impl(() => {}),
      ),
  ],
  ['BAD_ARGUMENT', () => func(class {}, () => {})],
  ['BAD_ARGUMENT', () => func(() => {})],
  ['BAD_ARGUMENT', () => requires('x > 0')],
  ['BAD_SETTING', () => ensures(() => true, { optinal: true })],
  ['DOES_NOT_FIT', () => invariant(() => true)(() => {}, { kind: 'method', name: 'm' })],
  ['DOES_NOT_FIT', () => retrofit(Set, ({ method }) => method('add').impl(() => {}))],
  ['UNKNOWN_MEMBER', () => retrofit(Set, ({ method }) => method('size'))],
  ['BAD_ARGUMENT', () => retrofit(Set.prototype, () => {})],
])('%s: %s', (code, define) => expect(thrownBy(define).code).toBe(code));

test.runIf(!isChecked)('in production retrofit and the decorators change nothing', () => {
  class Plain {
    run() {}
  }
  const before = Object.getOwnPropertyDescriptors(Plain.prototype);
  retrofit(Plain, ({ method }) => method('run').pre(() => false));
  expect(requires(() => false)(Plain.prototype, 'run', before.run)).toBeUndefined();
  expect(invariant(() => false)(Plain)).toBe(Plain);
  expect(Object.getOwnPropertyDescriptors(Plain.prototype)).toEqual(before);
});

describe.runIf(isChecked)('a function', () => {
  test('checks optional and rest arguments, and an options object', () => {
    const join = func(
      function join(first, options, ...others) {
        return [first, ...others].join(options?.between);
      },
      () => takes(String, maybe(z.strictObject({ between: z.string() })), rest(String)),
    );
    expect([join('a'), join('a', { between: '-' }, 'b', 'c')]).toEqual(['a', 'a-b-c']);
    expect(() => join()).toThrow('argument 1 (first) must be a string');
    expect(() => join('a', { between: 1 })).toThrow(/argument 2 \(options\).*\n +at between/);
    expect(() => join('a', undefined, 'b', 3)).toThrow('argument 4 must be a string');
  });

  test('case 3: checks its own recursion', () => {
    const factorial = func(
      'factorial',
      (n) => n * factorial(n - 1),
      () => pre((n) => n >= 0),
    );
    expect(thrownBy(() => factorial(2))).toMatchObject({
      className: '',
      member: 'factorial',
      message: expect.stringContaining('n = -1'),
    });
  });

  test('gives its conditions this, and old(this)', () => {
    const add = func(
      function (n) {
        this.total += Math.abs(n);
      },
      () =>
        post(function (n) {
          return this.total === old(this).total + n;
        }),
    );
    const counter = { total: 0, add };
    counter.add(2);
    expect(() => counter.add(-1)).toThrow('this.total = 3, n = -1, old(this).total = 2');
  });

  test('takes a default for an argument that was left out', () => {
    const double = func(
      (n = 1) => n * 2,
      ({ value }) => post((n = 1) => value() === old(n) * 2),
    );
    expect([double(), double(2)]).toEqual([2, 4]);
  });
});
