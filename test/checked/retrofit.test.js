import { EventEmitter } from 'node:events';
import { InvariantError, old, PostconditionError, PreconditionError, retrofit, value } from 'class-contract';
import Denque from 'denque';
import { expect, onTestFinished, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

const descriptorsOf = (Class) => [Class, Class.prototype].map(Object.getOwnPropertyDescriptors);

test("Node's EventEmitter, existing objects included, and exactly as it was afterwards", () => {
  const before = descriptorsOf(EventEmitter);
  const emitter = new EventEmitter();
  const { undo } = retrofit(EventEmitter, ({ method, invar }) => {
    invar((self) => self.listenerCount('solo') < 2);
    method('emit').pre((self, name) => name !== 'lost' || self.listenerCount(name) > 0);
    method('once').post((self, name) => self.listenerCount(name) === old(self).listenerCount(name) + 1);
  });
  onTestFinished(undo);
  expect(() => emitter.emit('lost')).toThrow(PreconditionError);
  expect(emitter.once('lost', () => {}).emit('lost')).toBe(true);
  emitter.on('solo', () => {});
  expect(() => emitter.on('solo', () => {})).toThrow(InvariantError);
  undo();
  expect(descriptorsOf(EventEmitter)).toEqual(before);
  expect(emitter.emit('lost')).toBe(false);
});

test('denque, through many wraps of its ring', () => {
  const before = descriptorsOf(Denque);
  const { undo } = retrofit(Denque, ({ method, invar }) => {
    invar((self) => self.toArray().length === self.length);
    method('push').post((self) => self.length === old(self).length + 1);
    method('shift')
      .pre((self) => !self.isEmpty())
      .post((self) => value() === old(self).peekFront());
  });
  onTestFinished(undo);
  const queue = new Denque([{ id: 0 }]);
  for (let id = 1; id < 40; id++) {
    queue.push({ id });
    if (id % 3 === 0) queue.shift();
  }
  expect(queue.length).toBe(27);
  expect(() => new Denque().shift()).toThrow(PreconditionError);
  expect(() => new Denque([1], { capacity: 1 }).push(2)).toThrow(PostconditionError);
  undo();
  expect(descriptorsOf(Denque)).toEqual(before);
});

function makeRange() {
  return class Range {
    #low;
    #high;
    static count = 0;
    constructor(low, high) {
      this.setLow(low);
      this.#high = high;
    }
    get low() {
      return this.#low;
    }
    set low(low) {
      this.#low = low;
    }
    get high() {
      return this.#high;
    }
    setLow(low) {
      this.#low = low;
    }
    width() {
      return this.#high - this.#low;
    }
    *walk() {
      this.setLow(99);
      this.setLow(0);
      yield 0;
      this.setLow(99);
      yield 1;
    }
    static add(n) {
      Range.count += n;
    }
  };
}

test('invariants start at the first call that finds them true', () => {
  const Range = makeRange();
  retrofit(Range, ({ invar }) => [invar((self) => self.low <= self.high), invar.static((self) => self.count >= 0)]);
  expect(new Range(3, 2).width()).toBe(-1);
  expect(() => new Range(1, 2).setLow(3)).toThrow(InvariantError);
  expect(() => Range.add(-1)).toThrow(InvariantError);
  const steps = new Range(1, 2).walk();
  steps.next();
  expect(() => steps.next()).toThrow(InvariantError);
});

test('old works through getters, from helpers too, and through snapshot() for a query on #private state', () => {
  const warnings = silencedWarnings();
  const Range = makeRange();
  const keepsHigh = (self) => self.high === old(self).high;
  const range = new Range(0, 9);
  retrofit(Range, ({ method, setter }) => {
    setter('low').post((self) => keepsHigh(self) && self.low > old(self).low);
    method('setLow')
      .snapshot('width')
      .post((self) => self.width() < old(self).width());
  });
  range.low = 1;
  range.setLow(2);
  expect(() => range.setLow(1)).toThrow(PostconditionError);
  expect(() => (range.low = 0)).toThrow(PostconditionError);
  expect(warnings).not.toHaveBeenCalled();
});

test("a subclass's clauses on an inherited member weaken its precondition, and leave the parent alone", () => {
  const Range = makeRange();
  class Wide extends Range {}
  const [range, wide] = [new Range(1, 2), new Wide(1, 2)];
  const onWide = retrofit(Wide, ({ method, setter }) => [
    method('setLow').pre((_, n) => n === -1),
    setter('low').pre((_, n) => n > 5),
  ]);
  retrofit(Range, ({ method }) => method('setLow').pre((_, n) => n >= 0));
  retrofit(Range, ({ method }) => method('setLow').pre((_, n) => n < 9));
  wide.setLow(-1);
  range.low = 0;
  for (const call of [() => wide.setLow(-2), () => wide.setLow(9), () => range.setLow(-1), () => (wide.low = 0)]) {
    expect(call).toThrow(PreconditionError);
  }
  expect(wide.low).toBe(-1);
  onWide.undo();
  expect(Reflect.ownKeys(Wide.prototype)).toEqual(['constructor']);
  expect(() => wide.setLow(-1)).toThrow(PreconditionError);
});

test('an unknown member or a frozen class leaves nothing half patched', () => {
  const Range = Object.freeze(makeRange());
  const before = descriptorsOf(Range);
  const afterWidth = (declare) =>
    thrownBy(() => retrofit(Range, (kit) => [kit.method('width').pre(() => false), declare(kit)]));
  expect(afterWidth(({ method }) => method('widht'))).toMatchObject({
    code: 'UNKNOWN_MEMBER',
    message: expect.stringContaining('Range.widht'),
  });
  expect(afterWidth(({ method }) => method('add').static()).code).toBe('CANNOT_PATCH');
  expect(descriptorsOf(Range)).toEqual(before);
  expect(new Range(1, 3).width()).toBe(2);
});

test('a built-in that the library itself calls can be retrofitted', () => {
  const { undo } = retrofit(Array, ({ method }) => method('push').pre((_, item) => item !== 'refused'));
  const list = [];
  let error;
  try {
    list.push('accepted');
    error = thrownBy(() => list.push('refused'));
  } finally {
    undo();
  }
  expect([list, error.code]).toEqual([['accepted'], 'PRECONDITION']);
});

test("an empty retrofit makes a subclass's methods count as inside code", () => {
  class Gauge {
    level = 0;
    drain() {
      this.level = -1;
    }
  }
  class Refilling extends Gauge {
    drain() {
      super.drain();
      this.level = 0;
    }
  }
  retrofit(Gauge, ({ invar }) => invar((self) => self.level >= 0));
  expect(thrownBy(() => new Refilling().drain()).code).toBe('INVARIANT');
  retrofit(Refilling, () => {});
  expect(() => new Refilling().drain()).not.toThrow();
  expect(thrownBy(() => new Gauge().drain()).code).toBe('INVARIANT');
});

test("a subclass's retrofit brings every override under the parent's clauses, until it is undone", () => {
  class Store {
    put(_key) {}
    static open(_name) {}
  }
  class Cache extends Store {
    put(_key) {}
    static open(_name) {}
    unrelated() {}
  }
  const before = descriptorsOf(Cache);
  retrofit(Store, ({ method }) => {
    method('put').pre((_, key) => key !== '');
    method('open')
      .static()
      .pre((_, name) => name !== '');
  });
  const { undo } = retrofit(Cache, () => {});
  expect(() => new Cache().put('')).toThrow(PreconditionError);
  expect(() => Cache.open('')).toThrow(PreconditionError);
  expect(Cache.prototype.unrelated).toBe(before[1].unrelated.value);
  undo();
  expect(descriptorsOf(Cache)).toEqual(before);
});

test('nothing but the method is read from a Proxy that is the receiver', () => {
  class Door {
    open() {
      return 'opened';
    }
  }
  retrofit(Door, ({ method }) => method('open').pre(() => true));
  const read = [];
  const door = new Proxy(new Door(), {
    get: (target, key) => read.push(key) && target[key],
    has: (target, key) => read.push(key) && key in target,
  });
  expect([door.open(), door.open(), read]).toEqual(['opened', 'opened', ['open', 'open']]);
});
