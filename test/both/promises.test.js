import { runInNewContext } from 'node:vm';
import { contract, func, method, PostconditionError, value } from 'class-contract';
import { wrap } from 'class-contract/aspect';
import { describe, expect, test } from 'vitest';
import { isChecked, tick } from '../support/helpers.js';
import { Lazy } from '../support/lazy.js';

const WAYS = {
  'a contract class': (body) => {
    const Class = contract(() =>
      method('run')
        .post(() => true)
        .impl(body),
    );
    return () => new Class().run();
  },
  func: (body) => func(body, ({ post }) => post(() => true)),
  'after advice': (body) => wrap(body, { after() {} }),
  'generator advice': (body) =>
    wrap(body, function* () {
      yield;
    }),
};

describe.each(Object.entries(WAYS))('through %s', (_, around) => {
  test('a native promise keeps its own properties, hidden and computed ones too', async () => {
    const states = new WeakMap();
    const promise = Object.defineProperties(Promise.resolve(1), {
      cancel: { value: () => 'cancelled' },
      state: {
        get() {
          return states.get(this);
        },
      },
    });
    const result = around(() => promise)();
    states.set(promise, 'sent');
    expect([result.cancel(), result.state, Object.keys(result), await result]).toEqual(['cancelled', 'sent', [], 1]);
  });

  test.each(['then', 'catch', 'finally'])('a lazy promise comes back itself, and is started by %s', async (name) => {
    const lazy = new Lazy(() => 1);
    const keys = Object.keys(lazy);
    expect(around(() => lazy)()).toBe(lazy);
    await tick();
    expect([lazy.starts, Object.keys(lazy)]).toEqual([0, keys]);
    expect(await lazy[name]((result) => result)).toBe(1);
    expect([await lazy, lazy.starts]).toEqual([1, 1]);
  });

  test('a frozen lazy promise still works', async () => {
    const lazy = Object.freeze(new Lazy(() => 1));
    expect(around(() => lazy)()).toBe(lazy);
    expect(await lazy).toBe(1);
  });

  test('a promise that is given the properties of a lazy one keeps its own outcome', async () => {
    const hooked = around(() => new Lazy(() => 1))();
    const other = Object.defineProperties(Promise.resolve(2), Object.getOwnPropertyDescriptors(hooked));
    expect(await other.then((result) => result)).toBe(2);
  });
});

test('a promise of another realm is a native one', async () => {
  const seen = [];
  wrap(() => runInNewContext('Promise.resolve(1)'), { after: ({ result }) => seen.push(result) })();
  await tick();
  expect(seen).toEqual([1]);
});

test('all layers of a call run on a lazy promise, once, innermost first', async () => {
  const seen = [];
  const Class = contract(() =>
    method('run')
      .post((self) => seen.push(value() === self && 'post'))
      .impl((self) => new Lazy(() => self)),
  );
  const object = new Class();
  for (const name of ['inner', 'outer'])
    wrap(Class.prototype, 'run', { after: ({ result }) => seen.push(result === object && name) });
  const lazy = object.run();
  expect(await lazy).toBe(object);
  expect(await lazy.catch(() => {})).toBe(object);
  expect(seen).toEqual([...(isChecked ? ['post'] : []), 'inner', 'outer']);
});

test.runIf(isChecked)('a false postcondition rejects a lazy promise', async () => {
  const run = func(
    () => new Lazy(() => 1),
    ({ post }) => post(() => value() === 2),
  );
  expect(await run().catch((error) => error)).toBeInstanceOf(PostconditionError);
});

test.runIf(isChecked)('a lazy promise that is refused is not started', async () => {
  const lazy = new Lazy(() => true);
  expect(func(Math.random, ({ pre }) => pre(() => lazy))).toThrow(/promise|async/);
  await tick();
  expect(lazy.starts).toBe(0);
});

test('generator advice may proceed twice to the same lazy promise', async () => {
  const lazy = new Lazy(() => 2);
  const twice = wrap(
    () => lazy,
    function* () {
      return (yield) + (yield);
    },
  );
  expect(await twice()).toBe(4);
});
