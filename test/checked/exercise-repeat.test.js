import { contract, func, value } from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeIn, failureOf, findingOf } from '../support/pasting.js';

/** No time limit, so that the results do not depend on the machine. */
const OPTIONS = { seed: 1, runs: 5, repeat: 400, repeatTime: Infinity };

const found = async (Class, options) => (await findingOf(exercise(Class, { ...OPTIONS, ...options }), Class)).slice(1);

test('a counter that wraps at 65,536 is found, and printed as a loop', async () => {
  const Ids = contract('Ids', ({ attr, method }) => {
    attr('last', 0);
    method('next')
      .post(() => value() > 0)
      .impl((self) => (self.last = (self.last + 1) & 0xffff));
  });
  expect(await found(Ids, { repeat: 100_000 })).toEqual([
    'for (let round = 0; round < 65536; round++) subject.next();',
  ]);
});

/** Each `release` loses a place, which only `acquire` notices. */
const poolWith = (wrap, newToken) =>
  contract('Pool', ({ attr, method }) => {
    attr('held', undefined).readable();
    attr('places', 200);
    method('acquire')
      .pre((self) => self.held === undefined)
      .impl(wrap((self) => (self.places > 0 ? (self.held = newToken(self)) : null.x)));
    method('release')
      .takes(String)
      .pre((self, token) => token === self.held)
      .impl(
        wrap((self) => {
          self.held = undefined;
          self.places--;
        }),
      );
  });

const asItIs = (body) => body;
const asAsync =
  (body) =>
  async (...args) =>
    body(...args);
const release = (pool) => pool.held && [fc.constant(pool.held)];

test.each([
  ['from takes', asItIs, {}, ''],
  ['from the subject', asItIs, { release }, ''],
  ['async', asAsync, { release }, 'await '],
])('a leak that needs two calls in turn is found: %s', async (_, wrap, args, awaited) => {
  const Pool = poolWith(wrap, () => `token ${Math.random()}`);
  expect(await found(Pool, { args, runs: 30 })).toEqual([
    'for (let round = 0; round < 201; round++) {',
    `const result1 = ${awaited}subject.acquire();`,
    `${awaited}subject.release(result1);`,
    '}',
  ]);
});

test('the calls before a loop are kept where they are needed, and its arguments are shrunk', async () => {
  const Meter = contract('Meter', ({ attr, invar, method }) => {
    attr('isOn', false);
    attr('ticks', 0);
    invar((self) => self.ticks < 300);
    method('start').impl((self) => void (self.isOn = true));
    method('noise').impl(() => {});
    method('tick')
      .pre((self) => self.isOn)
      .impl((self, weight) => void (self.ticks += Math.sign(weight)));
  });
  expect(await found(Meter, { args: { tick: [fc.nat()] } })).toEqual([
    'subject.start();',
    'for (let round = 0; round < 300; round++) subject.tick(1);',
  ]);
});

test('a loop whose arguments vary is printed in part', async () => {
  const Log = contract('Log', ({ attr, invar, method }) => {
    attr('size', 0).readable();
    invar((self) => self.size < 300);
    method('append')
      .pre((self, at) => at === self.size)
      .impl((self) => void self.size++);
  });
  const code = codeIn(
    await failureOf(exercise(Log, { ...OPTIONS, args: { append: (log) => [fc.constant(log.size)] } })),
  );
  expect([code.length, code[1], code[11], code.at(-1)]).toEqual([
    22,
    'subject.append(0);',
    expect.stringMatching(/^\/\/ 280 more rounds/),
    'subject.append(299);',
  ]);
});

test('a failure is not printed inside the try of a loop that raised', async () => {
  const Gate = contract('Gate', ({ attr, method }) => {
    attr('knocks', 0);
    method('knock')
      .raises(RangeError)
      .impl((self) => (++self.knocks === 1 ? 0 : self.knocks < 300 ? new Array(-1) : null.x));
  });
  expect(await found(Gate)).toEqual([
    'subject.knock();',
    'for (let round = 0; round < 298; round++) try { subject.knock(); } catch {}',
    'subject.knock();',
  ]);
});

const Stack = contract('Stack', ({ attr, method }) => {
  attr('items', []);
  method('push')
    .pre((self) => self.items.length < 100)
    .impl((self) => void self.items.push(0));
  method('pop')
    .pre((self) => self.items.length > 0)
    .impl((self) => self.items.pop());
});

test('the tally gives the depth reached, and its counts stay those of the random sequences', async () => {
  const { push, pop } = await exercise(Stack, OPTIONS);
  const plain = await exercise(Stack, { ...OPTIONS, repeat: undefined });
  expect(push).toEqual({ ...plain.push, depth: 100, depthWith: { pop: 400 } });
  expect([pop.depth <= 10, pop.depthWith, Object.keys(plain.pop)]).toEqual([
    true,
    { push: 400 },
    ['accepted', 'dropped'],
  ]);
});

test('the time limit ends a loop, also one whose call waits for good', async () => {
  const idle = func(
    'idle',
    () => {},
    ({ takes }) => takes(),
  );
  const { depth } = (await exercise(idle, { ...OPTIONS, repeat: 1e15, repeatTime: 20 })).idle;
  expect(depth).toBeLessThan(1e15);
  const Channel = contract('Channel', ({ attr, method }) => {
    attr('size', 0);
    method('put').impl(async (self) => void (self.size++ >= 60 && (await new Promise(() => {}))));
  });
  expect((await exercise(Channel, { ...OPTIONS, repeatTime: 20 })).put.depth).toBeLessThanOrEqual(60);
});

test('no instance from an arbitrary is passed twice', async () => {
  class Job {}
  const Queue = contract('Queue', ({ attr, method }) => {
    attr('jobs', WeakSet);
    method('add').impl((self, job) => (self.jobs.has(job) ? null.x : void self.jobs.add(job)));
  });
  const tally = await exercise(Queue, { ...OPTIONS, args: { add: [fc.nat().map(() => new Job())] } });
  expect(tally.add.depth).toBe(400);
});

test('bad options are refused', async () => {
  await expect(exercise(Stack, { repeat: 0.5 })).rejects.toThrow('repeat must be a whole number above 0');
  await expect(exercise(Stack, { repeat: 5, repeatTime: '1s' })).rejects.toThrow('repeatTime must be a number');
});
