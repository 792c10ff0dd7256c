import { runInNewContext } from 'node:vm';
import { func, PreconditionError } from 'class-contract';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { thrownBy } from '../support/helpers.js';

const taking = (type) =>
  func(
    () => 'taken',
    ({ takes }) => takes(type),
  );

test.each([
  [Date, 'new Date()', '({})'],
  [Map, 'new (class extends Map {})()', 'new Set()'],
  [Error, 'new TypeError()', '({ name: "Error" })'],
  [TypeError, 'new TypeError()', 'new RangeError()'],
  [Object, '[]', '1'],
  [Uint8Array, 'new Uint8Array()', 'new Int8Array()'],
  [Promise, 'Promise.resolve()', 'new (class Promise {})()'],
])('%o is that of any realm', (type, right, wrong) => {
  expect(taking(type)(runInNewContext(right))).toBe('taken');
  expect(() => taking(type)(runInNewContext(wrong))).toThrow(PreconditionError);
});

test.each([
  ['fake timers', () => vi.useFakeTimers()],
  ['a set system time', () => vi.setSystemTime(9)],
])('with %s, real and fake Dates are of one type, and a subclass is not', (_, fake) => {
  const [real, before] = [new Date(), taking(Date)];
  onTestFinished(() => vi.useRealTimers());
  fake();
  for (const date of [real, new Date(), runInNewContext('new Date()')])
    expect([before(date), taking(Date)(date)]).toEqual(['taken', 'taken']);
  expect(() => taking(Date)(1)).toThrow(PreconditionError);
  expect(() => taking(class Birthday extends real.constructor {})(real)).toThrow(PreconditionError);
});

test('a predicate is no class for a comment or a string', () => {
  const isEven = runInNewContext('(function (n) { /* is this even? */ return n % 2 === 0 && "this" })');
  expect(taking(isEven)(2)).toBe('taken');
  expect(() => taking(isEven)(1)).toThrow('must be accepted by');
});

const schemaOf = (vendor, validate) => ({ '~standard': { version: 1, vendor, validate } });

test('what a schema throws is the cause of the violation', () => {
  for (const schema of [z.string().refine((text) => JSON.parse(text)), schemaOf('own', JSON.parse)]) {
    const error = thrownBy(() => taking(schema)('{'));
    expect([error.constructor, error.cause.constructor]).toEqual([PreconditionError, SyntaxError]);
  }
});

test('a Yup schema is refused with the reason', () => {
  const error = thrownBy(() => taking(schemaOf('yup', async (value) => ({ value })))('a'));
  expect([error.code, error.message]).toEqual(['ASYNC_CONDITION', expect.stringMatching(/always async.*isValidSync/)]);
});
