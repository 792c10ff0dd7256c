import { runInNewContext } from 'node:vm';
import { attr, clone, contract, ctor, equal, method } from 'class-contract';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { awkward, linkedList, Point, Secretive } from '../support/data.js';
import { graphs } from '../support/graphs.js';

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

describe('a Set member or Map key that clone also reaches another way is replaced by its copy', () => {
  test.each([
    ['plain data', () => ({})],
    ['an instance', () => new Point(1)],
    ['a contract object', () => new Box(1)],
  ])('%s', (_, make) => {
    const [twice, once] = [make(), make()];
    const parts = [new Set([twice, once]), new Map([twice, once].map((key) => [key, key === twice])), [[twice]]];
    for (const order of [parts, parts.toReversed()]) {
      const copy = copied(order);
      const [set, map, [[twin]]] = order === parts ? copy : copy.toReversed();
      const named = (keys) => [...keys].map((key) => [twice, twin, once].indexOf(key));
      expect([named(set), named(map.keys()), map.get(twin)]).toEqual([[1, 2], [1, 2], true]);
    }
  });

  test('any graph whose objects are all in an array is cloned with the same shape, and shares none', () => {
    const property = fc.property(graphs, (build) => {
      const { nodes, stateOf } = build();
      const [shape, copies] = [nodes.map(stateOf), copied([...nodes])];
      expect(copies.filter((copy) => nodes.includes(copy))).toEqual([]);
      // From here on, `stateOf` names the copies, and would show an original as it is.
      nodes.splice(0, nodes.length, ...copies);
      expect(nodes.map(stateOf)).toStrictEqual(shape);
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  test('the object that is cloned', () => {
    const members = new Set();
    const box = new Box(members);
    members.add(box);
    const copy = clone(box);
    expect(copy.raw()[0].has(copy)).toBe(true);
  });
});

test('a resizable buffer stays so, and its views follow its length as the originals do', () => {
  const original = new ArrayBuffer(4, { maxByteLength: 12 });
  const views = [
    new Uint8Array(original),
    new Uint16Array(original, 2),
    new DataView(original),
    new Uint8Array(original, 4),
  ];
  const [buffer, ...copies] = copied([
    original,
    ...views,
    new Uint8Array(original, 0, 4),
    new DataView(original, 0, 4),
  ]);
  buffer.resize(12);
  expect([original.byteLength, copies.map(({ byteLength }) => byteLength)]).toEqual([4, [12, 10, 12, 8, 4, 4]]);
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

test.each([
  ['an AbortSignal', () => new AbortController().signal],
  ['a subclass of EventTarget', () => new (class Bus extends EventTarget {})()],
  ['a CryptoKey', () => crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, true, ['sign'])],
  ['Headers', () => new Headers()],
  ['a stream', () => new ReadableStream()],
  ['a timer', () => setTimeout(() => {}).unref()],
])('%s is never copied, and equals only itself', async (_, make) => {
  const [one, other] = [await make(), await make()];
  expect([copied(one) === one, equal(one, one), equal(one, other)]).toEqual([true, true, false]);
});

test('a class that only looks as if it hid something is copied', () => {
  const [registry, _] = [new Set(), { set: Reflect.set }];
  const subscribe = () => {};
  const classes = [
    class {
      constructor() {
        registry.add(this);
        subscribe(this, registry);
        Reflect.set(this, 'a', 1);
        _.set(this, 'b', 2);
      }
    },
    class {
      // Once this.#count, and #count = 0.
      text = `hidden.set(this, 1) ${/["#]/} #id .#id`;
    },
    class {
      get [Symbol.toStringTag]() {
        return 'Tagged';
      }
      unref() {}
    },
    runInNewContext('const m=Object.assign;(class{constructor(e={}){m(this,e)}f(t){m(this,t)}})'),
  ];
  for (const Class of classes) {
    const object = new Class();
    expect([copied(object) === object, equal(object, new Class())], String(Class)).toEqual([false, true]);
  }
});

test.each([
  'function () { /* this */ return 1 }',
  'function () { // this\n return 1 }',
  `function () { return "it's this" && 'a \\' this' && \`this\` && 1 }`,
  'function () { return /["]this/.source && "this" && 1 }',
])('an initial value that is %j is called, and not constructed', (source) => {
  const initialOf = (text) => new (contract(() => attr('held', runInNewContext(`(${text})`)).readable()))().held;
  expect(initialOf(source)).toBe(1);
  expect(initialOf(source.replace('{', `{ "//"; (/'/); 4 / 2; this.n = 1 / 1;`)).n).toBe(1);
});

test('Errors of two realms are compared by their class and content', () => {
  const foreign = runInNewContext('new RangeError("m")');
  const others = [new RangeError('m'), new RangeError('n'), new (class extends RangeError {})('m')];
  expect(others.map((other) => equal(foreign, other))).toEqual([true, false, false]);
});

test.each([
  ['fake timers', () => vi.useFakeTimers()],
  ['a set system time', () => vi.setSystemTime(9)],
])('with %s, a Date is a Date', (_, fake) => {
  const real = new Date(5);
  onTestFinished(() => vi.useRealTimers());
  fake();
  const box = new Box(new Date(5));
  box.held.setTime(6);
  expect([box.held.getTime(), equal(real, new Date(5)), equal(real, new Date(6))]).toEqual([5, true, false]);
  expect(Reflect.ownKeys(copied(real))).toEqual([]);
});
