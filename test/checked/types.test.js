import { type } from 'arktype';
import { contract, maybe, method, PostconditionError, PreconditionError, rest, UsageError } from 'class-contract';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { switched, thrownBy } from '../support/helpers.js';

function taking(...types) {
  const object = new (contract('Shop', () =>
    method('buy')
      .takes(...types)
      .impl((_, order) => order),
  ))();
  return (...args) => object.buy(...args);
}

describe.each([
  ['zod', z.object({ lines: z.array(z.object({ price: z.number() })), note: z.string().default('none') })],
  ['valibot', v.object({ lines: v.array(v.object({ price: v.number() })), note: v.optional(v.string(), 'none') })],
  ['arktype', type({ lines: type({ price: 'number' }).array(), note: "string = 'none'" })],
])('a %s schema', (_, schema) => {
  const bad = { lines: [{ price: 1 }, { price: 'SECRET' }] };

  test('only checks: the body gets the original value', () => {
    const order = { lines: [] };
    expect(taking(schema)(order)).toBe(order);
    expect(order).toEqual({ lines: [] });
  });

  test('names the argument and the path', () => {
    expect(() => taking(schema)(bad)).toThrow(/argument 1 \(order\) must be.*\n +at lines\.1\.price: /);
  });

  test('keeps values out when asked to', () => {
    switched('Shop', { values: false });
    const { message } = thrownBy(() => taking(schema)(bad));
    expect(message).toContain('at lines.1.price');
    expect(message).not.toContain('SECRET');
  });

  test('checks a result', () => {
    const object = new (contract(() =>
      method('echo')
        .returns(schema)
        .impl((_, result) => result),
    ))();
    expect(() => object.echo(bad)).toThrow(PostconditionError);
  });
});

function isEven(n) {
  return n % 2 === 0;
}

test.each([
  [[String, Number, Boolean, BigInt, Symbol, Function], ['', 0, false, 0n, Symbol(), () => {}], [new String('')]],
  [
    [Date, Array],
    [new Date(), []],
    [new Date(), {}],
  ],
  [
    [isEven, (n) => n > 0],
    [2, 1],
    [2, 0],
  ],
  [[Number, maybe(String)], [1], [1, null]],
  [
    [Number, rest(String)],
    [1, 'a', 'b'],
    [1, 'a', 2],
  ],
  [[rest(maybe(Number))], [], ['a']],
  [[Number], [1], []],
  [[Number], [1], [1, 2]],
  [[], [], [undefined]],
])('takes(%o) accepts %o and refuses %o', (types, good, bad) => {
  const buy = taking(...types);
  expect(buy(...good)).toBe(good[0]);
  expect(() => buy(...bad)).toThrow(PreconditionError);
});

test('a contract class is a type that its descendants have too', () => {
  const Base = contract('Base', () => {});
  const sub = new (contract(({ inherits }) => inherits(Base)))();
  expect(taking(Base)(sub)).toBe(sub);
  expect(() => taking(Base)({})).toThrow('must be an instance of Base');
});

test('an async schema or predicate is refused', () => {
  for (const term of [z.number().refine(async () => true), async () => true])
    expect(() => taking(term)(1)).toThrow(UsageError);
});
