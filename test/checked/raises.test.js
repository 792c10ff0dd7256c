import {
  atomically,
  clone,
  contract,
  destroy,
  func,
  inherits,
  method,
  PostconditionError,
  raises,
  retrofit,
  throws,
} from 'class-contract';
import * as production from 'class-contract/production';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';
import { evaluated, ways } from '../support/ways.js';

class Refused extends Error {}
class SoldOut extends Refused {}
class Closed extends Error {}

/** A body that throws its argument, if it has one. */
const obey = (_, ...errors) => {
  if (errors.length > 0) throw errors[0];
  return 'done';
};

/** How a call ends that is told to throw `errors[0]`, or else to return. */
function verdictOn(run, ...errors) {
  try {
    return run(...errors) === 'done' && 'right';
  } catch (error) {
    if (errors.length > 0 && error === errors[0]) return 'right';
    expect(error).toBeInstanceOf(PostconditionError);
    expect(error.cause).toBe(errors[0]);
    return 'breach';
  }
}

const [yes, no] = [() => true, () => false];

describe.each(ways)('with %s', (_, way) => {
  const listing = (entries, body = obey, fields = {}) =>
    way(
      entries.map((entry) => ['raises', ...entry]),
      body,
      fields,
    );

  test.each([
    ['a listed error', [[Refused]], [new Refused()], 'right'],
    ['a subclass of one', [[Refused]], [new SoldOut()], 'right'],
    ['the second of a list', [[Closed], [Refused]], [new Refused()], 'right'],
    ['its parent class', [[SoldOut]], [new Refused()], 'breach'],
    ['another error', [[Refused]], [new TypeError()], 'breach'],
    ['a thrown string', [[Error]], ['text'], 'breach'],
    ['a thrown undefined', [[Error]], [undefined], 'breach'],
    ['a return, with no when', [[Refused]], [], 'right'],
    ['an error under raises()', [[]], [new Error()], 'breach'],
    ['a return under raises()', [[]], [], 'right'],
    ['an error whose when held', [[Refused, yes]], [new Refused()], 'right'],
    ['an error whose when did not', [[Refused, no]], [new Refused()], 'breach'],
    ['a return where when held', [[Refused, yes]], [], 'breach'],
    ['a return where it did not', [[Refused, no]], [], 'right'],
    [
      'either error where two held',
      [
        [Refused, yes],
        [Closed, yes],
      ],
      [new Closed()],
      'right',
    ],
    [
      "an error where only another's held",
      [
        [Refused, yes],
        [Closed, no],
      ],
      [new Closed()],
      'breach',
    ],
    ["an error with no when, where another's held", [[Refused, yes], [Closed]], [new Closed()], 'right'],
    ['an error that a second entry allows', [[SoldOut, no], [Refused]], [new SoldOut()], 'right'],
  ])('%s', (_name, entries, errors, verdict) => {
    expect(verdictOn(listing(entries).run, ...errors)).toBe(verdict);
  });

  test('when gets what a precondition gets, once, after the preconditions and before the body', () => {
    const seen = [];
    const note =
      (what, result) =>
      (self, ...args) =>
        seen.push([what, self.seats, ...args]) && result;
    const clauses = [
      ['raises', SoldOut, note('when', false)],
      ['pre', note('pre', true)],
    ];
    way(clauses, (self, count) => (self.seats -= count), { seats: 5 }).run(2, 'more');
    expect(seen).toEqual([
      ['pre', 5, 2, 'more'],
      ['when', 5, 2, 'more'],
    ]);
  });

  test('a breach blames the implementation, and names the errors and the place', () => {
    const error = thrownBy(() => listing([[Refused]]).run(new TypeError('oops')));
    expect(error).toMatchObject({ code: 'POSTCONDITION', blame: 'implementation', member: 'run' });
    expect(error.message).toMatch(/Refused.*\.js:\d+.*TypeError: oops/s);
    const unthrown = thrownBy(() => listing([[SoldOut, (self) => self.seats === 0]], obey, { seats: 0 }).run());
    expect(unthrown.message).toMatch(/SoldOut.*self\.seats === 0/s);
  });

  test('a when that throws fails the clause, with that cause; one that is async is refused', () => {
    const cause = new Error('in when');
    const when = () => obey(undefined, cause);
    expect(thrownBy(listing([[Refused, when]]).run)).toMatchObject({ name: 'PostconditionError', cause });
    expect(thrownBy(listing([[Refused, async () => false]]).run).code).toBe('ASYNC_CONDITION');
  });

  test('our own errors pass through', () => {
    const inner = func(obey, ({ pre }) => pre(no));
    expect(thrownBy(listing([[]], () => inner()).run).code).toBe('PRECONDITION');
    expect(thrownBy(listing([[Refused, yes]], () => atomically()).run).code).toBe('BAD_ARGUMENT');
    expect(
      thrownBy(
        way(
          [
            ['pre', no],
            ['raises', Refused, yes],
          ],
          obey,
        ).run,
      ).code,
    ).toBe('PRECONDITION');
  });

  test('postconditions are skipped for a listed error, and checked on a return', () => {
    const { run } = way(
      [
        ['raises', Refused],
        ['post', no],
      ],
      obey,
    );
    expect([verdictOn(run, new Refused()), verdictOn(run)]).toEqual(['right', 'breach']);
  });

  test.each([{ post: false }, { all: false }, { sample: 0 }])(
    'under %o nothing is judged, and when does not run',
    (setting) => {
      const when = vi.fn(yes);
      const { run, target } = listing([[Refused, when]]);
      const { undo } = switched(target, setting);
      expect([verdictOn(run), verdictOn(run, new TypeError()), when.mock.calls]).toEqual(['right', 'right', []]);
      undo();
      switched(target, { pre: false, invar: false });
      expect(verdictOn(run)).toBe('breach');
    },
  );

  test('one draw decides for when and for the verdict', () => {
    const when = vi.fn(no);
    const { run, target } = listing([[Refused, when]]);
    switched(target, { sample: 0.5 });
    const verdicts = [0.9, 0.1].map(
      (draw) => vi.spyOn(Math, 'random').mockReturnValue(draw) && verdictOn(run, new Refused()),
    );
    expect([verdicts, when.mock.calls.length]).toEqual([['right', 'breach'], 1]);
  });

  test('where a breach is only reported, the error or the result goes on', () => {
    const action = vi.fn();
    const { run, target } = listing([[Refused, yes]]);
    switched(target, { action });
    expect([verdictOn(run, new TypeError()), verdictOn(run)]).toEqual(['right', 'right']);
    expect(action.mock.calls.map(([{ code }]) => code)).toEqual(['POSTCONDITION', 'POSTCONDITION']);
  });

  test.each([
    ['an async body', async (...args) => (await tick()) ?? obey(...args)],
    ['a body that returns a promise', (...args) => tick().then(() => obey(...args))],
  ])('a rejection of %s is judged as a throw is', async (_name, body) => {
    const [listed, other] = [new Refused(), new TypeError()];
    await expect(listing([[Refused]], body).run(listed)).rejects.toBe(listed);
    await expect(listing([[Refused]], body).run(other)).rejects.toMatchObject({ code: 'POSTCONDITION', cause: other });
    await expect(listing([[Refused, yes]], body).run()).rejects.toBeInstanceOf(PostconditionError);
    await expect(listing([[Refused, no]], body).run()).resolves.toBe('done');
  });

  test('overlapping calls each keep their own when, which may be stale', async () => {
    const book = async (self, count) => {
      await tick();
      if (count > self.seats) throw new SoldOut();
      self.seats -= count;
    };
    const { run } = listing([[SoldOut, (self, count) => count > self.seats]], book, { seats: 3 });
    const outcomes = await Promise.allSettled([run(9), run(2), run(2)]);
    expect(outcomes.map(({ reason }) => reason?.constructor)).toEqual([SoldOut, undefined, PostconditionError]);
  });

  describe.each([
    [
      'a generator',
      function* (...args) {
        yield 1;
        yield 2;
        return obey(...args);
      },
    ],
    [
      'an async generator',
      async function* (...args) {
        yield 1;
        yield 2;
        return obey(...args);
      },
    ],
  ])('%s', (_name, body) => {
    const drain = async (steps) => {
      for await (const _step of steps);
    };
    const started = async (entries) => {
      const steps = listing(entries, body).run();
      await steps.next();
      return steps;
    };

    test('is judged over all its steps', async () => {
      const [listed, other] = [new Refused(), new TypeError()];
      await expect(drain(listing([[Refused, yes]], body).run(listed))).rejects.toBe(listed);
      await expect(drain(listing([[Refused]], body).run(other))).rejects.toMatchObject({
        code: 'POSTCONDITION',
        cause: other,
      });
      await expect(drain(listing([[Refused, yes]], body).run())).rejects.toBeInstanceOf(PostconditionError);
    });

    test('except for an error that is thrown into it, or an end that its caller forces', async () => {
      const injected = new TypeError();
      await expect(started([[]]).then((steps) => steps.throw(injected))).rejects.toBe(injected);
      const abandoned = await started([[Refused, yes]]);
      expect([await abandoned.return(5), await abandoned.next()]).toEqual([
        { value: 5, done: true },
        { value: undefined, done: true },
      ]);
    });

    test('is judged once', async () => {
      const steps = listing([[Refused, yes]], body).run(new Refused());
      await expect(drain(steps)).rejects.toBeInstanceOf(Refused);
      expect(await steps.next()).toEqual({ value: undefined, done: true });
    });
  });

  test("an error that a generator makes of one thrown into it is the generator's own", () => {
    const translating = function* () {
      try {
        yield;
      } catch {
        throw new Closed();
      }
    };
    const steps = listing([[]], translating).run();
    steps.next();
    expect(thrownBy(() => steps.throw(new TypeError())).cause).toBeInstanceOf(Closed);
  });
});

const running =
  (Class) =>
  (...errors) =>
    new Class().run(...errors);

describe('inheritance', () => {
  const Base = contract('Base', () => method('run').raises(Refused).impl(obey));
  const verdicts = (Class) =>
    [new SoldOut(), new Refused(), new Closed()].map((error) => verdictOn(running(Class), error));
  const below = (parents, ...listed) =>
    contract(() => {
      inherits(...parents);
      method('run').impl(obey);
      for (const error of listed) raises(error);
    });

  test('an override keeps the list, may narrow it, and cannot add to it', () => {
    expect(verdicts(below([Base]))).toEqual(['right', 'right', 'breach']);
    expect(verdicts(below([Base], SoldOut))).toEqual(['right', 'breach', 'breach']);
    expect(verdicts(below([Base], Refused, Closed))).toEqual(['right', 'right', 'breach']);
    expect(verdicts(Base)).toEqual(['right', 'right', 'breach']);
  });

  test("a parent with no list allows anything, as a production parent's does; two parents must both agree", () => {
    const Lean = production.contract(({ method: lean }) => lean('run').raises().impl(obey));
    expect(verdicts(below([below([])], Closed))).toEqual(['breach', 'breach', 'right']);
    expect(verdicts(below([Lean], Closed))).toEqual(['breach', 'breach', 'right']);
    expect(verdicts(below([Base, below([], SoldOut, Closed)]))).toEqual(['right', 'breach', 'breach']);
  });

  test.each([false, true])('likewise under decorators (experimental: %s)', (isExperimental) => {
    const source = `
      class Base { @throws(Refused) run(...errors) { return obey(this, ...errors); } }
      class Subject extends Base { @throws(SoldOut) @throws(Closed) run(...errors) { return obey(this, ...errors); } }`;
    const Subject = evaluated(source, isExperimental, { throws, obey, Refused, SoldOut, Closed });
    expect(verdicts(Subject)).toEqual(['right', 'breach', 'breach']);
  });

  test('what two retrofits say of one class is one list', () => {
    class Plain {
      run(...errors) {
        return obey(this, ...errors);
      }
    }
    const [, second] = [SoldOut, Closed].map((error) => retrofit(Plain, (kit) => kit.method('run').raises(error)));
    expect(verdicts(Plain)).toEqual(['right', 'breach', 'right']);
    second.undo();
    expect(verdicts(Plain)).toEqual(['right', 'breach', 'breach']);
  });

  test('random lists in a line of classes give the verdict of the rule', () => {
    const errorClass = fc.constantFrom(Refused, SoldOut, Closed);
    const entry = fc.tuple(errorClass, fc.constantFrom(undefined, yes, no));
    const lines = fc.array(fc.option(fc.array(entry, { maxLength: 3 })), { minLength: 1, maxLength: 3 });
    const property = fc.property(lines, fc.option(errorClass, { freq: 3 }), (lists, Thrown) => {
      const Class = lists.reduce(
        (Parent, list) =>
          contract(() => {
            inherits(Parent);
            method('run').impl(obey);
            if (list?.length === 0) raises();
            for (const terms of list ?? []) raises(...terms);
          }),
        below([]),
      );
      const errors = Thrown ? [new Thrown()] : [];
      const allows = (list) =>
        Thrown
          ? list.some(([listed, when]) => errors[0] instanceof listed && when !== no)
          : list.every(([, when]) => when !== yes);
      expect(verdictOn(running(Class), ...errors)).toBe(
        lists.every((list) => !list || allows(list)) ? 'right' : 'breach',
      );
    });
    fc.assert(property, { seed: 13, numRuns: 150 });
  });
});

describe('on a contract class', () => {
  test("a constructor's list covers its own body", () => {
    const failingAt = (place) => (_, where, error) => where === place && obey(_, error);
    const Parent = contract(({ ctor }) => ctor().raises(Closed).impl(failingAt('parent')));
    const Child = contract(({ ctor }) => [inherits(Parent), ctor().raises(Refused).impl(failingAt('child'))]);
    const verdicts = ['parent', 'child'].flatMap((where) =>
      [new Closed(), new Refused()].map((thrown) => verdictOn((error) => new Child(where, error), thrown)),
    );
    expect(verdicts).toEqual(['right', 'breach', 'breach', 'right']);
  });

  test("a constructor's when sees what its ancestors have built; a named one may reject", async () => {
    const Parent = contract(({ attr, ctor }) => [attr('isOpen', false), ctor().impl((self) => (self.isOpen = true))]);
    const Child = contract(({ ctor }) => {
      inherits(Parent);
      ctor().raises(Closed, (self, isWanted) => isWanted && self.isOpen);
      ctor('load')
        .raises(Refused)
        .impl(async (...args) => obey(...args));
    });
    expect(new Child(false)).toBeInstanceOf(Child);
    expect(() => new Child(true)).toThrow(PostconditionError);
    await expect(Child.load(new Refused())).rejects.toBeInstanceOf(Refused);
    await expect(Child.load(new Closed())).rejects.toBeInstanceOf(PostconditionError);
  });

  test('it fits accessors, statics, private methods, clon and destructors', () => {
    silencedWarnings();
    const fail = () => obey(undefined, new Closed());
    const Class = contract(({ clon, dtor, getter, setter }) => {
      const members = [getter('x'), setter('x'), method('make').static(), method('hidden').private(), clon(), dtor()];
      for (const member of members) member.raises().impl(fail);
      method('call').impl((self) => self.hidden());
    });
    const object = new Class();
    const uses = [
      () => object.x,
      () => (object.x = 1),
      () => Class.make(),
      () => object.call(),
      () => clone(object),
      () => destroy(object),
    ];
    expect(uses.map(thrownBy).map(({ code, cause }) => [code, cause?.constructor])).toEqual(
      Array(6).fill(['POSTCONDITION', Closed]),
    );
  });

  test('failmsg words it', () => {
    const worded = (...terms) =>
      running(
        contract(() =>
          method('run')
            .impl(obey)
            .raises(...terms)
            .failmsg((_, ...args) => `given ${args.length}`),
        ),
      );
    expect(() => worded()(new Closed())).toThrow('given 1');
    expect(() => worded(Refused, yes)()).toThrow('given 0');
  });

  test('switching an optional entry off never turns a right call into a breach', () => {
    const Class = contract(() => method('run').impl(obey).raises(Closed).raises(Refused, yes).optional());
    const Never = contract(() => method('run').impl(obey).raises().optional());
    const verdicts = () => [
      verdictOn(running(Class), new Refused()),
      verdictOn(running(Class)),
      verdictOn(running(Never), new Closed()),
    ];
    expect(verdicts()).toEqual(['right', 'breach', 'breach']);
    switched([Class, Never], false);
    expect(verdicts()).toEqual(['right', 'right', 'right']);
  });

  test('after a listed error the invariants must still hold, and a breach comes before them', () => {
    const Class = contract(({ attr, invar }) => {
      attr('isWhole', true);
      invar((self) => self.isWhole);
      method('run')
        .raises(Refused)
        .impl((self, error) => obey((self.isWhole = false), error));
    });
    expect([new Refused(), new Closed()].map((error) => thrownBy(() => new Class().run(error)).code)).toEqual([
      'INVARIANT',
      'POSTCONDITION',
    ]);
  });
});

test('in production no when runs and nothing is judged', () => {
  const when = vi.fn(yes);
  const run = running(production.contract((kit) => kit.method('run').raises(Refused, when).impl(obey)));
  expect([verdictOn(run), verdictOn(run, new Closed()), when.mock.calls]).toEqual(['right', 'right', []]);
});
