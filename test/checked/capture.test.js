import {
  attr,
  callstate,
  capture,
  contract,
  ensures,
  func,
  inherits,
  method,
  old,
  only,
  PostconditionError,
  value,
} from 'class-contract';
import * as production from 'class-contract/production';
import { describe, expect, test, vi } from 'vitest';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';
import { evaluated, ways } from '../support/ways.js';

const add = (self, n, error = 0) => (self.total += n + error);
const grows = capture(
  (self) => self.total,
  (before, self, n) => self.total === before + n,
);

describe.each(ways)('with %s', (_, way) => {
  const under = (condition, body = add) => way([['post', condition]], body, { total: 40, list: [] });

  test('it passes a right body and fails a wrong one, showing the test and what was taken', () => {
    const { run } = under(grows);
    expect([run(1), run(1)]).toEqual([41, 42]);
    const error = thrownBy(() => run(1, 7));
    expect(error).toMatchObject({ code: 'POSTCONDITION', blame: 'implementation' });
    expect(error.condition).toContain('self.total === before + n');
    for (const shown of ['before = 42', 'self.total = 50', 'n = 1']) expect(error.message).toContain(shown);
  });

  test('take runs once, between the preconditions and the body; test gets its result and then the same', () => {
    const seen = [];
    const condition = capture(
      (self, ...args) => seen.push(['take', self.total, ...args]) && 'taken',
      (before, self, ...args) => seen.push([before, self.total, ...args]),
    );
    way(
      [
        ['post', condition],
        ['pre', () => seen.push(['pre'])],
      ],
      add,
      { total: 0 },
    ).run(1, 2, 3);
    expect(seen).toEqual([['pre'], ['take', 0, 1, 2, 3], ['taken', 3, 1, 2, 3]]);
  });

  test('the result is not copied, awaited or judged', () => {
    const sameList = capture(
      (self) => self.list,
      (before, self) => before === self.list && before.length === 1,
    );
    expect(under(sameList, (self) => self.list.push('x')).run()).toBe(1);
    for (const taken of [undefined, false, Promise.resolve()]) {
      expect(
        under(
          capture(
            () => taken,
            (before) => before === taken,
          ),
        ).run(1),
      ).toBe(41);
    }
  });

  test('test may use value, old and callstate', () => {
    const condition = capture(
      (self) => (callstate().note = self.total),
      (before, self, n) => value() === before + n && old(self).total === before && callstate().note === before,
    );
    const { run } = under(condition);
    expect([run(1), thrownBy(() => run(1, 1)).code]).toEqual([41, 'POSTCONDITION']);
  });

  test('old and value have no meaning in take, and an async test is refused', () => {
    for (const take of [() => value(), (self) => old(self).total]) {
      const error = thrownBy(() => under(capture(take, () => true)).run(1));
      expect((error.cause ?? error).code).toBe('OUTSIDE_CONDITION');
    }
    expect(
      thrownBy(() =>
        under(
          capture(
            () => 1,
            async () => true,
          ),
        ).run(1),
      ).code,
    ).toBe('ASYNC_CONDITION');
  });

  test("if take throws, the clause fails after the call, with that cause; the body's own error comes first", () => {
    const [cause, own] = [new Error('in take'), new Error('in the body')];
    const failing = (error) => () => {
      throw error;
    };
    const [body, judge] = [vi.fn(add), vi.fn(() => true)];
    const condition = capture(failing(cause), judge);
    expect(thrownBy(() => under(condition, body).run(1))).toMatchObject({ code: 'POSTCONDITION', cause });
    expect([body.mock.calls.length, judge.mock.calls]).toEqual([1, []]);
    expect(thrownBy(under(condition, failing(own)).run)).toBe(own);
  });

  test.each([{ post: false }, { sample: 0 }, { sample: 0.5 }])('take does not run under %o', (setting) => {
    const take = vi.fn();
    const { run, target } = under(capture(take, () => false));
    switched(target, setting);
    vi.spyOn(Math, 'random').mockReturnValue(0.9);
    expect([run(1), take.mock.calls]).toEqual([41, []]);
  });

  test('what take calls is unchecked', () => {
    const guarded = func(
      () => 'reached',
      ({ pre }) => pre(() => false),
    );
    expect(under(capture(guarded, (before) => before === 'reached')).run(1)).toBe(41);
  });

  test('several clauses, and overlapping, nested and generator calls, each keep their own value', async () => {
    const own = (factor) =>
      capture(
        (_, n) => n * factor,
        (before, _, n) => before === n * factor,
      );
    const clauses = [
      ['post', own(2)],
      ['post', own(3)],
    ];
    const slow = way(clauses, async (_self, n) => (await tick()) ?? n);
    expect(await Promise.all([1, 2].map((n) => slow.run(n)))).toEqual([1, 2]);
    const nested = way(clauses, (_self, n) => n && n + nested.run(n - 1));
    expect(nested.run(3)).toBe(6);
    const stepping = way(clauses, function* (_self, n) {
      yield n;
    });
    expect([stepping.run(1), stepping.run(2)].flatMap((steps) => [...steps])).toEqual([1, 2]);
  });

  test('an async body and a generator are judged at their end', async () => {
    await expect(under(grows, async (...args) => (await tick()) ?? add(...args)).run(1, 1)).rejects.toThrow(
      'before = 40',
    );
    const steps = under(grows, function* (...args) {
      yield add(...args);
    }).run(1, 1);
    expect(() => [...steps]).toThrow('before = 40');
  });
});

test("func gives both functions the call's this", () => {
  const condition = capture(
    function () {
      return this.total;
    },
    function (before, n) {
      return this.total === before + n;
    },
  );
  const run = func(
    function (...args) {
      return add(this, ...args);
    },
    ({ post }) => post(condition),
  );
  expect([run.call({ total: 1 }, 1), thrownBy(() => run.call({ total: 1 }, 1, 1)).code]).toEqual([2, 'POSTCONDITION']);
});

describe('on a contract class', () => {
  test("it is inherited, and takes .optional() and a failmsg that gets a condition's arguments", () => {
    const Base = contract(() => [
      attr('total', 0),
      method('add')
        .abstract()
        .post(grows)
        .failmsg((_, n) => `not by ${n}`)
        .optional(),
    ]);
    const Sub = contract(() => [inherits(Base), method('add').impl(add)]);
    expect(() => new Sub().add(3, 1)).toThrow('not by 3');
    switched(Sub, false);
    expect(new Sub().add(3, 1)).toBe(4);
  });

  test("a constructor's takes after its ancestors' bodies", () => {
    const Base = contract(({ ctor }) => [attr('total', 0).readable(), ctor().impl((self) => (self.total = 10))]);
    const Sub = contract(({ ctor }) => [inherits(Base), ctor().post(grows).impl(add)]);
    expect([new Sub(1).total, thrownBy(() => new Sub(1, 1)).code]).toEqual([11, 'POSTCONDITION']);
  });

  test("an attribute's is checked after assignments only", () => {
    const rises = capture(
      (self) => self.level,
      (before, _, level) => level > before,
    );
    const gauge = new (contract(() => [
      attr('level', 0).post(rises),
      method('set').impl((self, level) => (self.level = level)),
    ]))();
    expect([gauge.set(1), gauge.set(2)]).toEqual([1, 2]);
    expect(() => gauge.set(1)).toThrow(PostconditionError);
  });

  test('called inside another condition, it is a UsageError', () => {
    const Class = contract(() => [
      attr('total', 0),
      method('add')
        .post((self, n) => grows(self, n))
        .impl(add),
    ]);
    expect(thrownBy(() => new Class().add(1))).toMatchObject({
      name: 'UsageError',
      message: expect.stringContaining('capture()'),
    });
  });

  test('in production neither function runs', () => {
    const part = vi.fn();
    const Class = production.contract((kit) =>
      kit
        .method('run')
        .post(production.capture(part, part))
        .impl(() => 1),
    );
    expect([new Class().run(), part.mock.calls]).toEqual([1, []]);
  });
});

test.each([false, true])(
  'it reaches #private fields, and finds the half of an accessor (experimental: %s)',
  (isExperimental) => {
    const source = `class Subject {
    #level = 0;
    static levelOf = (self) => self.#level;
    get level() { return this.#level; }
    @ensures(capture((self) => Subject.levelOf(self), (before, self, level) => level > before))
    set level(level) { this.#level = level; }
  }`;
    const gauge = new (evaluated(source, isExperimental, { capture, ensures }))();
    gauge.level = 5;
    expect(gauge.level).toBe(5);
    expect(() => (gauge.level = 2)).toThrow('before = 5');
  },
);

test.each([
  ['only', (self) => self.a === 0 && only('a')],
  ['only', (self) => only('a') && self.a === 0],
  ['capture', (_, isLate) => !isLate || capture(Date.now, Boolean)],
])('%s inside another condition is warned of, once', (maker, condition) => {
  const warnings = silencedWarnings();
  const object = new (contract('Nested', ({ attr, method }) => {
    attr('a', 0);
    method('run')
      .post(condition)
      .impl(() => {});
  }))();
  for (const isLate of [false, false, false, true, true]) object.run(isLate);
  expect(warnings.mock.calls).toEqual([[expect.stringContaining(`${maker}() checks nothing, as it stands inside`)]]);
});
