// Written against node:assert and the package alone, so that it can also be compiled, minified and instrumented,
// and then run by plain Node: how `old` plans depends on the text that a compiler leaves.
import { ok, deepStrictEqual as same, throws } from 'node:assert';
import { attr, check, contract, equal, getter, method, old, snapshot, value } from 'class-contract';

export const cases: Record<string, (warnings: string[]) => void> = {};

// Its body hands `self` to the test on purpose. The warning of an unjudged condition is not among those turned off.
check('Subject', { warnings: false });

/** An object whose `run(action, ...args)` calls `action(self, ...args)` under one postcondition. */
function subject(condition, declare = () => {}) {
  return new (contract('Subject', () => {
    attr('n', 0);
    attr('cache');
    attr('items', [{ id: 1 }, { id: 2 }]);
    attr('config', { limits: { most: 5 }, owner: null });
    attr('lookup', new Map([['k', 1]]));
    attr('frozen', [{ id: 0 }]).immutable();
    attr('socket', { sent: 0 }).opaque();
    attr('made', 0).static();
    getter('size').impl((self) => self.items.length);
    getter('broken').impl(() => {
      throw new RangeError('broken');
    });
    method('count').impl((self, from = 0) => self.items.length + self.made - from);
    method('cached').impl((self) => (self.cache ??= self.items.length));
    method('run')
      .post(condition)
      .impl((self, action, ...args) => action(self, ...args));
    declare();
  }))();
}

/** The condition must accept `right` and refuse `wrong`, on the first call and on later ones, with no warning. */
function judges(name: string, condition, right, wrong, makeArgs = () => [], declare?) {
  cases[name] = (warnings) => {
    for (const rightFirst of [0, 3]) {
      const object = subject(condition, declare);
      for (let call = 0; call < rightFirst; call++) object.run(right, ...makeArgs());
      throws(() => object.run(wrong, ...makeArgs()), { name: 'PostconditionError' });
      object.run(right, ...makeArgs());
    }
    same(warnings, []);
  };
}

const nothing = () => {};
const add = (self) => self.n++;
const push = (self) => self.items.push({ id: self.items.length + 1 });
const touch = (self) => self.items[0].id++;
const grewByOne = (self) => self.items.length === old(self).items.length + 1;
const keptItems = (self) => self.items === old(self).items;
const sizeOf = (state) => state.items.length;
const before = old;

judges('a primitive', (self) => self.n === old(self).n + 1, add, nothing);
judges('old() without self', (self) => self.n === old().n + 1, add, nothing);
judges('case 11: a length', (self) => self.items.length === old(self).items.length + 1, push, nothing);
judges(
  'a deep path',
  (self) => self.config.limits.most > old(self).config.limits.most,
  (self) => self.config.limits.most++,
  add,
);
judges('an optional chain', (self) => old(self).config.owner?.name === undefined && old(self).n < self.n, add, nothing);
judges(
  "a Map's size",
  (self) => self.lookup.size === old(self).lookup.size + 1,
  (self) => self.lookup.set({}, 1),
  add,
);
judges('a getter', (self) => self.size === old(self).size + 1, push, nothing);
judges('a query', (self) => self.count() === old(self).count() + 1, push, nothing);
judges(
  'a query on static state',
  (self) => self.count(1) === old(self).count(1) + 1,
  (self) => self.made++,
  nothing,
);
judges(
  'a query that caches',
  (self) => old(self).cached() < self.size,
  push,
  (self) => self.items.pop(),
);
judges('an index', (self) => self.items[0].id === old(self).items[0].id + 1, touch, nothing);
judges('a callback', (self) => old(self).items.every((item, at) => item.id === self.items[at].id), push, touch);
judges('old inside a callback', (self) => [1, 2].every(() => old(self).items.length < self.size), push, nothing);
judges(
  'case 16: pop gives the very object',
  (self) => value() === old(self).items.at(-1),
  (self) => self.items.splice(-1, 1, {})[0],
  () => ({}),
);
judges(
  'what is unchanged keeps its identity',
  (self) => self.config === old(self).config,
  push,
  (self) => self.config.limits.most++,
);
judges(
  'the path and the whole of one value',
  (self) => old(self).items.length > 0 && old(self).items === self.items,
  add,
  touch,
);
judges(
  'an immutable attribute',
  (self) => old(self).frozen === self.frozen,
  add,
  (self) => (self.frozen = [{ id: 0 }]),
);
judges(
  'an opaque attribute',
  (self) => old(self).socket === self.socket,
  (self) => self.socket.sent++,
  (self) => (self.socket = { sent: 0 }),
);
judges('a helper', (self) => grewByOne(self), push, nothing);
judges('a helper as the condition', grewByOne, push, nothing);
judges('a bound helper', grewByOne.bind(null), push, nothing);
judges('a helper passed by name', (self) => [self].every(grewByOne), push, nothing);
judges(
  'a helper that compares what the text only measures',
  (self) => old(self).items.length > 0 && keptItems(self),
  add,
  touch,
);
judges('old(self) passed on', (self) => sizeOf(self) === sizeOf(old(self)) + 1, push, nothing);
judges('equal on the whole state', (self) => equal(old(self), self), nothing, touch);
judges('a spread of the whole state', (self) => ({ ...old(self) }).n === self.n - 1, add, nothing);
judges('another name for old', (self) => self.n === before(self).n + 1, add, nothing);
judges(
  'an alias',
  (self) => {
    const then = old(self);
    return self.n === then.n + 1 && then.size === self.size;
  },
  add,
  push,
);
judges(
  'destructuring',
  (self) => {
    const { n, items } = old(self);
    return self.n > n && items === self.items;
  },
  add,
  nothing,
);
judges('a template', (self) => `${old(self).n + 1}` === `${self.n}`, add, nothing);
judges(
  'old in a string and a comment',
  (self) => /* old(self).size */ 'old(self.n)' !== String(self.n) && old(self).n < self.n,
  add,
  nothing,
);
judges('a computed key', (self) => ['n', 'size'].every((key) => old(self)[key] === self[key]), touch, push);
judges(
  'an argument',
  (_, __, list) => list.length === old(list).length - 1,
  (_, list) => list.pop(),
  nothing,
  () => [[1]],
);
judges(
  'an unchanged argument',
  (_, __, list) => old(list) === list,
  nothing,
  (_, list) => list[0].id++,
  () => [[{ id: 1 }]],
);
judges(
  'a primitive argument',
  (_, __, n) => value() === old(n),
  (_, n) => n,
  nothing,
  () => [0],
);
judges(
  'a rest argument',
  (...all) => old(all[2]).length === 1 && all[2].length === 0,
  (_, list) => list.pop(),
  nothing,
  () => [[1]],
);
judges(
  'an argument chosen by a test',
  (self, __, a, b) => (self.config.owner?.name ? old(a) : old(b)).length === b.length + 1,
  (_, __, b) => b.pop(),
  (_, a) => a.pop(),
  () => [[1], [2]],
);
judges(
  'one of several arguments',
  (self, __, a, b) => old(self.n > 0 || self.cache ? a : (b ?? a)).length === b.length + 1,
  (_, __, b) => b.pop(),
  (_, a) => a.pop(),
  () => [[1], [2]],
);
judges(
  'the last of the rest arguments',
  (self, ...others) => old(others.at(-1)).length === 1 && old(others[self.n ? 0 : 1]) !== others[1],
  (_, list) => list.pop(),
  nothing,
  () => [[1]],
);
judges(
  'each argument in turn',
  (_, __, ...lists) => {
    for (const list of lists) if (old(list).length !== list.length + 1) return false;
    return true;
  },
  (_, ...lists) => lists.map((list) => list.pop()),
  (_, list) => list.pop(),
  () => [[1], [2]],
);
judges("a parameter's default", (self, _, step = { n: 1 }) => self.n === old(self).n + old(step).n, add, nothing);
judges(
  "a parameter's name bound again",
  (_, __, list, other) => [list, other].every((list) => old(list).length === list.length + 1),
  (_, ...lists) => lists.map((list) => list.pop()),
  (_, list) => list.pop(),
  () => [[1], [2]],
);
judges(
  'one object as two arguments',
  (_, __, a, b) => old(a).x + old(b).y < a.x + a.y,
  (_, a) => a.x++,
  nothing,
  (p = { x: 1, y: 2 }) => [p, p],
);
judges(
  'snapshot()',
  (self) => old(self).count() < self.count() && grewByOne(self),
  push,
  nothing,
  undefined,
  () => snapshot('items', 'count', 'broken'),
);

const Counter = contract('Counter', () => {
  attr('count', 0).readable();
  attr('secret', 1);
  method('bump').impl((self) => self.count++);
});
const hasNoSecret = (counter) => {
  throws(() => counter.secret, { code: 'NOT_PUBLIC' });
  return counter;
};
judges(
  'another contract object is again a handle',
  (_, __, other) => hasNoSecret(old(other)).count === other.count - 1,
  (_, other) => other.bump(),
  nothing,
  () => [new Counter()],
);

cases['case 9: a generator is never consumed'] = () => {
  const object = subject((self, _, source) => old(source) === source && old(self).config.feed === self.config.feed);
  const numbers = function* () {
    yield* [1, 2];
  };
  throws(() => object.run((self) => (self.config.feed = numbers()), numbers()), { name: 'PostconditionError' });
  same(
    object.run((self, source) => [...source, ...self.config.feed], numbers()),
    [1, 2, 1, 2],
  );
};

cases['a getter that throws beforehand matters only if it is read'] = () => {
  const object = subject((self, _, reads) => !reads || old(self).broken);
  for (let call = 0; call < 3; call++) object.run(nothing, false);
  throws(
    () => object.run(nothing, true),
    (error: Error) => error.cause instanceof RangeError,
  );
};

cases['a late need warns once, is not judged that once, and is judged from then on'] = (warnings) => {
  for (const condition of [
    (self, _, asks) => !asks || keptItems(self),
    (self, _, asks) => old(self).n === self.n && (!asks || keptItems(self)),
    (self, _, asks) => (asks ? keptItems(self) : old(self).items.length > 0),
  ]) {
    const object = subject(condition);
    for (let call = 0; call < 3; call++) object.run(nothing, false);
    object.run(touch, true);
    same(
      warnings.splice(0).map((warning) => warning.includes('snapshot()')),
      [true],
    );
    for (let call = 0; call < 3; call++) {
      object.run(nothing, false);
      object.run(nothing, true);
      throws(() => object.run(touch, true), { name: 'PostconditionError' });
    }
    same(warnings, []);
  }
};

cases['a condition cannot hide a late need by catching it'] = (warnings) => {
  const cautiously = (self) => {
    try {
      return keptItems(self);
    } catch {
      return false;
    }
  };
  const object = subject((self, _, asks) => !asks || cautiously(self));
  object.run(nothing, false);
  object.run(nothing, true);
  same(warnings.length, 1);
};

cases['old(self.n) is refused, even when it equals an argument'] = () => {
  const object = subject((self) => self.n === old(self.n));
  for (const n of [5, 6])
    throws(() => object.run((self) => (self.n = 5), n), { code: 'OLD_OF_VALUE', message: /write old\(\w+\)\.n/ });
};

cases['old is read-only'] = () => {
  const object = subject((self) => (old(self).n = 1));
  for (let call = 0; call < 2; call++) throws(() => object.run(nothing), { code: 'OLD_IS_READ_ONLY' });
};

cases['snapshot() refuses what it does not list'] = () => {
  for (const condition of [
    (self) => old(self).size > 0,
    (self) => old(self).count(1) > 0,
    (self) => equal(old(self), self),
  ]) {
    throws(() => subject(condition, () => snapshot('n', 'count')).run(nothing), { code: 'NOT_IN_SNAPSHOT' });
  }
};

/** Which attributes a settled call copies, seen through Proxies that notice when their keys are listed. */
function copiedBy(condition) {
  const copied = new Set();
  const noticing = (name) => new Proxy({}, { ownKeys: () => copied.add(name) && [] });
  const object = subject(condition);
  object.run((self) => {
    self.items[0].mark = noticing('items');
    self.config.mark = noticing('config');
    self.socket.mark = noticing('socket');
    self.frozen = [noticing('frozen')];
  });
  copied.clear();
  object.run(nothing);
  return [...copied].sort();
}

cases['a call pays only for what its conditions read'] = () => {
  same(
    copiedBy((self) => self.n === 0),
    [],
  );
  same(
    copiedBy((self) => sizeOf(self) > 0),
    [],
  );
  same(
    copiedBy((self) => old(self).n + old(self).items.length + old(self).size > 0),
    [],
  );
  same(
    copiedBy((self) => old(self).frozen && old(self).socket),
    [],
  );
  same(
    copiedBy((self) => old(self).items.every((item) => item.id)),
    ['items'],
  );
  same(
    copiedBy((self) => old(self).count() > 0),
    [],
  );
  same(
    copiedBy((self) => old(self).cached() > 0),
    ['config', 'items'],
  );
};

export function runCase(name: string): void {
  const { warn } = console;
  const warnings: string[] = [];
  console.warn = (text) => warnings.push(text);
  try {
    cases[name](warnings);
  } finally {
    console.warn = warn;
  }
}

/** For plain Node: prints the name and error of each case that fails, then the count of those that ran. */
export function runAll(): void {
  ok(Object.keys(cases).length > 0);
  for (const name of Object.keys(cases)) {
    try {
      runCase(name);
    } catch (error) {
      console.log(name, error);
    }
  }
  console.log(Object.keys(cases).length);
}
