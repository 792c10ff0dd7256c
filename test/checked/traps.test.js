import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, contract, func, inherits, method, old, retrofit, value } from 'class-contract';
import { exercise } from 'class-contract/testing';
import { transformSync } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';
import ts from 'typescript';
import { describe, expect, test, vi } from 'vitest';
import { outputOf, runModule, scratch, silencedWarnings, switched } from '../support/helpers.js';
import { specimens } from '../support/specimens.js';
import { right, traps, warningsOf } from './traps.suite.js';

const trapCases = Object.entries(traps).flatMap(([words, programs]) =>
  Object.entries(programs).map(([name, program]) => [words, name, program]),
);

test.each(trapCases)('%s: %s', (words, _, program) => {
  expect(warningsOf(program)).toEqual([expect.stringContaining(words)]);
});

test.each(Object.entries(right))('no warning for %s', (_, program) => expect(warningsOf(program)).toEqual([]));

test('with warnings off, no trap warns', () => {
  switched('*', { warnings: false });
  expect(trapCases.flatMap(([, , program]) => warningsOf(program))).toEqual([]);
});

describe('the same programs', () => {
  const source = `${readFileSync(new URL('traps.suite.js', import.meta.url), 'utf8')}
    const wrong = [];
    for (const [words, programs] of [...Object.entries(traps), [undefined, right]]) {
      for (const [name, program] of Object.entries(programs)) {
        const texts = warningsOf(program);
        if (texts.length !== (words ? 1 : 0) || texts.some((text) => !text.includes(words))) wrong.push(name + texts);
      }
    }
    console.log(JSON.stringify(wrong));`;
  const tsc = (module, target) => ts.transpileModule(source, { compilerOptions: { module, target } }).outputText;
  const esbuild = (options) => transformSync(source, options).code;

  test.each([
    ['by tsc for ES2018', 'cjs', () => tsc('commonjs', 'es2018'), []],
    ['by esbuild', 'cjs', () => esbuild({ format: 'cjs', keepNames: true }), []],
    // What a minifier has renamed cannot be known for `old`.
    ['minified', 'mjs', () => esbuild({ format: 'esm', minify: true }), ['by sort']],
    ['under coverage', 'mjs', () => createInstrumenter({ esModules: true }).instrumentSync(source, 'suite.js'), []],
  ])('compiled %s', (_, extension, compile, missed) => {
    const file = join(scratch(), `suite.${extension}`);
    writeFileSync(file, compile());
    expect(JSON.parse(outputOf(process.execPath, [file]))).toEqual(missed);
  });
});

test('the right specimens give no warning', async () => {
  const warnings = silencedWarnings();
  for (const [make, options] of specimens) await exercise(make(), { ...options, seed: 1, runs: 10 });
  expect(warnings.mock.calls).toEqual([]);
});

const leaky = () =>
  contract('Leaky', ({ attr }) => {
    attr('count', 0);
    method('pair').impl((self) => [self, 1]);
    method('run')
      .pre((self) => ++self.count)
      .impl(() => {});
    method('make')
      .static()
      .impl(() => {});
  });

describe('a result of peer', () => {
  const warningsFor = (bodyWith) =>
    warningsOf(() => {
      const Vertex = contract('Vertex', ({ attrs, peer }) => {
        attrs({ weight: 0, out: [], last: undefined });
        method('run').impl(bodyWith(peer));
      });
      new Vertex().run(new Vertex());
    });

  test.each([
    (peer) => (self, other) => void (self.last = peer(other)),
    (peer) => (self, other) => void self.out.push(peer(other)),
    (peer) => (self) => self.out.map(peer).filter(({ weight }) => weight < 5),
    (peer) => (self) => self.out.map((each) => peer(each)),
    (peer) => (_, other) => {
      const inside = peer(other);
      return { inside };
    },
  ])('that gets away is warned of: %s', (bodyWith) => {
    expect(warningsFor(bodyWith)).toEqual([expect.stringContaining('gives a result of peer() away')]);
  });

  test.each([
    (peer) => (_, other) => peer(other),
    (peer) => (self, other) => void (self.last = peer(other).last),
    (peer) => (self) => self.out.map(peer).map(({ weight }) => weight),
    (peer) => (self) => self.out.map(peer).filter(({ weight }) => weight < 5).length,
    (peer) => (self) => self.out.filter((each) => peer(each).weight > 0),
    (peer) => (self) => self.out.map(peer).reduce((sum, { weight }) => sum + weight, 0),
  ])('that stays in the body is not: %s', (bodyWith) => expect(warningsFor(bodyWith)).toEqual([]));
});

test('a warning has the place, the expression and the mend', () => {
  expect(warningsOf(() => new (leaky())().run())).toEqual([
    'class-contract: Leaky.pair: in its body, [self, 1] gives self away, and whoever gets it can change ' +
      'the state unchecked. Use outer(self) there.',
    expect.stringMatching(
      /^class-contract: Leaky\.run: in the condition at \S*traps\.test\.js:\d+, \+\+self\.count changes the object, .* callstate\(\)\.$/,
    ),
  ]);
});

test('a definition is silent, so a switch made after it counts; its heirs and a new plan do not warn again', () => {
  let Leaky;
  expect(warningsOf(() => (Leaky = leaky()))).toEqual([]);
  const { undo } = check(Leaky, { warnings: false });
  expect(warningsOf(() => [Leaky.make(), new Leaky().run()])).toEqual([]);
  undo();
  expect(warningsOf(() => new Leaky().run())).toHaveLength(2);
  switched(Leaky, { values: false });
  const Heir = contract('Heir', () => inherits(Leaky));
  expect(warningsOf(() => [new Leaky().run(), new Heir().run()])).toEqual([]);
});

test('a static call is enough for the bodies to be looked at', () => {
  expect(warningsOf(() => leaky().make())).toEqual([expect.stringContaining('Leaky.pair')]);
});

test('a trap warns in the call that springs it, and changes no verdict', () => {
  const warnings = silencedWarnings();
  const Tree = contract('Tree', () =>
    method('adopt')
      .pre((self, child) => child !== self)
      .post((self, child) => child.parent === self)
      .impl(() => {}),
  );
  const tree = new Tree();
  expect(() => tree.adopt({ parent: new Tree() })).toThrow('child.parent === self');
  expect(warnings).not.toHaveBeenCalled();
  expect(() => tree.adopt({ parent: tree })).toThrow('child.parent === self');
  expect(warnings.mock.calls).toEqual([[expect.stringMatching(/child\.parent === self compares .* outer\(self\)/)]]);
});

test.each([
  ['changes the result', [2, 1], () => value().sort()],
  ['uses up an iterator', [1].values(), () => [...value()]],
])('a condition on value() that %s', async (words, result, condition) => {
  const warnings = silencedWarnings();
  await func(
    () => result,
    ({ post }) => post(condition),
  )();
  expect(warnings.mock.calls).toEqual([[expect.stringContaining(words)]]);
});

test("looking runs none of the user's code, and survives a revoked Proxy", () => {
  const ran = vi.fn();
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const spy = Object.defineProperties({}, { parent: { get: ran }, items: { get: ran }, next: { get: ran } });
  const Tree = contract(() =>
    method('run')
      .pre((self, other, skips) => skips || (other.parent !== self && other.items.sort()))
      .pre((_, other, skips) => skips || [...other])
      .impl(() => 'ran'),
  );
  const tree = new Tree();
  const results = [];
  expect(warningsOf(() => results.push(tree.run(spy, true), tree.run(proxy, true)))).toEqual([]);
  expect(results).toEqual(['ran', 'ran']);
  expect(ran).not.toHaveBeenCalled();
});

describe.each([
  [
    'a large copy',
    /Big\.run: in the condition at \S+, old\(self\)\.rows copies more than 10,000 objects .* capture\(\)/,
    () =>
      contract('Big', ({ attr }) => {
        attr('rows', () => Array.from({ length: 10_001 }, () => ({})));
        method('run')
          .post((self) => old(self).rows.every((row) => row))
          .impl(() => {});
      }),
  ],
  [
    'a query that writes',
    /Counter\.run: in the condition at \S+, old\(self\)\.next\(\) runs before the call .* only reads/,
    () => {
      class Counter {
        #count = 0;
        next() {
          return ++this.#count;
        }
        run() {}
      }
      retrofit(Counter, () => method('run').post((self) => old(self).next() > 0));
      return Counter;
    },
  ],
])('%s', (_, text, make) => {
  const runTwice = (Class) => () => [new Class().run(), new Class().run()];

  test('warns once', () => expect(warningsOf(runTwice(make()))).toEqual([expect.stringMatching(text)]));

  test('is silent with warnings off', () => {
    const Class = make();
    switched(Class, { warnings: false });
    expect(warningsOf(runTwice(Class))).toEqual([]);
  });
});

// In a process of its own, since only the general engine looks, and it makes every first call unless told otherwise.
test('a condition that tests the promise of an async method is warned of, once', () => {
  const { stderr } = runModule(`
    import { contract, protocol, retrofit } from 'class-contract';
    const store = { isOpen: () => true, has: async () => false, put() {} };
    retrofit(store, protocol('Store', ({ method }) => method('put').post((self, key) => self.isOpen() && self.has(key) !== false)));
    const Mailer = contract('Mailer', ({ method }) => {
      method('isUp').impl(async () => false);
      method('send').pre((self) => self.isUp() && self.isUp() instanceof Promise).impl(async () => {});
    });
    for (const key of [1, 2]) await new Mailer().send(store.put(key));`);
  expect(stderr.match(/\S+(?= gives a promise)/g)).toEqual(['self.has(key)', 'self.isUp()']);
});
