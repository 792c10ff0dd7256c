import { getEventListeners, once } from 'node:events';
import { createServer } from 'node:http';
import { guard, log, memoize, mock, record, retry, timer, weave, wrap } from 'class-contract/aspect';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { thrownBy } from '../support/helpers.js';

function withFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

describe('retry', () => {
  test('gets through to a flaky HTTP server', async () => {
    let requests = 0;
    const server = createServer((request, response) => {
      if (++requests === 1) request.socket.destroy();
      else response.writeHead(requests === 2 ? 503 : 200, { connection: 'close' }).end('hello');
    }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const client = {
      async get() {
        const response = await fetch(`http://127.0.0.1:${server.address().port}`);
        const text = await response.text();
        if (!response.ok) throw new Error(`status ${response.status}`);
        return text;
      },
    };
    weave(client, retry({ backoff: 1 }));
    expect([await client.get(), requests]).toEqual(['hello', 3]);
  });

  test('retries a sync function at once, and passes on the last error', () => {
    let attempts = 0;
    const fail = () => {
      throw ++attempts;
    };
    expect(thrownBy(wrap(fail, retry({ backoff: 1e6 })))).toBe(3);
    expect(thrownBy(wrap(fail, retry({ times: 9, when: (error) => error < 5 })))).toBe(5);
  });

  test.each([
    [{ times: 5, backoff: 100, factor: 3, maxDelay: 1000 }, [0, 100, 400, 1300, 2300]],
    [{ backoff: (attempt) => attempt * 7 }, [0, 7, 21]],
  ])('waits by %o', async (options, expected) => {
    withFakeTimers();
    const start = Date.now();
    const times = [];
    const result = wrap(async () => Promise.reject(times.push(Date.now() - start)), retry(options))().catch(
      (error) => error,
    );
    await vi.runAllTimersAsync();
    expect([times, await result]).toEqual([expected, expected.length]);
  });

  test.each([
    ['a wait', async () => Promise.reject(new Error('down'))],
    ['an attempt', () => new Promise(() => {})],
  ])('stops at once on abort during %s, and leaves nothing behind', async (_, fn) => {
    withFakeTimers();
    const controller = new AbortController();
    const spy = vi.fn(fn);
    const run = wrap(async () => spy(), retry({ backoff: 1000, signal: controller.signal }));
    const result = run();
    await vi.advanceTimersByTimeAsync(10);
    controller.abort('enough');
    await expect(result).rejects.toBe('enough');
    await expect(run()).rejects.toBe('enough');
    expect([spy.mock.calls.length, vi.getTimerCount(), getEventListeners(controller.signal, 'abort')]).toEqual([
      1,
      0,
      [],
    ]);
  });
});

describe('memoize', () => {
  test('keys on the function, the receiver and the identity of the arguments', () => {
    const cache = memoize();
    let count = 0;
    const object = { a: () => ++count, b: () => ++count };
    weave(object, cache);
    const shared = {};
    const calls = () => [[], [undefined], [1], ['1'], [0], [-0], [shared], [1, 2]].map((args) => object.a(...args));
    expect(calls()).toEqual(calls());
    expect([object.a({}), object.b(), object.a.call({})]).toEqual([9, 10, 11]);
    expect([cache.hits, cache.misses, cache.size]).toEqual([8, 11, 11]);
    cache.clear();
    expect([cache.size, object.a()]).toEqual([0, 12]);
  });

  test('keeps no iterator, so that each caller gets every item', () => {
    const cache = memoize();
    const sources = {
      *generated() {
        yield* [1, 2];
      },
      native: () => new Set([1, 2]).values(),
    };
    weave(sources, cache);
    for (const name of ['generated', 'native', 'generated', 'native']) expect([...sources[name]()]).toEqual([1, 2]);
    expect(cache.size).toBe(0);
  });

  test('drops the least recently used, and takes a key', () => {
    const cache = memoize({ max: 2, key: ({ args }) => args[0].id });
    const computed = [];
    const load = wrap(({ id }) => computed.push(id), cache);
    for (const id of 'abacab') load({ id });
    expect([computed.join(''), cache.size]).toEqual(['abcb', 2]);
  });

  test('shares a pending promise, and keeps no rejection', async () => {
    const fn = vi.fn().mockRejectedValueOnce('down').mockResolvedValue('up');
    const load = wrap(async () => fn(), memoize());
    expect((await Promise.allSettled([load(), load()])).map(({ reason }) => reason)).toEqual(['down', 'down']);
    expect([await load(), await load(), fn.mock.calls.length]).toEqual(['up', 'up', 2]);
  });
});

test('log writes one line as a call starts and one as it ends', () => {
  class Shop {
    buy(item) {
      if (!item) throw new Error('no\nitem');
      return [item];
    }
  }
  const lines = [];
  weave(Shop, [log({ to: (line) => lines.push(line) }), log({ to: (line) => lines.push(line), values: false })]);
  new Shop().buy('a\n> b\u2028');
  thrownBy(() => new Shop().buy());
  expect(lines).toEqual([
    "> Shop.buy('a\\n> b\\u2028')",
    '> Shop.buy(...)',
    '< Shop.buy returned',
    "< Shop.buy returned ['a\\n> b\\u2028']",
    '> Shop.buy()',
    '> Shop.buy()',
    '< Shop.buy threw',
    '< Shop.buy threw Error: no\\nitem',
  ]);
});

test('timer gives counts, totals and percentiles', async () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const timing = timer();
  const work = wrap(async function work(time) {
    await null;
    now += time;
  }, timing);
  for (let time = 1; time <= 1000; time++) await work(time);
  const { count, total, max, p50, p90, p99 } = timing.stats().work;
  expect([count, total, max]).toEqual([1000, 500500, 1000]);
  for (const share of [p50 / 500, p90 / 900, p99 / 990]) expect(Math.abs(share - 1)).toBeLessThan(0.01);
  expect(timing.table()).toMatch(/^member +count +total ms.*\nwork +1000 +500500\.000 /);
  timing.clear();
  expect(timing.stats()).toEqual({});
});

test('mock stands in for the function', async () => {
  const real = () => null.x;
  expect([
    wrap(real, mock())(),
    wrap(real, mock({ returns: 1 }))(),
    wrap(
      real,
      mock({
        impl(n) {
          return this.k + n;
        },
      }),
    ).call({ k: 1 }, 2),
  ]).toEqual([undefined, 1, 3]);
  await expect(wrap(async () => {}, mock({ throws: 'no' }))()).rejects.toBe('no');
  expect(() => mock({ returns: 1, throws: 2 })).toThrow(/only one/);
});

test('record keeps the latest calls', () => {
  const calls = record({ max: 2 });
  const parse = wrap(JSON.parse, calls);
  for (const text of ['1', '2']) parse(text);
  const error = thrownBy(() => parse('{'));
  expect(calls.calls).toEqual([
    { name: 'parse', args: ['2'], result: 2 },
    { name: 'parse', args: ['{'], error },
  ]);
  calls.clear();
  expect(calls.calls).toEqual([]);
});

test('guard lets through only what its predicate accepts, and never a promise', () => {
  const open = vi.fn(() => 'opened');
  const guarded = (...args) => wrap(() => open(), guard(...args));
  const isAdmin = ({ args }) => args[0] === 'admin';
  expect(guarded(isAdmin)('admin')).toBe('opened');
  expect([guarded(isAdmin), guarded(async () => true)].map((fn) => thrownBy(fn).code)).toEqual([
    'ACCESS_DENIED',
    'ASYNC_ADVICE',
  ]);
  for (const error of [new RangeError(), RangeError, () => new RangeError()])
    expect(guarded(isAdmin, { error })).toThrow(RangeError);
  expect(open).toHaveBeenCalledOnce();
});

test.each([
  () => retry({ times: 0 }),
  () => retry({ tries: 2 }),
  () => memoize({ max: Infinity }),
  () => record({ max: -1 }),
  () => log({ to: 'file' }),
])('%s is refused', (make) => {
  expect(thrownBy(make).code).toBe('BAD_SETTING');
});
