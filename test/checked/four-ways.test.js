// One table of clause cases, run through every way of writing a contract.
import { attr, callstate, contract, ensures, func, method, old, requires, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { switched, thrownBy, tick } from '../support/helpers.js';

/** Gives `fn` a first parameter for `self`, and keeps its kind. */
const withSelf = (fn) => Object.setPrototypeOf((_, ...args) => fn(...args), Object.getPrototypeOf(fn));

function plainClass(body) {
  class Subject {}
  Object.defineProperty(Subject.prototype, 'run', { value: body, writable: true, configurable: true });
  return Subject;
}

/** A clause is `[statement, term, { optional, message }]`. Its condition and the body take just the arguments. */
function state(chain, clauses, adapt) {
  for (const [statement, term, { optional, message } = {}] of clauses) {
    const next = chain[statement](statement === 'pre' || statement === 'post' ? adapt(term) : term);
    if (optional) next.optional();
    if (message) next.failmsg(message);
  }
}

const callerOf = (Class, object = new Class()) => [Class, (...args) => object.run(...args)];

const ways = {
  contract: (clauses, body) =>
    callerOf(contract('Subject', () => [attr('n'), state(method('run').impl(withSelf(body)), clauses, withSelf)])),
  func(clauses, body) {
    const run = func('run', body, (kit) => state(kit, clauses, (condition) => condition));
    return [run, run];
  },
  retrofit(clauses, body) {
    const Subject = plainClass(body);
    retrofit(Subject, () => state(method('run'), clauses, withSelf));
    return callerOf(Subject);
  },
  decorators(clauses, body) {
    const Subject = plainClass(body);
    const descriptor = Object.getOwnPropertyDescriptor(Subject.prototype, 'run');
    for (const [statement, term, options] of clauses.toReversed()) {
      (statement === 'pre' ? requires : ensures)(withSelf(term), options)(Subject.prototype, 'run', descriptor);
    }
    Object.defineProperty(Subject.prototype, 'run', descriptor);
    return callerOf(Subject);
  },
};

describe.each(Object.entries(ways))('%s', (way, write) => {
  const made = (clauses, body = (x) => x) => write(clauses, body)[1];

  test('preconditions, body and postconditions run in order, and share a callstate', () => {
    const log = [];
    const run = made(
      [
        ['post', () => log.push(callstate().note)],
        ['pre', () => log.push('first')],
        ['pre', (x) => (callstate().note = x)],
      ],
      () => log.push('body'),
    );
    run('a');
    run('b');
    expect(log).toEqual(['first', 'body', 'a', 'first', 'body', 'b']);
  });

  test('a report has its message, blame, location and top frame', () => {
    const error = thrownBy(() => made([['pre', (x) => x > 0, { message: 'too small' }]])(0));
    expect(error).toMatchObject({
      code: 'PRECONDITION',
      blame: 'caller',
      member: 'run',
      location: expect.stringMatching(/^test.checked.four-ways/),
    });
    expect(error.stack).toMatch(/run: too small\n.*the caller\n {4}at [^\n]*four-ways/s);
  });

  test('undefined asks for a return, and a throw is the cause', () => {
    expect(() => made([['post', () => {}]])()).toThrow(/is a return missing/);
    expect(thrownBy(() => made([['post', () => null.x]])())).toMatchObject({
      code: 'POSTCONDITION',
      cause: expect.any(TypeError),
    });
  });

  test('case 8: a condition that returns a promise is a UsageError', () => {
    expect(thrownBy(() => made([['pre', async () => false]])()).code).toBe('ASYNC_CONDITION');
  });

  test('old and value are refused in a precondition', () => {
    for (const query of [old, value])
      expect(thrownBy(() => made([['pre', () => query()]])()).code).toBe('OUTSIDE_CONDITION');
  });

  test('old(argument) and value()', () => {
    const pop = made([['post', (list) => value() === old(list).at(-1)]], (list, isRight) =>
      isRight ? list.pop() : list.shift(),
    );
    expect(pop([{}, { id: 2 }], true)).toEqual({ id: 2 });
    expect(thrownBy(() => pop([{}, {}], false)).code).toBe('POSTCONDITION');
  });

  test('calls that a condition makes are unchecked, and checking comes back on', () => {
    const run = made([['pre', (x) => run(-1) && x > 0]]);
    expect([run(1), thrownBy(() => run(0)).code, run(2)]).toEqual([1, 'PRECONDITION', 2]);
  });

  test('case 7: overlapping async calls each have their own checks, value() and old()', async () => {
    const seen = [];
    const run = made(
      [
        ['pre', (list) => list.length > 0],
        ['post', (list) => seen.push([old(list).length, value()])],
      ],
      async (list) => {
        for (const _ of list) await tick();
        return list.pop();
      },
    );
    const results = await Promise.allSettled([run(['a', 'b']), run([]), run(['c'])]);
    expect(results.map((result) => result.value ?? result.reason.code)).toEqual(['b', 'PRECONDITION', 'c']);
    expect(seen).toEqual([
      [1, 'c'],
      [2, 'b'],
    ]);
  });

  test('a promise keeps its extras', () => {
    const cancel = () => {};
    expect(made([['post', () => true]], () => Object.assign(Promise.resolve(), { cancel }))().cancel).toBe(cancel);
  });

  test('a generator checks preconditions at the call and postconditions at its end', () => {
    const run = made(
      [
        ['pre', (n) => n > 0],
        ['post', () => value() === 1],
      ],
      function* (n) {
        yield n;
        return n;
      },
    );
    expect([thrownBy(() => run(0)).code, [...run(1)], run(2).next().value]).toEqual(['PRECONDITION', [1], 2]);
    expect(thrownBy(() => [...run(2)]).code).toBe('POSTCONDITION');
  });

  test('check switches it', () => {
    const [target, run] = write(
      [
        ['pre', (x) => x > 0, { optional: true }],
        ['post', () => value() > -5],
      ],
      (x) => x,
    );
    const { undo } = switched(target, false);
    expect([run(0), thrownBy(() => run(-5)).code]).toEqual([0, 'POSTCONDITION']);
    undo();
    expect(thrownBy(() => run(0)).code).toBe('PRECONDITION');
    switched(/^(Subject|run)$/, { pre: false, post: false });
    expect(run(-5)).toBe(-5);
  });

  test.skipIf(way === 'decorators')('takes and returns', () => {
    const run = made([
      ['takes', Number],
      ['returns', (n) => n > 0],
    ]);
    expect([run(1), ...[['1'], [1, 2], [0]].map((args) => thrownBy(() => run(...args)).code)]).toEqual([
      1,
      'PRECONDITION',
      'PRECONDITION',
      'POSTCONDITION',
    ]);
  });
});
