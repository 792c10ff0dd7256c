import { createHash } from 'node:crypto';
import { runInThisContext } from 'node:vm';
import { atomically, clone, contract, equal, invariant, only } from 'class-contract';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { isChecked, silencedWarnings } from '../support/helpers.js';

const FORMS = {
  'as written': {},
  minified: { minify: true },
  compiled: { target: 'es2021' },
  'compiled and minified': { target: 'es2021', minify: true },
};

/** An object of the class `A` that `source` declares. Each call makes the class anew, since a warning is given once. */
function instanceOf(source, form = {}) {
  const { code } = transformSync(`${source}; give(A)`, { ...form, format: 'iife' });
  let Class;
  runInThisContext(`(give) => { ${code} }`)((given) => (Class = given));
  return new Class(1);
}

/** The warnings of using `atomically`, `clone` and `only`, twice each, on an attribute that holds `held`. */
function warningsFor(held, isOpaque = false) {
  const warn = silencedWarnings();
  warn.mockClear();
  const Owner = contract('Owner', ({ attr, method }) => {
    const part = attr('part', () => [held]);
    if (isOpaque) part.opaque();
    method('attempt').impl((self) => atomically(self, () => {}));
    method('look')
      .post(only())
      .impl(() => {});
  });
  for (const owner of [new Owner(), new Owner()]) {
    owner.attempt();
    clone(owner);
    owner.look();
  }
  return warn.mock.calls.map(([text]) => text);
}

const ONE_EACH = isChecked ? 3 : 0;

describe.each(Object.entries(FORMS))('%s', (_, form) => {
  test.each([
    'class A { #n = 0; bump() { this.#n++ } }',
    'class A { #n = 0; set n(n) { this.#n = n } }',
    'class A { #n = 0; add(n) { this.#n += n; return this } }',
    'class A { #log = []; note(line) { this.#log.push(line) } }',
    'class A { #byId = new Map(); put(id) { this.#byId.set(id, 1) } }',
    'class A { #byId = new Map(); put(id) { return this.#byId.set(id, 1) } }',
    'class A { #ids = new Set(); put = (id) => this.#ids.add(id) }',
    'class A { #state = { n: 0 }; reset() { this.#state.n = 0 } }',
    'class A { #n = 0; bump = () => { this.#n++ } }',
    'class B { #n = 0; bump() { this.#n++ } } class A extends B {}',
    'const table = new WeakMap(); class A { constructor() { table.set(this, 0) } put(n) { table.set(this, n) } }',
    'class A { #book = {}; pay(n) { this.#book.credit(n) } }',
    'class A { #book = {}; pay(n) { if (n > 0) this.#book.credit(n); return this } }',
    'class A { #book = {}; pay(n) { this.#book?.credit(n) } }',
    'class A { #book = {}; pay(all) { all.forEach((n) => this.#book.credit(n)) } }',
    'class A { #book = {}; pay(n) { const fee = n / 9\n this.#book.credit(fee)\n return fee } }',
    'class A { #byId = new Map(); hit(id) { const row = this.#byId.get(id); row.hits++ } }',
    'class A { #byId = new Map(); hit(id) { const row = this.#byId.get(id); const { tags } = row; tags.push(id) } }',
    'class A { #rows = []; age() { for (const row of this.#rows) row.age++ } }',
    'class A { #byId = new Map(); age() { for (const [, row] of this.#byId) row.tick() } }',
    'class A { #rows = []; age() { this.#rows.forEach((row) => { row.age = 1 }) } }',
    'class A { #bytes = Buffer.alloc(2); put(n) { return this.#bytes.writeUInt16BE(n) } }',
    'class A { #options = {}; merge(more) { Object.assign(this.#options, more) } }',
    'class A { #n = 0; #step() { this.#n++ } bump() { this.#step() } }',
  ])('hidden state that changes is warned of once by each: %s', (source) => {
    expect(warningsFor(instanceOf(source, form))).toHaveLength(ONE_EACH);
  });

  test.each([
    'class A { #cents; constructor(n) { this.#cents = n } plus(other) { return new A(this.#cents + other.#cents) } }',
    'class A { #n; #text; constructor(n) { this.#n = n } toString() { return (this.#text ??= String(this.#n)) } }',
    'class A { #big; constructor(n) { this.#big = n } plus(n) { return new A(this.#big.add(n)) } }',
    'class A { #items = [2, 1]; sorted() { return [...this.#items].sort() } is(n) { return this.#items[0] === n } }',
    'class A { static #made = 0; #id = 1; static next() { return ++A.#made } get id() { return this.#id } }',
    'class A { #big; #check() {} plus(n) { this.#check(); const sum = this.#big.plus(n); return [sum] } }',
    'class A { #unit; plus(other) { this.#unit.assertSame(other); return other } }',
    'class A { #big; parts(n) { return { low: this.#big.mod(n), high: this.#big.add(n), n } } }',
    'class A { #big; text(n) { return n ? this.#big.toFixed(n) : this.#big?.toString() } }',
    'class A { #big; half = () => this.#big.div(2); isSmall() { return this.#big.gt(0) && this.#big.lt(9) } }',
    'class A { #items = []; with(x) { let items = this.#items; items = items.slice(); items.push(x); return items } }',
    'class A { #items = []; sum() { let sum = 0; this.#items.forEach((x) => { sum += x.n }); return sum } }',
    'class A { #n = 9; digits() { let n = this.#n; const all = []; while (n > 0) all.push(n--); return all } }',
    'class A { #options = {}; with(more) { return Object.assign({}, this.#options, more) } }',
    'class A { #rows = []; texts() { const all = []; for (const row of this.#rows) all.push(row.text()); return all } }',
    'class A { #big; abs() { if (this.#big.isNeg()) throw this.#big.error(); const a = this.#big.abs(), b = a.neg(); return [a, b] } }',
  ])('a value object is no cause for a warning: %s', (source) => {
    const value = instanceOf(source, form);
    expect([warningsFor(value), equal(value, new value.constructor(1))]).toEqual([[], false]);
  });

  test.each([
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
    'class A { n = 0; link() { return `a${this.n ? `#${this.n}` : `#top`}` } }',
    'class A { n = 0; is(text) { if (text) /#n;|\'/.test(text); return this.n / 2 / "#n" } }',
    'class A { n = 0; make() { return class { #inner = 1 } } }',
  ])('a class that hides nothing is put back and compared: %s', (source) => {
    const object = instanceOf(source, form);
    expect(() => atomically({ object }, () => object[object.n++].fail)).toThrow(TypeError);
    expect([object.n, equal(object, new object.constructor()), warningsFor(object)]).toEqual([0, true, []]);
  });
});

const COUNTER = 'class A { #n = 0; bump() { this.#n++ } }';

test.runIf(isChecked)('a warning names the operation, the attribute, the class and the mend', () => {
  const [ofRollback, ofClone, ofOnly] = warningsFor(instanceOf(COUNTER));
  expect(ofRollback).toMatch(/atomically\(\): Owner\.part holds .* class A .* not put back.*Owner\.part \.opaque\(\)/);
  expect(ofClone).toMatch(/clone\(\): Owner\.part holds .* class A .* shares .*Owner\.part \.opaque\(\)/);
  expect(ofOnly).toMatch(/only\(.*opaque\(\)/s);
});

test('an opaque attribute gives no warning', () => expect(warningsFor(instanceOf(COUNTER), true)).toEqual([]));

test.each([
  ['a WeakMap', new WeakMap(), ONE_EACH],
  ['URLSearchParams', new URLSearchParams(), ONE_EACH],
  ['a hash', createHash('sha256'), ONE_EACH],
  ['a promise', Promise.resolve(), 0],
  ['a number format', new Intl.NumberFormat(), 0],
])('of the platform, %s is warned of if it can be written', (_, held, count) => {
  expect(warningsFor(held)).toHaveLength(count);
});

test('a public field of a value object that a failed action has changed is warned of', () => {
  const warn = silencedWarnings();
  const value = instanceOf('class A { #id = 1; note = ""; get id() { return this.#id } }');
  expect(() => atomically({ value }, () => (value.note = 'late').fail.now)).toThrow(TypeError);
  expect(warn).toHaveBeenCalledTimes(isChecked ? 1 : 0);
});

test.runIf(isChecked)('passing one value twice to a short name is no sign of static #private members', () => {
  const mul = (a, b) => a * b;
  const Square = invariant((self) => self.side > 0)(
    class {
      side = 0;
      area(side) {
        return mul(side, side);
      }
    },
  );
  expect(() => new Square()).toThrow('invariant failed');
});

test.runIf(isChecked)('for an ordinary object, a warning names the field, and no minified name or attribute', () => {
  const warn = silencedWarnings();
  class Shop {
    stock = [instanceOf('const A = class e { #n = 0; bump() { this.#n++ } }')];
  }
  atomically(new Shop(), () => {});
  expect(warn.mock.calls[0][0]).toMatch(/: Shop\.stock holds an object with hidden state, .* give as targets only/);
});

test('a target whose only #private member is a method is refused with the reason and the mend', () => {
  const target = instanceOf('class A { n = 0; #step() { this.n++ } run() { this.#step() } }');
  expect(() => atomically(target, () => {})).toThrow(/a #method counts.*private in place of #/);
});

test('a URL is put back by atomically and compared by only, and gives no warning', () => {
  expect(warningsFor(new URL('https://example.com'))).toEqual([]);
  const Link = contract('Link', ({ attr, method }) => {
    attr('url', () => new URL('https://example.com/a')).readable();
    method('attempt').impl((self) => atomically(self, () => self.url.searchParams.set('q', '1').fail));
    method('move')
      .post(only())
      .impl((self) => void (self.url.pathname = '/b'));
  });
  const link = new Link();
  expect(() => link.attempt()).toThrow(TypeError);
  expect(link.url.href).toBe('https://example.com/a');
  if (isChecked) expect(() => link.move()).toThrow('the call changed self.url');
});

describe.each(Object.entries(FORMS))('clone, of a function that is tied to its object, %s', (_, form) => {
  test.each([
    'class A { n = 0; step = () => { this.n++ } }',
    'class A { n = 0; constructor() { this.step = this.step.bind(this) } step() { this.n++ } }',
    'class A { n = 0; step = () => this.n + 1; grow() { this.n++ } }',
  ])('warns once: %s', (source) => {
    const warning = expect.stringMatching(/clone\(\): Owner\.part holds .* whose step .* original\. Make it a method/);
    expect(warningsFor(instanceOf(source, form))).toEqual(isChecked ? [warning] : []);
  });

  test.each([
    'class A { n = 1; text = () => String(this.n) }',
    'class A { n = 0; order = (a, b) => a - b; log = console.log.bind(console); grow() { this.n++ } }',
    'class A { n = 0; step = function () { this.n++ } }',
  ])('does not warn where the clone is right: %s', (source) => {
    expect(warningsFor(instanceOf(source, form))).toEqual([]);
  });
});
