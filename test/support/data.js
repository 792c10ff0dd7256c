// Data that a naive deep copy gets wrong.
import { runInNewContext } from 'node:vm';

export class Point {
  constructor(x) {
    this.x = x;
  }
}

export class Secretive {
  #count = 0;
  label = 'open';
  get count() {
    return this.#count;
  }
  bump() {
    this.#count++;
  }
}

const tag = Symbol('tag');

export function linkedList(length) {
  let head = null;
  for (let id = 0; id < length; id++) head = { id, next: head };
  return head;
}

/** Each item: a name, a maker, a change deep inside what it makes, and a reading that the change alters. */
export const awkward = [
  ['an instance', () => new Point([1]), (v) => v.x.push(2), (v) => [v instanceof Point, v.x.length]],
  ['a symbol key', () => ({ [tag]: [1] }), (v) => v[tag].push(2), (v) => v[tag].length],
  ['a symbol key that is added', () => ({}), (v) => (v[tag] = 1), (v) => tag in v],
  [
    'a hidden property',
    () => Object.defineProperty({}, 'h', { value: [1] }),
    (v) => v.h.pop(),
    (v) => [v.h.length, Object.keys(v)],
  ],
  [
    'a getter',
    () => ({
      n: 1,
      get twice() {
        return this.n * 2;
      },
    }),
    (v) => v.n++,
    (v) => v.twice,
  ],
  ['no prototype', () => Object.assign(Object.create(null), { n: 1 }), (v) => v.n++, (v) => [v.n, 'toString' in v]],
  [
    'a __proto__ key',
    () => JSON.parse('{"__proto__":{"evil":1},"n":1}'),
    (v) => v.n++,
    (v) => [v.n, v.evil, Object.keys(v)],
  ],
  [
    'a sparse array',
    () => Object.assign([], { 2: 'c', 1e9: 'z', note: [1] }),
    (v) => v.note.pop(),
    (v) => [Object.keys(v), v.length, v.note.length],
  ],
  ['a property added to an array', () => [1], (v) => (v.note = 1), (v) => v.note],
  ['a RegExp', () => /a/g, (v) => v.test('aa'), (v) => [String(v), v.lastIndex]],
  [
    'an Error',
    () => new RangeError('m', { cause: [1] }),
    (v) => v.cause.pop(),
    (v) => [v instanceof RangeError, v.message, v.cause.length],
  ],
  ['a Date', () => new Date(1), (v) => v.setTime(2), (v) => v.getTime()],
  ['an ArrayBuffer', () => new ArrayBuffer(2), (v) => new Uint8Array(v).fill(1), (v) => [...new Uint8Array(v)]],
  ['a typed array', () => new Float64Array([1, 2]).subarray(1), (v) => v.fill(7), (v) => [...v]],
  [
    'two views of one buffer',
    (b = new ArrayBuffer(2)) => [new Uint8Array(b), new DataView(b)],
    (v) => v[0].fill(1),
    (v) => [v[1].getUint8(0), v[0].buffer === v[1].buffer],
  ],
  ['a Buffer', () => Buffer.from('ab'), (v) => v.fill('z'), (v) => v.toString()],
  ['a Map', () => new Map([['k', [1]]]), (v) => v.get('k').pop(), (v) => v.get('k').length],
  ['a Set', () => new Set([1]), (v) => v.add(2), (v) => [...v]],
  [
    'a Map subclass',
    () => new (class Registry extends Map {})([[1, 2]]),
    (v) => v.clear(),
    (v) => [v.constructor.name, v.size],
  ],
  [
    'a frozen holder',
    () => Object.freeze({ list: [1] }),
    (v) => v.list.pop(),
    (v) => [v.list.length, Object.isFrozen(v)],
  ],
  [
    'another realm',
    () => runInNewContext('({ list: [new Map([[1, 2]])] })'),
    (v) => v.list[0].clear(),
    (v) => v.list[0].size,
  ],
  ['case 14: a cycle through an array', (v = [1]) => v.push(v) && v, (v) => v[0]++, (v) => [v[1][1][0], v[1] === v]],
  [
    'a cycle through a Map',
    (v = new Map()) => v.set('me', v),
    (v) => v.set('n', 1),
    (v) => [v.get('me').size, v.get('me') === v],
  ],
  ['case 14: a long linked list', () => linkedList(100_000), (v) => (lastOf(v).id = -1), (v) => lastOf(v).id],
  [
    '2^60 paths to one object',
    () => Array.from({ length: 60 }).reduce((next) => ({ next, also: next }), { id: 0 }),
    (v) => lastOf(v).id++,
    (v) => [lastOf(v).id, v.next === v.also],
  ],
];

function lastOf(head) {
  let node = head;
  while (node.next) node = node.next;
  return node;
}
