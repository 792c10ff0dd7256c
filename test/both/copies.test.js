import { attr, clone, contract, ctor, equal, method } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { awkward, linkedList, Point, Secretive } from '../support/data.js';

const Box = contract('Box', () => {
  attr('held').readable();
  ctor().impl((self, held) => (self.held = held));
  method('raw').impl((self) => [self.held]);
});
const copied = (value) => clone(new Box(value)).raw()[0];

describe.each(awkward)('%s', (_, make, change, reading) => {
  const isIndependent = (copy) => {
    const original = make();
    const made = copy(original);
    change(original);
    expect(reading(made)).toEqual(reading(make()));
    expect(reading(original)).not.toEqual(reading(made));
  };
  const initial = (value) =>
    new (contract(() => [attr('held', value), method('raw').impl((self) => [self.held])]))().raw()[0];

  test('is cloned', () => isIndependent(copied));

  test('is copied as an initial value', () => isIndependent(initial));

  test('is copied by .readable(), unless it is an instance', () => {
    const original = make();
    const isInstance =
      original instanceof Point || original instanceof Error || original.constructor?.name === 'Registry';
    if (isInstance) expect(new Box(original).held).toBe(original);
    else isIndependent((value) => new Box(value).held);
  });

  test('equals its copy until it changes', () => {
    const original = make();
    const copy = copied(original);
    expect(equal(original, copy)).toBe(true);
    change(original);
    // Like Node's own deep comparison, `equal` passes over these two.
    if (!/hidden|RegExp/.test(_)) expect(equal(original, copy)).toBe(false);
  });
});

test('case 14: Map keys and Set members stay references', () => {
  const key = {};
  const { map, set } = copied({ map: new Map([[key, 1]]), set: new Set([key]) });
  expect([map.has(key), set.has(key)]).toEqual([true, true]);
});

test('what cannot be copied stays a reference', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const hidden = new WeakMap();
  class Hiding {
    constructor() {
      hidden.set(this, 1);
    }
  }
  const values = [
    () => {},
    Promise.resolve(),
    new WeakMap(),
    [1].values(),
    (function* () {})(),
    new Secretive(),
    new Hiding(),
    new URL('https://example.com'),
    new Intl.Collator(),
    Object.create(Map.prototype),
    proxy,
  ];
  expect(copied(values).map((copy, index) => copy === values[index])).toEqual(values.map(() => true));
});

test('a # in a string, or a static #private, does not make a class uncopyable', () => {
  class Brush {
    static #made = 0;
    colour = ' #fff';
    constructor() {
      this.id = ++Brush.#made;
    }
  }
  const brush = new Brush();
  expect(copied(brush)).not.toBe(brush);
});

test.each([
  [Number.NaN, Number.NaN, true],
  [0, -0, true],
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, true],
  [new Set([{ a: 1 }, { a: 2 }]), new Set([{ a: 2 }, { a: 1 }]), true],
  [
    new Map([
      [{}, 1],
      [{}, 2],
    ]),
    new Map([
      [{}, 2],
      [{}, 1],
    ]),
    true,
  ],
  [new Box(linkedList(3)), new Box(linkedList(3)), true],
  [new Box(1), new Box(2), false],
  [new Box(1), { held: 1 }, false],
  [new Set([{ a: 1 }, { a: 1 }]), new Set([{ a: 1 }, { a: 2 }]), false],
  [{ a: undefined }, { b: undefined }, false],
  [new Point(1), { x: 1 }, false],
  [[], {}, false],
  [/a/g, /a/i, false],
  [new Int8Array(1), new Uint8Array(1), false],
  [new Secretive(), new Secretive(), false],
])('equal(%o, %o) is %s', (a, b, expected) => {
  expect([equal(a, b), equal(b, a)]).toEqual([expected, expected]);
});
