// Advice on results that arrive later: generators, lazy promises and other thenables.
import { getEventListeners } from 'node:events';
import { promisify } from 'node:util';
import { memoize, record, retry, weave, wrap } from 'class-contract/aspect';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { tick } from '../support/helpers.js';
import { Lazy } from '../support/lazy.js';

function withFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

function failingOnce() {
  let attempts = 0;
  return () => {
    if (++attempts === 1) throw new Error('first try');
    return attempts;
  };
}

const GENERATORS = {
  *sync(end) {
    yield 1;
    return end();
  },
  async *async(end) {
    yield 1;
    return end();
  },
};

describe.each(Object.entries(GENERATORS))('iterate, on a generator that is %s', (_, source) => {
  const hooks = (seen) => ({
    after: ({ result }) => seen.push(`after ${result}`),
    error: ({ error }) => seen.push(`error ${error.message}`),
    finally: () => seen.push('finally'),
  });
  const generator = (seen) =>
    function* () {
      try {
        seen.push(`after ${yield}`);
      } catch (error) {
        seen.push(`error ${error.message}`);
        throw error;
      } finally {
        seen.push('finally');
      }
    };

  describe.each([hooks, generator])('%o', (adviceFor) => {
    test.each([
      ['its end', () => 'end', (steps) => steps.next(), 'after end', { value: 'end', done: true }],
      ['its error', failingOnce, (steps) => steps.throw(new Error('in')), 'error in', 'in'],
      ['its closing', () => 'end', (steps) => steps.return('left'), 'after left', { value: 'left', done: true }],
    ])('sees %s, once', async (_, end, last, line, outcome) => {
      const seen = [];
      const steps = wrap(source, adviceFor(seen), { iterate: true })(end);
      expect([await steps.next(), seen]).toEqual([{ value: 1, done: false }, []]);
      expect(await (async () => last(steps))().catch((error) => error.message)).toEqual(outcome);
      expect([await steps.next(), seen]).toEqual([{ value: undefined, done: true }, [line, 'finally']]);
    });
  });

  test('error advice recovers, by weave too', async () => {
    const object = { source };
    weave(object, { error: (call) => (call.result = 'saved') }, { iterate: true });
    const steps = object.source(failingOnce());
    await steps.next();
    expect(await steps.next()).toEqual({ value: 'saved', done: true });
  });

  test('generator advice that proceeds again goes on with the new items, until it is closed', async () => {
    function* forEver() {
      for (;;) yield;
    }
    const steps = wrap(source, forEver, { iterate: true })(() => {});
    const states = await Promise.all([steps.next(), steps.next(), steps.next()]);
    expect(states).toEqual(Array(3).fill({ value: 1, done: false }));
    expect([(await steps.return()).done, (await steps.next()).done]).toEqual([true, true]);
  });

  test('without it, the generator is the result', () => {
    const seen = record();
    expect(wrap(source, seen)()).toBe(seen.calls[0].result);
  });
});

test('advice with nothing to do afterwards returns the very promise', () => {
  const promise = Promise.resolve();
  expect(wrap(() => promise, [{ before() {} }, { around: (call) => call.proceed() }])()).toBe(promise);
});

describe('a lazy promise', () => {
  test('is retried only once it is awaited', async () => {
    const work = failingOnce();
    const first = wrap(() => new Lazy(work), retry())();
    await tick();
    expect([first instanceof Lazy, first.starts, await first]).toEqual([true, 0, 2]);
  });

  test('that every attempt gives again rejects in the end', async () => {
    const lazy = new Lazy(failingOnce());
    await expect(wrap(() => lazy, retry())()).rejects.toThrow('first try');
  });

  test('is memoized unstarted, and dropped when it rejects', async () => {
    const work = failingOnce();
    const load = wrap(() => new Lazy(work), memoize());
    const first = load();
    await tick();
    expect([load() === first, first.starts]).toEqual([true, 0]);
    await expect(first).rejects.toThrow('first try');
    expect([await load(), await load()]).toEqual([2, 2]);
  });

  test('that two calls share has its result replaced once', async () => {
    const load = wrap(() => new Lazy(() => 1), [{ after: (call) => (call.result *= 2) }, memoize()]);
    expect([...(await Promise.all([load(), load()])), await load()]).toEqual([2, 2, 2]);
  });
});

describe('another thenable', () => {
  const flaky = (work = failingOnce()) => {
    return () => {
      const outcome = (async () => work())();
      // biome-ignore lint/suspicious/noThenProperty: the least that await accepts
      return { then: (resolve, reject) => void outcome.then(resolve, reject) };
    };
  };

  test('is retried only with thenables', async () => {
    await expect(Promise.resolve(wrap(flaky(), retry())())).rejects.toThrow('first try');
    expect(await wrap(flaky(), retry({ thenables: true }))()).toBe(2);
  });

  test('that rejects is dropped by memoize with thenables', async () => {
    const load = wrap(flaky(), memoize({ thenables: true }));
    await expect(load()).rejects.toThrow('first try');
    expect([await load(), await load()]).toEqual([2, 2]);
  });
});

test.each([
  [{ backoff: [10, 50, 20] }, [0, 10, 60, 80]],
  [{ backoff: [10, 50], times: 5, maxDelay: 30 }, [0, 10, 40, 70, 100]],
])('retry waits by %o', async (options, expected) => {
  withFakeTimers();
  const start = Date.now();
  const times = [];
  wrap(async () => Promise.reject(times.push(Date.now() - start)), retry(options))().catch(() => {});
  await vi.runAllTimersAsync();
  expect(times).toEqual(expected);
});

test('all calls that retry under a signal share one listener', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const call = (result) => wrap(() => result, retry({ signal }))();
  const calls = Array.from({ length: 20 }, () => call(new Promise(() => {})).catch((reason) => reason));
  await call(Promise.resolve());
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort('enough');
  expect([await Promise.all(calls), getEventListeners(signal, 'abort')]).toEqual([Array(20).fill('enough'), []]);
});

test('memoize keeps a result for its ttl, however often it is used', () => {
  withFakeTimers();
  const cache = memoize({ ttl: 100 });
  let count = 0;
  const load = wrap(() => ++count, cache);
  const after = (time) => vi.advanceTimersByTime(time) && load();
  expect([load(), after(99), after(1), after(99), cache.size]).toEqual([1, 1, 2, 2, 1]);
  vi.advanceTimersByTime(1);
  expect(cache.size).toBe(0);
});

test.each([
  [() => retry({ backoff: [] }), /backoff must be/],
  [() => retry({ backoff: [1, -1] }), /backoff must be/],
  [() => memoize({ ttl: 0 }), /ttl must be/],
  [() => wrap(() => {}, record(), { iterates: true }), /unknown key "iterates"/],
])('a bad option is refused: %s', (action, message) => expect(action).toThrow(message));

test('util.promisify does not go round advice, and keeps the form that the function brings', async () => {
  const load = Object.defineProperty((id, done) => done(null, id), promisify.custom, { value: async (id) => ({ id }) });
  const seen = record();
  const object = { load };
  const { undo } = wrap(object, 'load', seen);
  const patched = promisify(object.load);
  expect([await promisify(wrap(load, seen))(1), await patched(2)]).toEqual([{ id: 1 }, { id: 2 }]);
  expect(await promisify(wrap(promisify(load), seen))(3)).toEqual({ id: 3 });
  undo();
  await patched(4);
  expect(seen.calls.map(({ result }) => result.id)).toEqual([1, 2, 3]);
});
