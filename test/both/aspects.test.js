import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { attr, contract, inherits, method, retrofit } from 'class-contract';
import { allOf, anyOf, not, record, weave, within, wrap } from 'class-contract/aspect';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { isChecked, root, runModule, thrownBy } from '../support/helpers.js';

const add = (a, b) => a + b;
const fail = () => {
  throw new RangeError('failed');
};

describe.each([
  ['sync', (fn) => fn],
  [
    'async',
    (fn) =>
      async (...args) =>
        fn(...args),
  ],
])('advice on a %s function', (kind, make) => {
  /** The result or the error's name, having checked that sync stays sync and async stays async. */
  async function outcome(fn, advice, ...args) {
    let result;
    try {
      result = wrap(make(fn), advice)(...args);
    } catch (error) {
      expect(kind).toBe('sync');
      return error.name;
    }
    expect(result instanceof Promise).toBe(kind === 'async');
    return Promise.resolve(result).catch(({ name }) => name);
  }

  test.each([
    ['before changes arguments', add, { before: (call) => void (call.args[0] = 10) }, 12],
    [
      'before skips, and after still runs',
      fail,
      { before: (call) => void (call.result = undefined), after: (call) => void (call.result ??= 'after') },
      'after',
    ],
    ['after replaces the result', add, { after: (call) => void (call.result *= 2) }, 6],
    ['error recovers', fail, { error: (call) => void (call.result = call.error.message) }, 'failed'],
    ['an error passes as it is', fail, { error() {}, finally() {} }, 'RangeError'],
    [
      "after's own error is not the function's",
      add,
      { after: fail, error: (call) => void (call.result = 0) },
      'RangeError',
    ],
    ['around proceeds as it likes', add, { around: ({ proceed }) => proceed() && proceed(5, 5) }, 10],
    ['a promise from before is refused', add, { before: async () => {} }, 'UsageError'],
    [
      'a generator yields arguments and gets results',
      add,
      function* () {
        return (yield [yield, 10]) * 2;
      },
      26,
    ],
    [
      'a generator that returns nothing keeps the result',
      add,
      function* () {
        yield;
      },
      3,
    ],
    [
      'a generator has the error thrown in',
      fail,
      function* () {
        try {
          yield;
        } catch ({ message }) {
          return message;
        }
      },
      'failed',
    ],
    [
      'a generator must yield an array',
      add,
      function* () {
        yield 1;
      },
      'UsageError',
    ],
    [
      'the first of an array is outermost',
      add,
      [{ after: (call) => void (call.result += 'a') }, [{ after: (call) => void (call.result += 'b') }]],
      '3ba',
    ],
  ])('%s', async (_, fn, advice, expected) => expect(await outcome(fn, advice, 1, 2)).toBe(expected));

  test('finally runs last, either way', async () => {
    const log = [];
    const advice = {
      after: () => log.push('after'),
      error: () => log.push('error'),
      finally: (call) => log.push(call.error?.name ?? call.result),
    };
    await outcome(add, advice, 1, 2);
    await outcome(fail, advice);
    expect(log).toEqual(['after', 3, 'error', 'RangeError']);
  });
});

test('a wrapper is transparent, for a constructor too', () => {
  const object = {
    size: 2,
    scale(by) {
      return this.size * by;
    },
  };
  const seen = [];
  wrap(object, 'scale', { before: ({ self, owner, name }) => seen.push(self === object, owner === object, name) });
  expect([object.scale(3), object.scale.name, object.scale.length, ...seen]).toEqual([
    6,
    'scale',
    1,
    true,
    true,
    'scale',
  ]);
  const Wrapped = wrap(Date, { before: (call) => void (call.args = [5]) });
  expect([new Wrapped().getTime(), Wrapped.UTC]).toEqual([5, Date.UTC]);
});

test("under someone else's later patch, undoing leaves a pass-through", () => {
  const object = { add };
  const { undo } = wrap(object, 'add', { after: (call) => void (call.result = 0) });
  const spy = vi.spyOn(object, 'add');
  undo();
  expect([object.add(1, 2), object.add]).toEqual([3, spy]);
});

const makeFamily = () => {
  class Base {
    get() {
      return this.find();
    }
    find() {
      return 'base';
    }
    put() {
      return this.find();
    }
  }
  class Sub extends Base {
    find(again) {
      return again ? this.find() : `sub of ${super.find()}`;
    }
  }
  return { Base, Sub };
};
const namesIn = ({ calls }) => calls.map(({ name }) => name).join(' ');

describe('weave', () => {
  test.each([
    [undefined, 'get find put find'],
    ['get', 'get'],
    [/t$/g, 'get put'],
    [(name) => name.length === 4, 'find find'],
    [anyOf('get', 'put'), 'get put'],
    [allOf(/t$/, not('get')), 'put'],
    [within('put'), 'find'],
    [allOf('find', not(within('put'))), 'find'],
  ])('with the pointcut %o', (match, expected) => {
    const { Base } = makeFamily();
    const calls = record();
    weave(Base, calls, { match });
    new Base().get();
    new Base().put();
    expect(namesIn(calls)).toBe(expected);
  });

  test('on one object or one subclass, it covers inherited methods and leaves the parent alone', () => {
    const { Base, Sub } = makeFamily();
    const [calls, one] = [record(), new Base()];
    weave(one, calls, { match: 'get' });
    weave(Sub, calls, { match: 'put' });
    for (const object of [one, new Base(), new Sub()]) object.get() && object.put();
    expect([namesIn(calls), Object.keys(one)]).toEqual(['get put', []]);
  });

  test('with subclasses, a super call is not advised twice, but recursion is', () => {
    const { Base, Sub } = makeFamily();
    const calls = record();
    weave(Base, calls, { match: 'find', subclasses: [Sub] });
    expect([new Sub().find(true), new Base().find(), calls.calls.length]).toEqual(['sub of base', 'base', 3]);
  });

  test("on node:fs's default export and on an EventEmitter", () => {
    const before = Object.getOwnPropertyDescriptors(fs);
    const calls = record();
    const { undo } = weave(fs, calls, { match: /^(exists|realpath)Sync$|Stream$/ });
    const found = [fs.existsSync(root), typeof fs.realpathSync.native, fs.ReadStream === before.ReadStream.get()];
    undo();
    expect(found).toEqual([true, 'function', true]);
    expect(Object.getOwnPropertyDescriptors(fs)).toEqual(before);
    const emitter = new EventEmitter();
    weave(emitter, calls, { match: allOf(/listener/i, within('emit')) });
    emitter.once('go', () => {}).emit('go');
    emitter.listenerCount('go');
    expect(namesIn(calls)).toBe('existsSync removeListener');
  });

  test('on a contract class, advice sees outside calls and handles only, in descendants too', () => {
    const Counter = contract('Counter', () => {
      attr('n', 0);
      method('step')
        .private()
        .impl((self) => self.n++);
      method('once').impl((self) => self.step());
      method('twice').impl((self) => [self.once(), self.once()] && self);
    });
    const Heir = contract(() => [inherits(Counter), method('once').impl(() => {})]);
    const [calls, counter, heir] = [record(), new Counter(), new Heir()];
    weave(Counter, calls);
    JSON.stringify(counter.twice());
    heir.twice().once();
    expect(calls.calls.map(({ name, self, result }) => [name, self === result, [counter, heir].indexOf(self)])).toEqual(
      [
        ['twice', true, 0],
        ['twice', true, 1],
      ],
    );
  });

  test('refuses what it cannot do, with nothing half woven', () => {
    const { Base } = makeFamily();
    const locked = Object.defineProperty({ add }, 'zip', { value: add });
    const advice = { before: fail };
    const codes = [
      () => weave(locked, advice),
      () => weave(Object.freeze({ add }), advice),
      () => weave(Base, advice, { match: 'gte' }),
      () => weave(Base, advice, { match: within('gte') }),
      () => wrap(locked, 'gte', advice),
      () => weave(Base, advice, { subclasses: [Map] }),
      () => weave(Base, { befor: fail }),
      () => wrap(add, async function* () {}),
      () => weave(Base, advice, { macth: 'get' }),
    ].map((action) => thrownBy(action).code);
    expect(codes.join(' ')).toBe(
      'CANNOT_PATCH CANNOT_PATCH NOTHING_MATCHED NOTHING_MATCHED NOTHING_MATCHED BAD_ARGUMENT BAD_ARGUMENT BAD_ARGUMENT BAD_SETTING',
    );
    expect([locked.add, new Base().get()]).toEqual([add, 'base']);
  });

  test('refuses an ES module namespace', () => {
    const { stdout } = runModule(`
      import * as path from 'node:path';
      import { weave } from 'class-contract/aspect';
      try { weave(path, { before() {} }); } catch (error) { console.log(error.message); }`);
    expect(stdout).toContain('ES module namespace');
  });
});

test('wraps, weaves and retrofits, applied and undone in random order', () => {
  const step = fc.oneof(fc.tuple(fc.constantFrom('wrap', 'weave', 'retrofit'), fc.nat(2)), fc.nat());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      class Base {
        run() {}
        other() {}
      }
      class Sub extends Base {}
      const object = new Sub();
      const holders = [object, Sub.prototype, Base.prototype];
      const before = holders.map(Object.getOwnPropertyDescriptors);
      const made = [];
      let log;
      const apply = ([kind, level], id) => {
        const note = () => log.push(id);
        if (kind === 'retrofit') return retrofit(level === 2 ? Base : Sub, ({ method }) => method('run').post(note));
        return kind === 'wrap'
          ? wrap(holders[level], 'run', { before: note })
          : weave([object, Sub, Base][level], { before: note });
      };
      for (const next of steps) {
        if (Array.isArray(next))
          made.push({ id: made.length, kind: next[0], level: next[1], isLive: true, ...apply(next, made.length) });
        else if (made.length > 0) Object.assign(made[next % made.length], { isLive: false }).undo();
        log = [];
        object.run();
        const live = made.filter(({ isLive }) => isLive);
        const advice = live.filter(({ kind }) => kind !== 'retrofit').sort((a, b) => a.level - b.level || b.id - a.id);
        const clauses = live
          .filter(({ kind }) => kind === 'retrofit' && isChecked)
          .sort((a, b) => (b.level === 2) - (a.level === 2));
        expect(log).toEqual([...advice, ...clauses].map(({ id }) => id));
      }
      for (const { undo } of made) undo();
      expect(holders.map(Object.getOwnPropertyDescriptors)).toEqual(before);
    }),
    { seed: 4, numRuns: 300 },
  );
});
