// Run as a program: plays seeded random contracts, and prints for each all that a user could observe.
// The conditions come from a catalogue, since it must also run where code cannot be made from text.
import {
  callstate,
  capture,
  check,
  clone,
  contract,
  equal,
  func,
  inherited,
  old,
  only,
  retrofit,
  value,
} from 'class-contract';
import { wrap } from 'class-contract/aspect';

import './generate-at-once.js';

let trace = [];
let state = 1;
const random = () => (state = (Math.imul(state, 1103515245) + 12345) >>> 0) / 2 ** 32;
const below = (count) => Math.floor(random() * count);
const pick = (list) => list[below(list.length)];
const some = (list, most) => Array.from({ length: below(most + 1) }, () => pick(list));
Math.random = random;
console.warn = (text) => trace.push(`warn ${String(text).split('\n    at ')[0]}`);

/** Notes that a function of the user's ran. */
function ran(name, result) {
  trace.push(name);
  return result;
}

function refuse(name) {
  throw new RangeError(name);
}

const PRECONDITIONS = [
  (_, a) => ran('pre positive', a !== -1),
  (_, ...all) => ran(`pre of ${all.length}`, all.length < 4),
  (self, a) => ran('pre truthy', a === 2 ? 0 : self.items),
  (_, a) => (a === 3 ? refuse('pre') : ran('pre may throw', true)),
  (_, a) => ran('pre with callstate', (callstate().seen = a) !== 4),
  (self) => ran('pre with a query', self.total() < 40),
];

const POSTCONDITIONS = [
  (self) => self.n >= old(self).n - 1,
  (self) => ran('post on a length', self.items.length <= old(self).items.length + 1),
  (self) => self.size >= old(self).size,
  (self, a) => old(self).map.has(a) || self.map.size >= old(self).map.size,
  (self, a) => old(self).map.get(a) !== 3 && !old(self).map.has(7),
  (self) => old(self).link?.n !== 2 || self.n > 0,
  (self) => old(self).fragile !== 1 || self.n !== 5,
  (self) => old(self).link === self.link,
  (self) => equal(old(self), self) || self.n !== 3,
  (self) => ['n'].every((key) => old(self)[key] <= self[key] + 1),
  (self) => old(self).items.every((item, at) => item === self.items[at]),
  (self, a) => old(a) === a && old().n !== self.n + 2,
  (self) => old(self).total() <= self.total() + 2,
  (self, a) => old(self).items[a] !== 2 && equal(old(self).items.at(0), self.items[0]),
  (self) => ran('post on the result', value(self) !== 5),
  (_, a) => ran('post with callstate', callstate().seen !== a || a !== 1),
  (_, a) => (a === 4 ? refuse('post') : ran('post may throw', 'yes')),
  capture(
    (self, a) => (a === 5 ? refuse('take') : ran('take', self.n)),
    (before, self) => ran('test', self.n - before < 3),
  ),
];

const INVARIANTS = [
  (self) => ran('invar small', self.n < 12),
  (self) => self.n !== -3,
  (self) => ran('invar on a getter', self.size < 6),
  (self) => self.n <= old(self).n + 4,
  (self) => (self.n === 7 ? refuse('invar') : 1),
];

const number = (a) => (typeof a === 'number' ? a : 1);

const BODIES = [
  (self, a) => ran('add', (self.n += number(a))),
  (self, a) => ran('push', self.items.push(a)),
  (self, a, b) => ran('set', self.map.set(a, b).size),
  (self, a) => void ran('link', (self.link = a === 0 ? null : { n: a })),
  (self, a) => (a > 1 ? refuse(`body ${self.n--}`) : ran('may throw', self)),
  (self, ...all) => ran(`body of ${all.length}`, [self.n--]),
  (self, a) => ran('calls on', self.last(a)),
  async (self, a) => ran('async', (await a) === 2 ? refuse('async') : (self.n += number(a))),
  function* (self, a) {
    yield ran('step', self.n++);
    return a;
  },
];

function addClauses(chain) {
  const finish = () => (below(4) === 0 ? chain.optional() : chain);
  for (const condition of some(PRECONDITIONS, 2)) finish((chain = chain.pre(condition)));
  for (const condition of some(POSTCONDITIONS, 2)) finish((chain = chain.post(condition)));
  if (below(6) === 0) chain.takes(Number, (b) => ran('type', b !== 1));
  if (below(8) === 0) chain.returns(Number);
  if (below(6) === 0) chain.raises(...pick([[], [RangeError], [RangeError, (_, a) => ran('when', a > 1)]]));
  if (below(10) === 0) chain.post(only('n', 'items'));
  return chain;
}

const NAMES = ['first', 'second', 'last'];
const bodyFor = (name) => (name === 'last' ? pick(BODIES.slice(0, 6)) : pick(BODIES));
const sizeOf = (self) => ran('size', self.items.length);
const fragileOf = (self) => (self.n === 2 ? refuse('fragile') : ran('fragile', self.n % 2));

function contractClass() {
  const classes = [
    contract('Root', ({ attr, attrs, ctor, getter, invar, method, peer }) => {
      attrs({ items: [], map: new Map(), link: null, calls: 0 });
      const n = attr('n', 0).writable();
      if (below(4) === 0) n.post(() => ran('attribute', value() !== 4));
      attr('made', 0).static();
      if (below(5) === 0) invar.static((self) => ran('static invar', self.made < 4));
      ctor().impl((self, a) => (a === 5 ? refuse('ctor') : ran('ctor', self.made++)));
      getter('size').impl(sizeOf);
      getter('fragile').impl(fragileOf);
      method('total').impl((self) => self.n + self.items.length);
      method('give').impl((self, a, other) => ran('give', (peer(other).n += number(a) + self.calls)));
      for (const condition of some(INVARIANTS, 2)) invar(condition);
      for (const name of NAMES) addClauses(method(name)).impl(bodyFor(name));
    }),
  ];
  for (let count = below(4); count > 0; count--) {
    const parents = [...new Set([pick(classes), pick(classes)])];
    const Class = contract(`Heir${count}`, ({ inherits, invar, method }) => {
      inherits(...parents);
      for (const condition of some(INVARIANTS, 1)) invar(condition);
      const name = pick(NAMES);
      const chain = addClauses(method(name));
      if (below(2) === 0) chain.impl(pick([bodyFor(name), (self, a) => inherited(self, parents[0])[name](a)]));
    });
    classes.push(Class);
  }
  return classes.at(-1);
}

function ordinaryClass() {
  class Plain {
    n = 0;
    items = [];
    map = new Map();
    link = null;
    get size() {
      return sizeOf(this);
    }
    get fragile() {
      return fragileOf(this);
    }
    total() {
      return this.n + this.items.length;
    }
    give(a) {
      return halve(number(a));
    }
  }
  const halve = func(
    (a) => ran('halve', a / 2),
    ({ pre, post }) => [pre((a) => a !== 3), post(() => value() !== 2)],
  );
  for (const name of NAMES) {
    const body = bodyFor(name);
    Plain.prototype[name] = function (...args) {
      return body(this, ...args);
    };
  }
  retrofit(Plain, ({ invar, method }) => {
    for (const condition of some(INVARIANTS, 2)) invar(condition);
    for (const name of NAMES) addClauses(method(name));
  });
  return Plain;
}

const SETTINGS = [
  false,
  { pre: false },
  { post: false },
  { invar: false },
  { all: false },
  { sample: 0.5 },
  { action: 'warn' },
  { action: ({ code }) => ran(`action ${code}`) },
  { values: false },
];

const ADVICE = [
  {
    before: ({ args }) => void ran(`before ${args.length}`),
    after: ({ result }) => void ran(`after ${typeof result}`),
  },
  { before: (call) => void (call.args[0] === 2 ? (call.result = 9) : call.args.pop()) },
  { error: (call) => void (call.result = ran('recovers', 0)), finally: () => void ran('finally') },
];

async function observe(action) {
  try {
    const result = await action();
    trace.push(JSON.stringify(result?.next ? [...result] : result));
  } catch (error) {
    trace.push(`${error} (${error.cause})`);
  }
}

async function play(seed) {
  state = seed * 7919;
  trace = [];
  const Class = pick([contractClass, contractClass, ordinaryClass])();
  if (below(4) === 0) wrap(Class.prototype, pick(NAMES), some(ADVICE, 2));
  const objects = [new Class(), new Class()];
  const switches = [];
  const running = [];
  for (let step = 0; step < 40; step++) {
    const [object, args] = [pick(objects), some([0, 1, 1, 2, 3, 4, 5, -1, 'text'], pick([1, 2, 2, 5]))];
    const rare = [
      () => switches.push(check(pick([Class, 'Root', '*']), pick(SETTINGS))),
      () => switches.pop()?.undo(),
      () => object.give(args[0], pick(objects)),
      () => (object.n = below(6)),
      () => objects.push(new Class(...args)),
      () => objects.push(clone(object)),
    ];
    const name = pick(NAMES);
    running.push(observe(below(4) === 0 ? pick(rare) : () => object[name](...args)));
    if (below(3) > 0) await Promise.all(running);
  }
  await Promise.all(running);
  for (const { undo } of switches) undo();
  return trace;
}

const Witness = contract(({ method }) =>
  method('stack')
    .pre(() => true)
    .impl(() => new Error().stack),
);
const traces = [];
for (let seed = 1; seed <= Number(process.argv[2]); seed++) traces.push(await play(seed));
console.log(JSON.stringify({ isGenerated: new Witness().stack().includes('class-contract-generated'), traces }));
