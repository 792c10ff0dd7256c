import { isDeepStrictEqual } from 'node:util';
import {
  attr,
  contract,
  destroy,
  edit,
  ensures,
  inherits,
  method,
  only,
  outer,
  PostconditionError,
  retrofit,
} from 'class-contract';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Secretive } from '../support/data.js';
import { changes, graphs, quickAwkward } from '../support/graphs.js';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';
import { evaluated, waysWithSelf } from '../support/ways.js';

const act = (self, action) => void action(self);

/** The report on `action`, or 'fine'. */
function reportOn(run, action) {
  try {
    run(action);
    return 'fine';
  } catch (error) {
    if (!(error instanceof PostconditionError)) throw error;
    return error.message;
  }
}

const changed = (path, before, after) => `${path} = ${after}, ${path.replace('self', 'old(self)')} = ${before}`;

const framed = (way, names, fields, body = act) => way([['post', only(...names)]], body, fields);
const [[, contracted]] = waysWithSelf;

const Child = contract('Child', () => {
  attr('parent');
  attr('toys', []);
  method('run').impl(act);
});

describe.each(waysWithSelf)('with %s', (_, way) => {
  const report = (names, fields, action) => reportOn(framed(way, names, fields).run, action);

  test('what is listed may change, however deep, and nothing else', () => {
    const fields = () => ({ count: 0, list: [{ n: 1 }], other: { n: 1 } });
    const change = (self) => [self.count++, self.list[0].n++];
    expect(report(['count', 'list'], fields(), change)).toBe('fine');
    expect(report(['count', 'other'], fields(), change)).toContain(changed('self.list[0].n', 1, 2));
    expect(report(['list'], fields(), change)).toContain(changed('self.count', 0, 1));
    expect(report([], fields(), () => {})).toBe('fine');
    expect(report([], fields(), change)).toContain('only()');
    expect(report(['count', 'other'], fields(), change)).toContain("only('count', 'other')");
  });

  test('a name may be a symbol', () => {
    const key = Symbol('key');
    expect(report([key], { [key]: 1 }, (self) => self[key]++)).toBe('fine');
    expect(report([], { [key]: 1 }, (self) => self[key]++)).toContain('self[Symbol(key)]');
  });

  test('an object that two attributes hold needs both listed', () => {
    const sharing = (shared = []) => ({ one: shared, two: { shared } });
    expect(report(['one'], sharing(), (self) => self.one.push(1))).toContain('self.two.shared');
    expect(report(['one', 'two'], sharing(), (self) => self.one.push(1))).toBe('fine');
  });

  test('it pays only for the attributes that are not listed', () => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    const fields = { watched: new Proxy({}, { ownKeys }) };
    report(['watched'], fields, () => {});
    expect(ownKeys).not.toHaveBeenCalled();
    report([], fields, () => {});
    expect(ownKeys).toHaveBeenCalled();
  });

  test.each([{ post: false }, { sample: 0 }])('under %o it neither judges nor copies', (setting) => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    const { run, target } = framed(way, [], { n: 0, watched: new Proxy({}, { ownKeys }) });
    switched(target, setting);
    expect([reportOn(run, (self) => self.n++), ownKeys.mock.calls]).toEqual(['fine', []]);
  });

  test('values: false keeps the values, and the keys of a Map, out of the report', () => {
    const { run, target } = framed(way, [], { users: new Map([['secret name', 'secret one']]) });
    switched(target, { values: false });
    const text = reportOn(run, (self) => self.users.set('secret name', 'secret two'));
    expect(text).toContain('only()');
    expect(text).not.toContain('secret');
  });

  test('a body that throws is not judged', () => {
    const error = new Error('own');
    const action = (self) => {
      self.n++;
      throw error;
    };
    expect(thrownBy(() => framed(way, [], { n: 0 }).run(action))).toBe(error);
  });

  test('an async call is judged when it settles, and the changes of overlapping calls count', async () => {
    const { run } = framed(
      way,
      ['mine'],
      { mine: 0, other: 0 },
      async (self, action) => (await tick()) ?? act(self, action),
    );
    await expect(run((self) => self.mine++)).resolves.toBeUndefined();
    const outcomes = await Promise.allSettled([run((self) => self.other++), run((self) => self.mine++)]);
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual(['POSTCONDITION', 'POSTCONDITION']);
  });

  test('a generator is judged at its end', () => {
    const counting = function* (self) {
      yield self.n++;
    };
    expect([...framed(way, ['n'], { n: 0 }, counting).run()]).toEqual([0]);
    expect(() => [...framed(way, [], { n: 0 }, counting).run()]).toThrow(/self\.n/);
  });
});

describe('the comparison', () => {
  const report = (held, change) => reportOn(framed(contracted, [], { held }).run, (self) => change(self.held, self));

  test.each(quickAwkward)('sees a change in %s, and none where there is none', (_, make, change) => {
    expect(report(make(), () => {})).toBe('fine');
    const text = report(make(), change);
    expect(text).toContain('self.held');
    expect(text.length).toBeLessThan(700);
  });

  test.each([
    ["self.held['a b'][0]", '1', '2', { 'a b': [1] }, (held) => held['a b'][0]++],
    ['self.held.added', 'undefined', '2', {}, (held) => (held.added = 2)],
    ['self.held.length', '1', '2', [7], (held) => held.push(7)],
    ["self.held.get('k').n", '1', '2', new Map([['k', { n: 1 }]]), (held) => held.get('k').n++],
    ['self.held.has(7)', 'false', 'true', new Set(), (held) => held.add(7)],
    ['[...self.held][1].n', '1', '2', new Set([0, { n: 1 }]), (held) => [...held][1].n++],
    ['[...self.held.keys()][0].n', '1', '2', new Map([[{ n: 1 }, 0]]), (held) => [...held.keys()][0].n++],
    ['self.held', '1970-01-01T00:00:00.000Z', '1970-01-01T00:00:00.001Z', new Date(0), (held) => held.setTime(1)],
    ['self.held', 'Set { 1, 2 }', 'Set { 2, 1 }', new Set([1, 2]), (held) => held.delete(1) && held.add(1)],
    ['self.held', '[1, 2]', 'null', [1, 2], (held, self) => [held.pop(), (self.held = null)]],
    ['self.held', '[1]', '[1]', [1], (_, self) => (self.held = [1])],
    ['self.held.toys.length', '0', '1', new Child(), (held) => held.run((child) => child.toys.push('top'))],
    ['self.held', "'alive'", "'destroyed'", new Child(), destroy],
  ])('reports that %s went from %s to %s', (path, before, after, held, change) => {
    expect(report(held, change)).toContain(changed(path, before, after));
  });

  test('passes what was changed back, NaN, freezing, and a getter, which it does not run', () => {
    const get = vi.fn(Math.random);
    const held = Object.defineProperty({ list: [Number.NaN] }, 'random', { get, enumerable: true });
    expect(report(held, ({ list }) => [list.push(1), list.pop(), Object.freeze(list)])).toBe('fine');
    expect(get).not.toHaveBeenCalled();
  });

  test("stops at self and its handle, so a child's pointer back raises no alarm", () => {
    const Parent = contract(({ ctor }) => {
      attr('count', 0);
      attr('child', Child);
      attr('links', {});
      ctor().impl((self) => [self.child.run((child) => (child.parent = outer(self))), (self.links.self = self)]);
      method('run').post(only('count')).impl(act);
    });
    silencedWarnings();
    expect(
      reportOn(
        (action) => new Parent().run(action),
        (self) => self.count++,
      ),
    ).toBe('fine');
  });

  test('holds what is opaque, immutable or not copyable to its identity', () => {
    const Class = contract(() => {
      attr('client', { sent: 0 }).opaque();
      attr('log', [1]).immutable();
      attr('dated', { at: new Date(0) }).immutable();
      attr('secretive', Secretive);
      method('run').post(only()).impl(act);
    });
    const on = (action) => reportOn((given) => new Class().run(given), action);
    expect(on((self) => [self.client.sent++, self.secretive.bump()])).toBe('fine');
    expect(on((self) => (self.client = {}))).toContain('self.client');
    expect(on((self) => (self.secretive = new Secretive()))).toContain('self.secretive');
    expect(on((self) => edit(self, (draft) => draft.log.push(2)))).toContain('self.log');
    expect(on((self) => self.dated.at.setTime(1))).toContain('self.dated.at');
  });

  test('on random graphs, objects exactly if something that an unlisted attribute reaches has changed', () => {
    const Class = contract(() => {
      attr('listed');
      attr('unlisted');
      method('hold').impl((self, [listed, unlisted]) => void Object.assign(self, { listed, unlisted }));
      method('run').post(only('listed')).impl(act);
    });
    const tally = { true: 0, false: 0 };
    const property = fc.property(graphs, changes(3), (build, list) => {
      const { nodes, apply, stateOf, reachedFrom } = build();
      const object = new Class();
      object.hold(nodes);
      const reached = reachedFrom(nodes[1]);
      const before = reached.map(stateOf);
      const text = reportOn(
        (action) => object.run(action),
        () => apply(list),
      );
      const isSame = isDeepStrictEqual(before, reached.map(stateOf));
      tally[isSame]++;
      expect(text).toMatch(isSame ? /^fine$/ : /self\.unlisted/);
    });
    fc.assert(property, { seed: 13, numRuns: 250 });
    expect(Math.min(tally.true, tally.false)).toBeGreaterThan(50);
  });
});

describe('on a contract class', () => {
  const Base = contract('Base', () => {
    attr('listed', 0);
    attr('kept', 0);
    attr('made', 0).static();
    method('run').post(only('listed')).impl(act);
    method('runStatic').static().post(only()).impl(act);
  });
  const bumping = (Class, ...names) =>
    names.map(
      (name) =>
        reportOn(
          (action) => new Class().run(action),
          (self) => self[name]++,
        ) === 'fine',
    );

  test("a descendant's own attributes stay free, and its overrides are bound", () => {
    const Sub = contract(() => [inherits(Base), attr('own', 0), attr('kept', 5), method('run').impl(act)]);
    expect(bumping(Sub, 'listed', 'own', 'kept')).toEqual([true, true, false]);
  });

  test("a descendant's clause speaks of inherited attributes too, and cannot free one", () => {
    const Sub = contract(() => [
      inherits(Base),
      attr('own', 0),
      attr('more', 0),
      method('run').post(only('kept', 'own')),
    ]);
    expect(bumping(Sub, 'own', 'more', 'kept', 'listed')).toEqual([true, false, false, false]);
  });

  test("a second parent's attributes stay free", () => {
    const Both = contract(() =>
      inherits(
        contract(() => attr('beside', 0)),
        Base,
      ),
    );
    expect(bumping(Both, 'beside', 'kept')).toEqual([true, false]);
  });

  test('static attributes count, for an object and for the class', () => {
    expect(bumping(Base, 'made')).toEqual([false]);
    expect(
      reportOn(
        (action) => Base.runStatic(action),
        (self) => self.made++,
      ),
    ).toContain('self.made');
    expect(
      reportOn(
        (action) => Base.runStatic(action),
        () => {},
      ),
    ).toBe('fine');
  });

  test("a constructor's speaks of its own body", () => {
    const Parent = contract(({ ctor }) => [attr('a', 0), ctor().impl((self) => self.a++)]);
    const Sub = contract(({ ctor }) => [inherits(Parent), attr('b', 0), ctor().post(only('b')).impl(act)]);
    const reports = ['b', 'a'].map((name) =>
      reportOn(
        (action) => new Sub(action),
        (self) => self[name]++,
      ),
    );
    expect(reports).toEqual(['fine', expect.stringContaining('self.a')]);
  });

  test('it is checked on a call on self, and takes failmsg and .optional()', () => {
    const Class = contract(() => {
      attr('n', 0);
      method('peek')
        .private()
        .post(only())
        .failmsg('a query changed something')
        .optional()
        .impl((self) => self.n++);
      method('run').impl((self) => self.peek());
    });
    expect(() => new Class().run()).toThrow('a query changed something');
    switched(Class, false);
    expect(new Class().run()).toBe(0);
  });
});

describe('on an ordinary object', () => {
  const [, , , [, retrofitted]] = waysWithSelf;
  const report = (names, fields, action) => reportOn(framed(retrofitted, names, fields).run, action);

  test('adding or deleting a field is a change; a listed one may come, go or move', () => {
    expect(report([], {}, (self) => (self.added = 1))).toContain('self.added');
    expect(report([], {}, (self) => (self.added = undefined))).toContain('self.added');
    expect(report([], { n: 1 }, (self) => delete self.n)).toContain('self.n');
    expect(report(['late'], {}, (self) => (self.late = 1))).toBe('fine');
    expect(report(['a'], { a: 1, b: 2 }, (self) => delete self.a)).toBe('fine');
    expect(report(['a'], { a: 1, b: 2 }, (self) => delete self.a && (self.a = 1))).toBe('fine');
  });

  test('a pointer back to it raises no alarm', () => {
    const { run } = framed(retrofitted, ['count'], { count: 0, child: {} });
    reportOn(run, (self) => (self.child.parent = self));
    expect(reportOn(run, (self) => self.count++)).toBe('fine');
  });

  test('an unknown name is a UsageError', () => {
    const error = thrownBy(() => report(['cuont'], { count: 0 }, (self) => self.count++));
    expect(error).toMatchObject({ name: 'UsageError', message: expect.stringMatching(/Subject\.run.*cuont/) });
  });

  test.each([
    [
      '#private fields',
      class extends Secretive {
        look() {}
      },
    ],
    [
      'the entries of a Map',
      class extends Map {
        look() {}
      },
    ],
    [
      'the inside of a contract object',
      class extends Child {
        look() {}
      },
    ],
  ])('hidden state is a UsageError: %s', (_, Class) => {
    retrofit(Class, (kit) => kit.method('look').post(only()));
    expect(thrownBy(() => new Class().look())).toMatchObject({ name: 'UsageError', code: 'HIDDEN_STATE' });
  });

  describe.each([false, true])('under decorators (experimental: %s)', (isExperimental) => {
    const decorated = (members) => evaluated(`class Subject { ${members} }`, isExperimental, { ensures, only });

    test('a static method watches the static fields, and refuses static #private ones', () => {
      const Class = decorated(
        `static made = 0; static names = []; @ensures(only('made')) static run(action) { action(this); }`,
      );
      const on = (target, action) => reportOn((given) => target.run(given), action);
      expect(on(Class, (self) => self.made++)).toBe('fine');
      expect(on(class extends Class {}, (self) => self.names.push('x'))).toContain('self.names');
      const Hiding = decorated('static #made = 0; @ensures(only()) static run() { this.#made++; }');
      expect(thrownBy(() => Hiding.run()).code).toBe('HIDDEN_STATE');
    });

    test('it finds the right half of an accessor', () => {
      const Setting = decorated(
        `x = 0; sets = 0; get v() { return this.x; } @ensures(only('x')) set v(x) { this.x = x; this.sets++; }`,
      );
      expect(() => (new Setting().v = 1)).toThrow('self.sets');
      const Getting = decorated('x = 0; @ensures(only()) get v() { return this.x++; } set v(x) { this.x = x; }');
      expect(() => new Getting().v).toThrow('self.x');
      expect(Object.assign(new Getting(), { v: 4 }).x).toBe(4);
    });
  });
});

test("an object whose fields MobX keeps is refused, and not blamed for MobX's own changes", () => {
  class Counter {
    constructor() {
      Object.defineProperty(this, Symbol('mobx administration'), { value: { reads: 0 } });
    }
    look() {}
  }
  retrofit(Counter, ({ method }) => method('look').post(only()));
  expect(thrownBy(() => new Counter().look()).code).toBe('HIDDEN_STATE');
});
