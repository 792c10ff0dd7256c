import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { outputOf, scratch } from '../support/helpers.js';

const suite = readFileSync(new URL('decorators.suite.ts', import.meta.url), 'utf8');

const compilers = {
  tsc: (source, experimentalDecorators) =>
    ts.transpileModule(source, { compilerOptions: { target: 'es2022', module: 'esnext', experimentalDecorators } })
      .outputText,
  esbuild: (source, experimentalDecorators) =>
    transformSync(source, {
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    }).code,
};

function compileAndRun(compiler, kind, source) {
  const file = join(scratch(), 'suite.mjs');
  writeFileSync(file, compilers[compiler](source, kind === 'experimental'));
  return outputOf(process.execPath, [file, kind]);
}

test.each([
  ['tsc', 'standard'],
  ['tsc', 'experimental'],
  ['esbuild', 'standard'],
  ['esbuild', 'experimental'],
])('the suite, by %s with %s decorators', (compiler, kind) => {
  expect(compileAndRun(compiler, kind, suite).trim().split('\n')).toHaveLength(11);
});

test.each([
  ['tsc', 'standard'],
  ['tsc', 'experimental'],
  ['esbuild', 'standard'],
  ['esbuild', 'experimental'],
])('a class with an invariant lists its static fields, by %s with %s decorators', (compiler, kind) => {
  const source = `
    import { invariant } from 'class-contract';
    @invariant((self) => self.hex.length === 3)
    class Colour { static RED = 'f00'; static BLUE = '00f'; hex = Colour.RED; }
    Colour.RED = 'e00';
    console.log(JSON.stringify([{ ...Colour }, new Colour().hex]));`;
  expect(JSON.parse(compileAndRun(compiler, kind, source))).toEqual([{ RED: 'e00', BLUE: '00f' }, 'e00']);
});

test.each(['tsc', 'esbuild'])(
  'standard decorators on #private methods and beside a static #private field, by %s',
  (compiler) => {
    const source = `
    import { invariant, requires } from 'class-contract';
    @invariant((self) => self.ok)
    class Vault {
      static #opened = 0;
      static count() { return this.#opened; }
      static reset() { Vault.#opened = 0; }
      ok = true;
      @requires((_, pin) => pin === 1) #unlock(pin) { Vault.#opened++; }
      open(pin) { this.ok = false; try { this.#unlock(pin); } finally { this.ok = true; } }
    }
    new Vault().open(1);
    Vault.reset();
    new Vault().open(1);
    try { new Vault().open(2); } catch (error) { console.log(Vault.count(), error.message); }`;
    expect(compileAndRun(compiler, 'standard', source)).toMatch(
      /^1 Vault\.#unlock: precondition failed\n {2}condition {2}pin === 1 {3}\(\S+\)/,
    );
  },
);

test.each(['tsc', 'esbuild'])('an experimental @invariant leaves static #private fields working, by %s', (compiler) => {
  const source = `
    import { invariant } from 'class-contract';
    @invariant((self) => self.id > 1)
    class Ticket {
      static #last = 0;
      static next() { return ++this.#last; }
      constructor() { this.renew(); }
      renew() { this.id = Ticket.next(); }
    }
    const [first, second] = [new Ticket(), new Ticket()];
    second.renew();
    try { first.renew(); } catch (error) { console.log(second.id, error.code); }`;
  expect(compileAndRun(compiler, 'experimental', source)).toBe('3 INVARIANT\n');
});

test.each(['tsc', 'esbuild'])('a static field is one field, inside and outside the class, by %s', (compiler) => {
  const source = `
    import { invariant } from 'class-contract';
    @invariant((self) => self.id > 0)
    class Order { static next = 1; id = Order.next++; }
    class Special extends Order {}
    Order.next = 100;
    Special.next = 7;
    console.log(new Order().id, new Order().id, Order.next, Special.next);`;
  for (const kind of ['standard', 'experimental'])
    expect(compileAndRun(compiler, kind, source)).toBe('100 101 102 7\n');
});
