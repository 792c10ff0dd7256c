import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from './project.js';

const require = createRequire(join(project, 'package.json'));
const { compiled } = require('./compilers.cjs');
const { clone, contract, equal } = require('class-contract/production');
const { invariant } = require('class-contract');

const Box = contract(({ attr, ctor }) => [attr('held').readable(), ctor().impl((self, held) => (self.held = held))]);
const BASE = 'class Base { constructor(n) { this.base = n } }';

/** The toolchains whose class gives another answer than `isHidden`. */
const misjudged = (source, isHidden) =>
  compiled(source)
    .filter(([, Class]) => {
      const object = new Class(5);
      const copy = clone(new Box(object)).held;
      return (copy === object) !== isHidden || equal(object, new Class(5)) === isHidden || copy.read() !== 5;
    })
    .map(([name]) => name);

test.each([
  'class A { #n; #log = []; open = 1; constructor(n) { this.#n = n } read() { return this.#n + this.#log.length } }',
  'class A { #n = 5; read() { return this.#n } }',
  'class A { #get() { return 5 } read() { return this.#get() } }',
  'class A { get #n() { return 5 } read() { return this.#n } }',
  `${BASE} class A extends Base { #n = 5; constructor(n) { super(n); this.m = n } read() { return this.#n } }`,
  `${BASE} class A extends Base { #get() { return this.base } read() { return this.#get() } }`,
])('is never copied and never equal: %s', (source) => expect(misjudged(source, true)).toEqual([]));

test.each([
  'class A { list = []; tag = "#a"; constructor(n, more = {}) { fill(this, more); this.n = n } read() { return this.n } }',
  `${BASE} class A extends Base { constructor(n) { super(n); this.m = n } read() { return this.base } }`,
  'class A { static #n = 5; static get() { return this.#n } read() { return A.get() } }',
])('is copied and equal: %s', (source) => {
  const helper = 'function fill(to, from) { for (const key in from) to[key] = from[key] } exported.fill = fill;';
  expect(misjudged(helper + source, false)).toEqual([]);
});

/** The class that `@invariant` leaves under the name of `Class`. */
const decorated = (Class) => invariant(() => true)(Class) ?? Class;

test.each([
  'class A { static #n = 4; static read() { return ++this.#n } }',
  'class A { static #get() { return 5 } static read() { return this.#get() } }',
  'class A { static get #n() { return 5 } static read() { return this.#n } }',
  'class A { static #n = 5; get() { return this.constructor.#n } static read() { return new this().get() } }',
])('works under @invariant: %s', (source) => {
  const reading = ([name, Class]) => [name, decorated(Class).read()];
  expect(
    compiled(source)
      .map(reading)
      .filter(([, value]) => value !== 5),
  ).toEqual([]);
});

test('a class with statics that are all public still gets its stand-in', () => {
  const source = 'class A { static n = 5; constructor(n) { this.n = n } static make() { return new this(A.n) } }';
  expect(compiled(source).flatMap(([name, Class]) => (decorated(Class) === Class ? name : []))).toEqual([]);
});
