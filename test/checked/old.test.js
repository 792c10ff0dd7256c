import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attr, contract, ctor, method, old } from 'class-contract';
import { buildSync, transformSync } from 'esbuild';
import fc from 'fast-check';
import { createInstrumenter } from 'istanbul-lib-instrument';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { awkward, Point, Secretive } from '../support/data.js';
import { isGenerated, outputOf, root, scratch, silencedWarnings, thrownBy } from '../support/helpers.js';
import { cases, runCase } from './old.suite.ts';

test.each(Object.keys(cases))('%s', (name) => runCase(name));

describe.runIf(isGenerated)('the same cases', () => {
  const source = `${readFileSync(new URL('old.suite.ts', import.meta.url), 'utf8')}\nrunAll();`;
  const tsc = (module) => ts.transpileModule(source, { compilerOptions: { module, target: 'es2018' } }).outputText;
  const covered = (code) => createInstrumenter({ esModules: true }).instrumentSync(code, 'suite.js');
  const bundle = {
    stdin: { contents: source, loader: 'ts', resolveDir: root },
    bundle: true,
    platform: 'node',
    write: false,
  };

  test.each([
    ['by tsc as an ES module', 'mjs', () => tsc('esnext')],
    ['by tsc as CommonJS', 'cjs', () => tsc('commonjs')],
    [
      'by esbuild as CommonJS',
      'cjs',
      () => transformSync(source, { loader: 'ts', format: 'cjs', keepNames: true }).code,
    ],
    ['minified by esbuild', 'mjs', () => transformSync(source, { loader: 'ts', format: 'esm', minify: true }).code],
    ['bundled and minified with the library', 'cjs', () => buildSync({ ...bundle, minify: true }).outputFiles[0].text],
    ['under coverage', 'mjs', () => covered(tsc('esnext'))],
    ['as CommonJS under coverage', 'cjs', () => covered(tsc('commonjs'))],
  ])('compiled %s', (_, extension, compile) => {
    const file = join(scratch(), `suite.${extension}`);
    writeFileSync(file, compile());
    expect(outputOf(process.execPath, [file])).toBe(`${Object.keys(cases).length}\n`);
  });
});

/** What `old` shows of `held` after `change`. */
function oldAfter(held, change) {
  let seen;
  const Holder = contract(() => {
    attr('held');
    ctor().impl((self) => (self.held = held));
    method('run')
      .post((self) => [(seen = old(self).held)])
      .impl(() => void change(held));
  });
  new Holder().run();
  return seen;
}

describe.each(awkward)('old of %s', (_, make, change, reading) => {
  test('is as it was after a change', () => expect(reading(oldAfter(make(), change))).toEqual(reading(make())));

  test('is the very object after none', () => {
    const held = make();
    expect(oldAfter(held, () => {}) === held).toBe(true);
  });
});

test('case 14: old finds the original key of a Map, though the key has changed', () => {
  const key = { n: 1 };
  expect(oldAfter(new Map([[key, 1]]), (map) => map.delete(key) && key.n++).has(key)).toBe(true);
});

test('an object with #private state stays a reference, but a path into it is still read beforehand', () => {
  const held = new Secretive();
  expect(oldAfter(held, () => held.bump())).toBe(held);
  const Holder = contract(() => {
    attr('held', Secretive);
    method('bump')
      .post((self) => self.held.count === old(self).held.count + 1)
      .impl((self) => self.held.bump());
  });
  expect(() => new Holder().bump()).not.toThrow();
});

test('on random graphs and mutations, old equals an independent record of the earlier state', () => {
  const Cell = contract('Cell', () => {
    attr('slots', {});
    method('put').impl((self, key, item) => void (self.slots[key] = item));
    method('entries').impl((self) => Object.entries(self.slots));
  });
  const makers = [() => ({}), () => [], () => new Map(), () => new Point(0), () => new Cell()];
  const entriesOf = (node) =>
    node instanceof Map || node instanceof Cell ? [...node.entries()] : Object.entries(node);
  const apply = (nodes, [at, key, item, isLink, removes]) => {
    const node = nodes[at % nodes.length];
    const stored = isLink ? nodes[item % nodes.length] : item;
    if (node instanceof Cell) node.put(key, stored);
    else if (node instanceof Map) removes ? node.delete(key) : node.set(key, stored);
    else removes ? delete node[key] : (node[key] = stored);
  };
  /** Numbers objects in order of discovery, so that sharing and cycles are part of the record. */
  const recordOf = (start) => {
    const ids = new Map([[start, 0]]);
    const idOf = (item) => (typeof item === 'object' ? `#${ids.get(item) ?? ids.set(item, ids.size).get(item)}` : item);
    return Array.from(ids.keys(), (node) => [
      node.constructor.name,
      Array.isArray(node) && node.length,
      entriesOf(node).map(([key, item]) => [key, idOf(item)]),
    ]);
  };
  const steps = (most) =>
    fc.array(
      fc.tuple(
        fc.nat(9),
        fc.nat(3),
        fc.nat(9),
        fc.boolean(),
        fc.nat(4).map((n) => n === 0),
      ),
      { maxLength: most, size: 'max' },
    );

  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...makers), { minLength: 1 }),
      steps(30),
      steps(3),
      (kinds, building, changes) => {
        const nodes = kinds.map((make) => make());
        for (const step of building) apply(nodes, step);
        const [whole, parts] = [recordOf(nodes), nodes.map(recordOf)];
        const seen = oldAfter(nodes, () => changes.map((step) => apply(nodes, step)));
        expect(recordOf(seen)).toEqual(whole);
        const touched = changes.map(([at]) => nodes[at % nodes.length]);
        for (const [index, node] of nodes.entries()) {
          const reached = new Set([node]);
          for (const each of reached)
            for (const [, item] of entriesOf(each)) if (typeof item === 'object') reached.add(item);
          if (!touched.some((each) => reached.has(each))) expect(seen[index] === node).toBe(true);
          expect(recordOf(seen[index])).toEqual(parts[index]);
        }
      },
    ),
    { seed: 2, numRuns: 500 },
  );
});

test('a query of the class may use old for a condition, from the first call on', () => {
  const Counter = contract(({ attr, getter, method }) => {
    attr('n', 0);
    getter('hasGrown')
      .private()
      .impl((self) => self.n > old(self).n);
    method('add')
      .post((self) => self.hasGrown)
      .impl((self, step) => (self.n += step));
  });
  const counter = new Counter();
  expect(thrownBy(() => counter.add(-1)).code).toBe('POSTCONDITION');
  expect([counter.add(1), counter.add(1)]).toEqual([0, 1]);
  expect(thrownBy(() => counter.add(0)).code).toBe('POSTCONDITION');
});

test('an invariant that first reaches old through a helper on entry is judged as that very call returns', () => {
  silencedWarnings();
  const hasGrown = (self) => self.level >= old(self).level;
  const Tank = contract(({ invar }) => {
    attr('level', 0);
    attr('isSealed', false);
    invar((self) => !self.isSealed || hasGrown(self));
    method('add').impl((self, amount) => (self.level += amount));
    method('expose').impl((self) => [self]);
  });
  const tank = new Tank();
  tank.add(5);
  tank.add(-1);
  const [inside] = tank.expose();
  inside.isSealed = true;
  expect(thrownBy(() => tank.add(-1)).code).toBe('INVARIANT');
});
