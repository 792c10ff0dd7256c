// Programs with one trap each, and right ones that look like them. They need no test runner, so they can be compiled.
import {
  atomically,
  callstate,
  capture,
  contract,
  edit,
  equal,
  func,
  inherited,
  old,
  outer,
  retrofit,
  value,
} from 'class-contract';

const helper = (anything) => !!anything;
const registry = [];
const table = new WeakMap();
const outside = { last: undefined };

class Queue {
  items = [1, 2, 3];
  shift() {
    return this.items.shift();
  }
  isEmpty() {
    return this.items.length === 0;
  }
  write(item) {
    return item;
  }
}

/** Writes only within a batch of changes, as persistent collections do. */
class Persistent {
  size = 0;
  isBatching = false;
  push() {
    if (!this.isBatching) return new Persistent();
    this.size++;
    return this;
  }
  add() {
    return new Persistent();
  }
}

/** Has a `next`, and yet starts afresh each time. */
class Carousel {
  next() {}
  *[Symbol.iterator]() {
    yield 1;
  }
}

/** Makes a `Tree` whose `run` is declared by `declare`, and calls it twice with what `argumentsFor` gives. */
function tree(declare, argumentsFor = () => []) {
  const Base = contract('Base', ({ method }) => method('run').impl(() => {}));
  const Tree = contract('Tree', (kit) => {
    const { attr, getter, inherits, method } = kit;
    inherits(Base);
    attr('items', [3, 1, 2]).readable();
    attr('rows', [[2, 1]]);
    attr('count', 0);
    attr('parent', null).readable();
    attr('children', []);
    attr('members', Set);
    attr('queue', Queue);
    attr('stack', Persistent);
    attr('callback');
    getter('fresh').impl((self) => [...self.items]);
    getter('live').impl((self) => self.items);
    method('isOpen').impl(() => false);
    method('pop').impl((self) => self.items.pop());
    method('meet')
      .private()
      .impl(() => {});
    method('loop').impl((self) => {
      self.parent = outer(self);
      self.children.push(outer(self));
      self.members.add(outer(self));
      self.callback = () => {};
    });
    declare(method('run'), kit, Base);
  });
  const object = new Tree();
  object.loop();
  for (let time = 0; time < 2; time++) object.run(...argumentsFor(object, new Tree()));
}

const pre = (condition, argumentsFor) => () => tree((run) => run.pre(condition), argumentsFor);
const post = (condition, argumentsFor) => () => tree((run) => run.post(condition), argumentsFor);
const body = (impl, argumentsFor) => () => tree((run) => run.impl(impl), argumentsFor);
const itself = (object) => [object];
const another = (_, other) => [other];
const callback = () => [() => {}];
const list = () => [[2, 1]];
const iterator = () => [new Set([1, 2]).values()];

function ordinary(condition) {
  class Pile {
    #items = [1, 2, 3];
    get items() {
      return this.#items;
    }
    isOpen() {}
    run() {}
  }
  retrofit(Pile, ({ method }) => method('run').pre(condition));
  const pile = new Pile();
  pile.run(pile);
}

/** By the words of the one warning that each must give. */
export const traps = {
  'gives self away': {
    'in an array': body((self) => [self]),
    'deep in an object': body((self, flag) => (flag ? null : { all: [{ owner: self }] })),
    'in a local that is returned': body((self) => {
      const result = {};
      result.owner = self;
      return result;
    }),
    'in what map makes': body((self) => self.items.map((item) => ({ item, owner: self }))),
    'in what is yielded': body(function* (self) {
      yield { self };
    }),
    'in what an async body returns': body(async (self) => ({ self })),
    'in an attribute': body((self) => void (self.parent = self)),
    'in a collection': body((self) => void self.children.push(self)),
    'in an argument': body(
      (self, box) => void (box.owner = self),
      () => [{}],
    ),
    'in an outside object': body((self) => void (outside.last = self)),
    'in an outside list': body((self) => void registry.push(self)),
    'to a callback': body((self, visit) => visit(self), callback),
    'to a callback, later': body((self, visit) => void Promise.resolve().then(() => visit({ self })), callback),
    'to a callback, under another name': body((self, visit) => {
      const me = self;
      visit(me, me);
    }, callback),
    'to a method of a destructured argument': body(
      (self, { bus }) => bus.emit('change', self),
      () => [{ bus: { emit() {} } }],
    ),
    'to a function in an attribute': body((self) => self.callback(self)),
    'to listeners': body((self) => [...self.rows.slice(9)].map((listener) => listener(self))),
    'to listeners, in a loop': body((self) => {
      for (const listener of self.rows.slice(9)) listener.notify(self);
    }),
    'from a private method': () =>
      tree((_, { method }) =>
        method('tell')
          .private()
          .impl((self, visit) => visit(self)),
      ),
    'from a constructor': () => tree((_, { ctor }) => ctor().impl((self) => void registry.push(self))),
  },
  'compares self with its own handle': {
    'an argument': pre((self, child) => child !== self, itself),
    'the other way round': pre((self, child) => !(self === child), itself),
    'by Object.is': pre((self, child) => !Object.is(child, self), itself),
    'an attribute': pre((self) => self.parent !== self),
    "an argument's attribute": post((self, child) => child.parent !== self, itself),
    'each element': pre((self) => self.children.every((child) => child !== self)),
    'by includes': pre((self) => !self.children.includes(self)),
    'by has': pre((self) => !self.members.has(self)),
    'in an invariant': () => tree((_, { invar }) => invar((self) => self.parent !== self)),
    'in the test of a capture': post(
      capture(
        () => 0,
        (_, self, child) => child !== self,
      ),
      itself,
    ),
  },
  'changes the object': {
    'by an assignment': pre((self) => (self.count = 1)),
    'by ++': post((self) => ++self.count),
    'by delete': pre((self) => delete self.queue.other),
    'by Object.assign': pre((self) => Object.assign(self.queue, {})),
    'by sort': pre((self) => self.items.sort()),
    'by add': pre((self) => self.members.add(1)),
    'through a local': pre((self) => {
      const { items } = self;
      return items.pop() > 0;
    }),
    'through a destructured parameter': pre(({ items }) => items.reverse()),
    'through an element': pre((self) => self.rows.every((row) => row.sort())),
    'through a getter that gives the very array': pre((self) => self.live.sort()),
    'through a getter of a #private field': () => ordinary((self) => self.items.sort()),
    'by its own method': pre((self) => self.pop() > 0),
    "by a part's method": pre((self) => self.queue.shift() > 0),
    'in the take of a capture': post(capture((self) => self.items.pop(), helper)),
    'in the when of a raises': () => tree((run) => run.raises(RangeError, (self) => self.items.pop() > 9)),
  },
  'changes an argument': {
    'by sort': pre((_, numbers) => numbers.sort(), list),
    'by an assignment': pre((_, numbers) => (numbers[0] = 1), list),
    'of a function': () => func(helper, (kit) => kit.pre((numbers) => numbers.shift()))([1]),
  },
  'changes what old() gave': {
    'by sort': post((self) => old(self).items.sort()),
  },
  'uses up an iterator': {
    'by spreading': pre((_, items) => [...items].length > 0, iterator),
    'behind a test for null': pre((_, items) => items !== null && Math.max(...items) > 0, iterator),
    'by Array.from': pre((_, items) => Array.from(items), iterator),
    'by new Set': pre((_, items) => new Set(items).size > 0, iterator),
    'in a destructured argument': pre(
      (_, { items }) => [...items],
      () => [{ items: [1].values() }],
    ),
    'by next': pre((_, items) => items.next().value > 0, iterator),
    'by destructuring': pre((_, items) => {
      const [first] = items;
      return first > 0;
    }, iterator),
    'a generator, in a loop': pre(
      (_, items) => {
        for (const item of items) if (item < 0) return false;
        return true;
      },
      () => [new Carousel()[Symbol.iterator]()],
    ),
    'of a function': () => func(helper, (kit) => kit.pre((items) => [...items].every((n) => n > 0)))(...iterator()),
  },
  'is a method that was not called': {
    'of self': pre((self) => self.isOpen),
    'at the end of a chain of tests': post((self) => self.count === 0 && self.isOpen),
    'of a string': pre(
      (_, name) => name.trim,
      () => [' '],
    ),
    'of a destructured self': pre(({ isOpen }) => isOpen),
    'of a part': pre((self) => self.queue.isEmpty),
    'of an argument': pre((_, other) => other.isOpen, another),
    'of an ordinary class': () => ordinary((self) => self.isOpen),
  },
};

export const right = {
  'return self': body((self) => self),
  'return self, at the end of a chain': body((self) => self.items.push(1) && self),
  'yield self': body(function* (self) {
    yield self;
    yield* [self];
  }),
  'outer(self)': body((self, visit) => [visit(outer(self)), outer(self)], callback),
  'a free helper': body((self) => [helper(self), helper({ self })]),
  'a table with self as its key': body((self) => void table.set(self, 1)),
  'its own methods': body((self) => [self.meet(self), self.isOpen.call(self), self.isOpen.bind(self)]),
  'a callback with spread arguments': body((self, ...all) => self.callback?.(...all)),
  'looking self up': body((self) => self.children.includes(self) || self.members.has(self)),
  'self as the start of a reduce': body((self) => self.items.reduce((node) => node, self).count),
  'a spread of self': body((self) => ({ ...self })),
  'a walk that starts at self': body((self) => {
    const waiting = [self];
    let node = self;
    while (waiting.length > 0) node = waiting.pop();
    return { count: node.count };
  }),
  'another variable of the same name': body((self, visit) => self.items.map((self) => visit(self)), callback),
  edit: body((self) => edit(self, () => {})),
  inherited: () => tree((run, _, Base) => run.impl((self) => inherited(self, Base).run())),
  'atomically and peer': () =>
    tree(
      (run, { peer }) => run.impl((self, other) => atomically([self, peer(other)], () => peer(other).meet(self))),
      another,
    ),
  'a comparison with peer': () =>
    tree((run, { peer }) => run.pre((self, other) => peer(other) !== self || self.count === 0), itself),
  'a comparison with another object': pre((self, other) => other !== self, another),
  'a comparison with both': pre((self, other) => (other !== self && other !== outer(self)) || !self.count, itself),
  'a comparison of the result': () => tree((run) => run.post((self) => value() === self).impl((self) => self)),
  'a comparison in an ordinary class': () => ordinary((self, other) => other === self),
  equal: pre((self, other) => equal(other, self), itself),
  'changing copies': pre(
    (self) => [...self.items].sort() && self.items.slice().pop() && self.items.map(Number).shift(),
  ),
  'changing a copy of old': post((self) => Array.from(old(self).items).sort()),
  'changing what a getter made': pre((self) => self.fresh.sort()),
  'changing what a handle copied': pre((_, other) => other.items.sort(), another),
  'methods that give a new value': pre((self) => self.stack.push(1).size === 0 && self.stack.add(1) !== self.stack),
  'its own locals': pre((self, limit) => {
    const seen = new Set();
    const counts = self.items.reduce((all, item) => Object.assign(all, { [item]: 1 }), {});
    let total = 0;
    limit ??= 9;
    for (let item of self.items) total += seen.add(item++).size;
    counts.total = total;
    return total < limit;
  }),
  'its own list of arguments': pre((_, ...all) => all.sort()),
  callstate: pre((self) => {
    callstate().seen = [];
    return callstate().seen.push(self.count);
  }),
  'changing what was captured': post(
    capture(
      (self) => [...self.items],
      (before) => before.sort(),
    ),
  ),
  'spreading an array': pre((_, items) => [...items].length > 0, list),
  'spreading a Set': pre(
    (_, items) => [...items].length > 0,
    () => [new Set([1])],
  ),
  'spreading a collection that has a next': pre(
    (_, items) => [...items].length > 0,
    () => [new Carousel()],
  ),
  'sparing an iterator': pre((_, items) => !Array.isArray(items) || items.every((n) => n > 0), iterator),
  'asking for a callback': pre((_, visit) => visit, callback),
  'asking for a function in an attribute': pre((self) => self.callback),
  'asking for an option': pre(
    (_, options) => options.onEnd,
    () => [{ onEnd: () => 1 }],
  ),
  'asking whether an argument has a method': pre(
    (_, sink) => sink.write,
    () => [new Queue()],
  ),
};

export function warningsOf(program) {
  const { warn } = console;
  const texts = [];
  console.warn = (text) => texts.push(text);
  try {
    program();
  } finally {
    console.warn = warn;
  }
  return texts;
}
