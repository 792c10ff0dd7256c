import { atomically, contract, destroy, edit, outer, UsageError } from 'class-contract';
import { buildSync } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { Point, Secretive } from '../support/data.js';
import { quickAwkward } from '../support/graphs.js';
import { isChecked, root, silencedWarnings, thrownBy, tick } from '../support/helpers.js';

const failure = new Error('half way');

/** Runs `change` and then fails. */
function abandon(targets, change) {
  const action = () => {
    change();
    throw failure;
  };
  expect(thrownBy(() => atomically(targets, action))).toBe(failure);
}

/** A class whose `run` lends its `self` and `peer` to the test. */
const lending = (block = () => {}) =>
  contract('Box', (kit) => {
    kit.attr('held');
    kit.attr('count', 0).readable();
    kit.method('bump').impl((self) => ++self.count);
    kit.method('run').impl((self, action) => action(self, kit.peer));
    block(kit);
  });
const Box = lending();

test('an action that returns keeps its changes, and gives its result', () => {
  const box = new Box();
  expect(box.run((self) => atomically(self, () => (self.count += 2)))).toBe(2);
  expect(box.count).toBe(2);
});

describe('what is put back', () => {
  test.each(quickAwkward)('%s, in place', (_, make, change, reading) => {
    new Box().run((self) => {
      const held = make();
      const before = reading(held);
      self.held = held;
      abandon(self, () => {
        change(held);
        expect(reading(held)).not.toEqual(before);
        self.held = null;
      });
      expect(self.held).toBe(held);
      expect(reading(held)).toEqual(before);
    });
  });

  test('the order of keys, entries and members', () => {
    const state = {
      record: { a: 1, b: 2, c: 3 },
      map: new Map([
        ['a', 1],
        ['b', 2],
      ]),
      set: new Set('ab'),
    };
    abandon(state, () => {
      delete state.record.a;
      state.record.a = 1;
      state.map.delete('a');
      state.map.set('a', 1);
      state.set.delete('a');
      state.set.add('a');
    });
    const orders = [Object.keys(state.record), state.map.keys(), state.set].map((keys) => [...keys].join(''));
    expect(orders).toEqual(['abc', 'ab', 'ab']);
  });

  test("a Set's members and a Map's keys, and a part that was taken out and then changed", () => {
    const [member, key, item] = [{ n: 1 }, { n: 1 }, { n: 1 }];
    const state = { set: new Set([member]), map: new Map([[key, 0]]), list: [item] };
    abandon(state, () => [member.n++, key.n++, state.list.pop().n++]);
    expect([member.n, key.n, item.n]).toEqual([1, 1, 1]);
    expect([state.set.has(member), state.map.has(key), state.list[0] === item]).toEqual([true, true, true]);
  });

  test('a prototype, and a property that was made an accessor, with no setter run', () => {
    const set = vi.fn();
    const point = new Point(1);
    abandon(point, () => Object.setPrototypeOf(Object.defineProperty(point, 'x', { set }), null));
    expect(point).toStrictEqual(new Point(1));
    expect(set).not.toHaveBeenCalled();
  });

  test('contract objects that it holds, with what extends has added to them', () => {
    class Labelled extends Box {
      labels = ['a'];
    }
    const [box, child] = [new Box(), new Labelled()];
    box.run((self) => {
      self.held = [child];
      child.run((inner) => (inner.held = outer(self)));
      abandon(self, () => [child.bump(), child.labels.push('b'), self.count++]);
    });
    expect([box.count, child.count, child.labels, child.bump()]).toEqual([0, 0, ['a'], 1]);
  });

  test('the static attributes that self reaches, from an object and from the class', () => {
    const Counted = lending(({ attr, method }) => {
      attr('made', [1]).static().readable();
      method('runStatic')
        .static()
        .impl((self, action) => action(self));
    });
    new Counted().run((self) => abandon(self, () => self.made.push(2)));
    Counted.runStatic((self) => abandon(self, () => (self.made = [])));
    expect(Counted.made).toEqual([1]);
  });

  test('an immutable attribute, by its reference', () => {
    new (lending(({ attr }) => attr('log', [{ n: 1 }]).immutable()))().run((self) => {
      const { log } = self;
      abandon(self, () => edit(self, (draft) => draft.log.push({ n: 2 })));
      expect(self.log).toBe(log);
    });
  });

  test('several objects, and only those', () => {
    const boxes = [new Box(), new Box(), new Box()];
    boxes[0].run((self, peer) =>
      abandon([self, peer(boxes[1])], () => [self.count++, boxes[1].bump(), boxes[2].bump()]),
    );
    expect(boxes.map(({ count }) => count)).toEqual([0, 0, 1]);
  });

  test('the array of targets itself', () => {
    const [empty, rows] = [[], [{ id: 1 }]];
    abandon(empty, () => empty.push({}));
    abandon(rows, () => rows.push({ id: rows[0].id++ }));
    expect([empty, rows]).toEqual([[], [{ id: 1 }]]);
  });

  test('the this of an ordinary class, also of one that extends Array or Map', () => {
    const [point, list, map] = [new Point(1), new (class extends Array {})(), new (class extends Map {})()];
    abandon(point, () => Object.assign(point, { x: 2, y: 3 }));
    abandon(list, () => list.push(1));
    abandon(map, () => map.set(1, 2));
    expect([{ ...point }, list.length, map.size]).toEqual([{ x: 1 }, 0, 0]);
  });
});

describe('only what changed is put back', () => {
  test.each([
    ['a Map', () => new Map([...'abcd'].map((key) => [key, 0])), (map, key) => map.set(key, 1).set('extra', 1)],
    ['a Set', () => new Set('abcd'), (set) => set.add('extra')],
  ])('so a loop over %s goes on where it was', (_, make, change) => {
    const [collection, met] = [make(), []];
    for (const key of collection.keys()) {
      if (met.push(key) > 10) break;
      abandon({ collection }, () => change(collection, key));
    }
    expect([met.join(''), collection]).toEqual(['abcd', make()]);
  });

  test('a deleted key and the later ones are added again, so a loop meets them again', () => {
    const [set, met] = [new Set('abc'), []];
    for (const key of set) if (met.push(key) === 2) abandon(set, () => set.delete(key));
    expect([met.join(''), [...set].join('')]).toEqual(['abbc', 'abc']);
  });

  test('an observer hears of no other property', () => {
    const written = [];
    const noting = (trap) => (target, key, descriptor) => written.push(key) && Reflect[trap](target, key, descriptor);
    const traps = { defineProperty: noting('defineProperty'), deleteProperty: noting('deleteProperty') };
    const raw = { a: 1, b: 2, c: 3 };
    abandon([new Proxy(raw, traps), new Proxy({ d: 4 }, traps)], () => (raw.b = 0));
    expect([written, raw.b]).toEqual([['b'], 2]);
  });

  test('of a buffer, only the bytes that a view covers', () => {
    const whole = new Uint8Array(6);
    abandon([new Uint8Array(whole.buffer, 1, 2), new DataView(whole.buffer, 4, 1)], () => whole.fill(7));
    expect([...whole]).toEqual([7, 0, 0, 7, 0, 7]);
  });

  test('the length of a resizable buffer', () => {
    const [view, buffer] = [
      new Uint8Array(new ArrayBuffer(2, { maxByteLength: 8 })),
      new ArrayBuffer(2, { maxByteLength: 8 }),
    ];
    view.fill(3);
    abandon({ view, buffer }, () => [view.buffer.resize(1), buffer.resize(5)]);
    expect([[...view], buffer.byteLength]).toEqual([[3, 3], 2]);
  });
});

describe('descriptors', () => {
  const getter = () => 1;
  const shapes = [
    undefined,
    ...[true, false].flatMap((enumerable) => [
      { value: 1, writable: true, enumerable },
      { value: 1, writable: false, enumerable },
      { get: getter, enumerable },
    ]),
  ];
  const reshape = (holder, shape) => {
    delete holder.key;
    return shape ? Object.defineProperty(holder, 'key', { ...shape, configurable: true }) : holder;
  };

  test.each([() => ({}), () => new Point(1), () => [1], () => new Map(), () => new Date(0), () => new Uint8Array(2)])(
    'any is put back over any other, on %s',
    (make) => {
      for (const before of shapes) {
        for (const after of shapes) {
          const holder = reshape(make(), before);
          abandon({ holder }, () => reshape(holder, after));
          const expected = Object.getOwnPropertyDescriptor(reshape(make(), before), 'key');
          expect(Object.getOwnPropertyDescriptor(holder, 'key')).toStrictEqual(expected);
        }
      }
    },
  );

  test('a property that the language will not delete stays, and the checked build says so', () => {
    const warn = silencedWarnings();
    const point = new Point(1);
    abandon(point, () => Object.defineProperty(point, 'id', { value: point.x++ }));
    expect([point.x, point.id]).toEqual([1, 1]);
    expect(warn.mock.calls).toEqual(
      isChecked ? [[expect.stringContaining('a changed Point could not be put back')]] : [],
    );
  });
});

describe('what is not', () => {
  test('the inside of what cannot be copied, or of an opaque attribute', () => {
    new (lending(({ attr }) => attr('client').opaque()))().run((self) => {
      const [secretive, client] = [new Secretive(), { sent: 0 }];
      Object.assign(self, { held: secretive, client });
      abandon(self, () => [secretive.bump(), client.sent++, Object.assign(self, { held: 1, client: 2 })]);
      expect([self.held === secretive, self.client === client, secretive.count, client.sent]).toEqual([
        true,
        true,
        1,
        1,
      ]);
    });
  });

  test('destroy', () => {
    const state = { child: new Box(), n: 0 };
    abandon(state, () => [destroy(state.child), state.n++]);
    expect([thrownBy(() => state.child.bump()).code, state.n]).toEqual(['DESTROYED', 0]);
  });

  test('freezing; a sealed object gets its values back, and all else is put back too', () => {
    const state = { frozen: { n: 1 }, sealed: { a: 1, b: 2 }, list: [1], last: { n: 1 } };
    abandon(state, () => {
      state.frozen.n = state.sealed.b = state.last.n = state.list[1] = 5;
      Object.freeze(state.frozen);
      Object.freeze(state.list);
      Object.seal(state.sealed);
    });
    expect(state).toEqual({ frozen: { n: 5 }, sealed: { a: 1, b: 2 }, list: [1, 5], last: { n: 1 } });
    expect([Object.isFrozen(state.frozen), Object.isSealed(state.sealed)]).toEqual([true, true]);
  });

  test('a buffer that was transferred, which does not stop the rest', () => {
    const state = { bytes: new Uint8Array(2), after: { n: 1 } };
    abandon(state, () => [structuredClone(state.bytes.buffer, { transfer: [state.bytes.buffer] }), state.after.n++]);
    expect([state.bytes.length, state.after.n]).toEqual([0, 1]);
  });
});

test('it nests', () => {
  const state = { steps: [] };
  atomically(state, () => {
    state.steps.push('outer');
    abandon(state, () => state.steps.push('inner'));
  });
  abandon(state, () => atomically(state, () => state.steps.push('finished, but inside a failure')));
  expect(state.steps).toEqual(['outer']);
});

test('restoring runs no clauses', () => {
  const rises = vi.fn((self, level) => level > self.level);
  new (lending(({ attr }) => attr('level', 0).pre(rises)))().run((self) => {
    abandon(self, () => (self.level = 1));
    expect([self.level, rises.mock.calls.length]).toEqual([0, isChecked ? 1 : 0]);
  });
});

test.runIf(isChecked)('a violation inside the action is rolled back too', () => {
  const box = new (lending(({ attr }) => attr('level', 0).takes(Number)))();
  const error = thrownBy(() => box.run((self) => atomically(self, () => [self.count++, (self.level = 'high')])));
  expect([error.name, box.count]).toEqual(['PreconditionError', 0]);
});

test('a bundle that does not use it holds none of it', () => {
  const bundled = (names) => {
    const contents = `export { ${names} } from './dist/${isChecked ? 'index' : 'production'}.js';`;
    return buildSync({ stdin: { contents, resolveDir: root }, bundle: true, format: 'esm', write: false })
      .outputFiles[0].text;
  };
  const parts = isChecked ? /function atomically/ : /function atomically|SavedState|restoreProperties/;
  expect([parts.test(bundled('contract')), parts.test(bundled('contract, atomically'))]).toEqual([false, true]);
});

describe('what is refused', () => {
  const gone = new Box();
  const [goneSelf] = gone.run((self) => [self]);
  destroy(gone);

  test.each([
    ['a handle', 'BAD_ARGUMENT', new Box()],
    ['a handle in the array', 'BAD_ARGUMENT', [{}, new Box()]],
    ['a class', 'BAD_ARGUMENT', Box],
    ['a primitive', 'BAD_ARGUMENT', undefined],
    ['#private state', 'HIDDEN_STATE', new Secretive()],
    ['native state', 'HIDDEN_STATE', [new WeakMap()]],
    ['a destroyed self', 'DESTROYED', goneSelf],
  ])('%s, before the action runs', (_, code, target) => {
    const action = vi.fn();
    const error = thrownBy(() => atomically(target, action));
    expect([error instanceof UsageError, error.code, action.mock.calls]).toEqual([true, code, []]);
  });

  test('an action that is no function', () => {
    expect(() => atomically({}, 1)).toThrow('atomically(): needs an action function');
  });

  test.each([
    ['is async', (state) => async () => [state.n++, await null, state.n++]],
    [
      'is a generator',
      (state) =>
        function* () {
          yield state.n++;
        },
    ],
    ['returns a promise', (state) => () => Promise.resolve(state.n++)],
    ['returns a rejection', (state) => () => Promise.reject(state.n++)],
    // biome-ignore lint/suspicious/noThenProperty: that is the case
    ['returns a thenable', (state) => () => ({ was: state.n++, then: () => state.n++ })],
  ])('an action that %s, with nothing changed', async (_, actionOn) => {
    const state = { n: 0 };
    expect(thrownBy(() => atomically(state, actionOn(state)))).toMatchObject({
      name: 'UsageError',
      code: 'ASYNC_RECIPE',
    });
    await tick();
    expect(state.n).toBe(0);
  });
});
