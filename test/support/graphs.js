// Random graphs of objects, random changes to them, and a record of their state that owes nothing to the library.
import { contract } from 'class-contract';
import fc from 'fast-check';
import { awkward, linkedList, Point } from './data.js';

/** The awkward data, with a list that is just too long for recursion. */
export const quickAwkward = awkward.map(([name, make, ...rest]) => [
  name,
  /linked list/.test(name) ? () => linkedList(15_000) : make,
  ...rest,
]);

const Cell = contract('Cell', ({ attr, method }) => {
  attr('left');
  attr('right').pre(() => true);
  method('entries').impl((self) => Object.entries(self));
  method('put').impl((self, isLeft, value) => void (self[isLeft ? 'left' : 'right'] = value));
});

const KEYS = ['a', 'b', '0', Symbol('c')];
const PRIMITIVES = [0, -0, 1, Number.NaN, 'a', undefined, null];

const ownEntries = (node) => Reflect.ownKeys(node).map((key) => [key, node[key]]);
const record = (make) => ({
  make,
  put: (node, at, value) => (node[KEYS[at % 4]] = value),
  remove: (node, at) => delete node[KEYS[at % 4]],
  read: ownEntries,
});
const removeNth = (node, at) => node.delete([...node.keys()][at % node.size]);

const KINDS = [
  record(() => ({})),
  record(() => new Point(0)),
  record(() => Object.create(null)),
  {
    make: () => [],
    put: (node, at, value) => (at % 2 ? node.unshift(value) : (node[at] = value)),
    remove: (node, at) => (at % 2 ? node.splice(at >> 1, 1) : delete node[at >> 1]),
    read: ownEntries,
  },
  {
    make: () => new Map(),
    put: (node, at, value) => (at % 2 ? node.set(value, at) : node.set(at, value)),
    remove: removeNth,
    read: (node) => [...node],
  },
  {
    make: () => new Set(),
    put: (node, _, value) => node.add(value),
    remove: removeNth,
    read: (node) => [...node.entries()],
  },
  {
    make: () => new Date(0),
    put: (node, at) => node.setTime(at),
    remove: (node) => node.setTime(Number.NaN),
    read: (node) => [node.getTime()],
  },
  {
    make: () => new Uint8Array(2),
    put: (node, at) => (node[at % 2] = at),
    remove: (node) => node.fill(0),
    read: (node) => [...node],
  },
  {
    make: () => new Cell(),
    put: (node, at, value) => node.put(at % 2, value),
    remove: (node, at) => node.put(at % 2, undefined),
    read: (node) => node.entries(),
  },
];

const pick = fc.nat(59);
export const changes = (maxLength) => fc.array(fc.tuple(pick, fc.nat(3), fc.nat(5), pick), { maxLength, size: 'max' });

/** Gives a function that builds the graph. */
export const graphs = fc
  .tuple(fc.array(fc.nat(KINDS.length - 1), { minLength: 2, maxLength: 6 }), changes(20))
  .map(([picks, setup]) => () => {
    const kinds = picks.map((at) => KINDS[at]);
    const nodes = kinds.map(({ make }) => make());
    const apply = (list) => {
      for (const [which, action, at, other] of list) {
        const { put, remove } = kinds[which % nodes.length];
        const value = action === 1 ? PRIMITIVES[other % PRIMITIVES.length] : nodes[other % nodes.length];
        (action === 0 ? remove : put)(nodes[which % nodes.length], at, value);
      }
    };
    const contentsOf = (node) => kinds[nodes.indexOf(node)].read(node).flat();
    /** What `node` itself holds, with a name for each node in place of that node. */
    const stateOf = (node) =>
      contentsOf(node).map((part) => (nodes.includes(part) ? `node ${nodes.indexOf(part)}` : part));
    const reachedFrom = (...roots) => {
      const found = new Set(roots);
      for (const node of found) for (const part of contentsOf(node)) if (nodes.includes(part)) found.add(part);
      return [...found];
    };
    apply(setup);
    return { nodes, apply, stateOf, reachedFrom };
  });
