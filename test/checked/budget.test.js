import '../support/virtual-clock.js';
import {
  callstate,
  capture,
  check,
  contract,
  func,
  old,
  only,
  PostconditionError,
  protocol,
  retrofit,
} from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { silencedWarnings, switched, thrownBy } from '../support/helpers.js';
import { clock, spend } from '../support/virtual-clock.js';

const BODY = 0.1;

// Pays what earlier tests owe.
beforeEach(() => void spend(100_000));

/** A condition that takes `cost` milliseconds, or what that function gives, and keeps count. */
function costing(cost) {
  const meter = {
    runs: 0,
    time: 0,
    condition(...args) {
      const time = typeof cost === 'function' ? cost(...args) : cost;
      meter.runs++;
      meter.time += time;
      return spend(time);
    },
  };
  return meter;
}

function budgeted(block, setting = {}, body = BODY) {
  const Class = contract('Budgeted', (kit) => {
    kit.attr('size', 0).writable();
    kit.method('rare').impl(() => spend(body));
    kit.method('run').impl(() => spend(body));
    block(kit);
  });
  switched(Class, { budget: 0.05, ...setting });
  return Class;
}

/** Repeats `action` for `milliseconds`, and gives how often. */
function loop(milliseconds, action) {
  let calls = 0;
  for (const end = clock.now + milliseconds; clock.now < end; calls++) action(calls);
  return calls;
}

const timeOf = (meters) => meters.reduce((sum, { time }) => sum + time, 0);

/** The share of the time that `meters` take in a hot loop, once it is warm. */
function shareOf(meters, action, milliseconds = 2000) {
  loop(milliseconds / 2, action);
  const [start, spent] = [clock.now, timeOf(meters)];
  loop(milliseconds, action);
  return (timeOf(meters) - spent) / (clock.now - start);
}

function expectNear(share, budget = 0.05) {
  expect(share).toBeGreaterThan(budget * 0.6);
  expect(share).toBeLessThan(budget * 1.2);
}

describe('costly clauses take about the budget', () => {
  test.each([0.02, 1, 10])('an invariant of %d ms', (cost) => {
    const meter = costing(cost);
    const object = new (budgeted(({ invar }) => invar(meter.condition)))();
    expectNear(shareOf([meter], () => object.run()));
  });

  test('whatever the budget and the costs', () => {
    const costs = fc.array(fc.integer({ min: 5, max: 200 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(0.02, 0.05, 0.2), costs, (budget, hundredths) => {
      spend(100_000);
      const meters = hundredths.map((cost) => costing(cost / 100));
      const object = new (budgeted(({ post }) => meters.map(({ condition }) => post(condition)), { budget }))();
      expectNear(
        shareOf(meters, () => object.run()),
        budget,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  test('twenty classes share it, and none is starved', () => {
    const meters = Array.from({ length: 20 }, () => costing(0.3));
    const objects = meters.map(({ condition }) => new (budgeted(({ invar }) => invar(condition)))());
    expectNear(shareOf(meters, (call) => objects[call % 20].run()));
    const before = meters.map(({ runs }) => runs);
    loop(1000, (call) => objects[call % 20].run());
    expect(meters.filter(({ runs }, at) => runs === before[at])).toEqual([]);
  });

  test.each([99, 999])('one large object among %d small ones', (others) => {
    const meter = costing((self) => self.size);
    const Class = budgeted(({ invar }) => invar(meter.condition), {}, 0.01);
    const objects = Array.from({ length: others + 1 }, () => new Class());
    objects[37].size = others / 99;
    const share = shareOf([meter], (call) => objects[call % objects.length].run(), 6000);
    expect(share).toBeGreaterThan(0.01);
    expect(share).toBeLessThan(0.06);
  });

  /** Copying it, or comparing it, takes a millisecond. */
  const slowData = (meter) =>
    new Proxy({ n: 1 }, { ownKeys: (target) => meter.condition() && Reflect.ownKeys(target) });

  test.each([
    ['only', () => only()],
    ['old', () => (self) => Object.values(old(self).data).length === 1],
    [
      'capture',
      () =>
        capture(
          (self) => Object.keys(self.data),
          (keys) => keys.length === 1,
        ),
    ],
  ])('what %s takes before the body counts', (_, condition) => {
    const meter = costing(1);
    const Class = budgeted(({ attr, post }) => {
      post(condition());
      attr('data', () => slowData(meter));
    });
    const object = new Class();
    expectNear(shareOf([meter], () => object.run(), 4000));
  });

  test('a skipped raises still allows its error', () => {
    const meter = costing(1);
    const error = new RangeError();
    const fail = func(
      () => {
        spend(BODY);
        throw error;
      },
      ({ raises }) => raises(RangeError, meter.condition),
    );
    switched(fail, { budget: 0.05 });
    const errors = new Set();
    expectNear(shareOf([meter], () => errors.add(thrownBy(fail)), 1000));
    expect([...errors]).toEqual([error]);
  });

  test('the steps of one endless generator, whose invariant turns costly on the way', () => {
    let cost = 0;
    const meter = costing(() => cost);
    const Class = budgeted(({ invar, method }) => {
      invar(meter.condition);
      method('steps').impl(function* () {
        for (;;) yield spend(BODY);
      });
    });
    const steps = new Class().steps();
    loop(10, () => steps.next());
    cost = 1;
    expectNear(shareOf([meter], () => steps.next()));
  });

  test('async calls that all start before one ends', async () => {
    const meter = costing(1);
    const Class = budgeted(({ method }) =>
      method('later')
        .post(meter.condition)
        .impl(async () => spend(BODY)),
    );
    const object = new Class();
    const start = clock.now;
    for (let round = 0; round < 5; round++) await Promise.all(Array.from({ length: 4000 }, () => object.later()));
    // A second's budget is saved before the first round.
    expectNear(meter.time / (clock.now - start + 1000));
  });

  test('calls on an ordinary object while another is pending', async () => {
    const warnings = silencedWarnings();
    const meter = costing(1);
    class Consumer {
      consume = undefined;
      async listen() {
        await new Promise((resolve) => (this.consume = resolve));
      }
      run() {
        spend(BODY);
      }
    }
    retrofit(Consumer, ({ invar }) => invar(meter.condition));
    switched(Consumer, { budget: 0.05 });
    const consumer = new Consumer();
    const listening = consumer.listen();
    expectNear(shareOf([meter], () => consumer.run()));
    consumer.consume();
    await listening;
    expect(warnings).not.toHaveBeenCalled();
  });

  test('constructions, and single objects under a protocol', () => {
    const [built, guarded] = [costing(1), costing(1)];
    const Class = budgeted(({ invar }) => invar(built.condition));
    const Runner = protocol('Runner', ({ method }) => method('run').post(guarded.condition));
    switched(Runner, { budget: 0.05 });
    const runner = { run: () => spend(BODY) };
    retrofit(runner, Runner);
    expectNear(shareOf([built, guarded], () => new Class() && runner.run()));
    expect(Math.min(built.runs, guarded.runs)).toBeGreaterThan(50);
  });

  test('the first runs of a retrofitted invariant, on a stream of new objects', () => {
    const meter = costing(1);
    class Request {
      handle() {
        spend(BODY);
      }
    }
    retrofit(Request, ({ invar }) => invar(meter.condition));
    switched(Request, { budget: 0.05 });
    // The invariant's own account has half of the budget, and little to check.
    expectNear(
      shareOf([meter], () => new Request().handle()),
      0.025,
    );
  });

  test('async calls that were let in before it was known what their end costs', async () => {
    const [take, verdict] = [costing(0.02), costing(1)];
    const condition = capture(take.condition, verdict.condition);
    const object = new (budgeted(({ method }) =>
      method('later')
        .post(condition)
        .impl(async () => {}),
    ))();
    await Promise.all(Array.from({ length: 2000 }, () => object.later()));
    expect(verdict.time).toBeLessThan(60);
  });

  test('with sample too, and in the proportion of sample where that is less', () => {
    const [costly, cheap] = [costing(5), costing(0)];
    const block = ({ post }) => [costly, cheap].map(({ condition }) => post(condition));
    const object = new (budgeted(block, { sample: 0.25 }))();
    let draws = 0;
    vi.spyOn(Math, 'random').mockImplementation(() => (draws++ % 4) / 4);
    let calls = 0;
    expectNear(shareOf([costly], () => object.run(calls++)));
    expect(cheap.runs / calls).toBeCloseTo(0.25, 2);
  });

  test('under the coarse clock of a browser', ({ onTestFinished }) => {
    clock.step = 0.1;
    onTestFinished(() => void (clock.step = 0));
    const meter = costing(0.05);
    const object = new (budgeted(({ invar }) => invar(meter.condition), {}, 0.013))();
    expect(shareOf([meter], () => object.run(), 1000)).toBeLessThan(0.08);
  });
});

describe('what always runs', () => {
  test('preconditions, and cheap clauses beside a costly one', () => {
    const [pre, cheap, costly] = [costing(0.05), costing(0.003), costing(1)];
    const Class = budgeted(({ pre: requires, post }) => {
      requires(pre.condition);
      post(cheap.condition);
      post(costly.condition);
    });
    const object = new Class();
    const calls = loop(2000, () => object.run());
    expect([pre.runs, cheap.runs]).toEqual([calls, calls]);
    expect(costly.runs).toBeLessThan(calls / 20);
  });

  test('a cheap clause that a pause has hit', () => {
    const meter = costing(() => (meter.runs % 5000 === 100 ? 200 : 0.001));
    const object = new (budgeted(({ post }) => post(meter.condition)))();
    expect(loop(3000, () => object.run())).toBe(meter.runs);
  });

  test('a cheap clause on a machine that often pauses', () => {
    const meter = costing(() => (meter.runs % 300 === 7 ? 4 : 0.001));
    const object = new (budgeted(({ post }) => post(meter.condition)))();
    for (let call = 0; call < 1500; call++) object.run();
    expect(meter.runs).toBe(1500);
  });

  test('rare calls, also of a class whose other method is hot', () => {
    const meter = costing(1);
    const object = new (budgeted(({ invar }) => invar(meter.condition)))();
    const runs = Array.from({ length: 20 }, () => {
      loop(200, () => object.run());
      const before = meter.runs;
      object.rare();
      return meter.runs - before;
    });
    expect(new Set(runs)).toEqual(new Set([2]));
  });

  test('rare calls after a burst, bar a hundred', () => {
    const meter = costing(1);
    const object = new (budgeted(({ post }) => post(meter.condition), {}, 0.0002))();
    loop(70, () => object.run());
    const before = meter.runs;
    for (let call = 0; call < 300; call++) object.run(spend(100));
    expect(meter.runs - before).toBeGreaterThanOrEqual(200);
  });

  test('everything, under a clock that stands still or with no budget', () => {
    const [frozen, unbudgeted] = [costing(0), costing(1)];
    const objects = [
      new (budgeted(({ post }) => post(frozen.condition), {}, 0))(),
      new (budgeted(({ post }) => post(unbudgeted.condition), { budget: 1 }))(),
    ];
    for (let call = 0; call < 3000; call++) objects[0].run();
    const { reads } = clock;
    for (let call = 0; call < 3000; call++) objects[1].run();
    expect([frozen.runs, unbudgeted.runs, clock.reads]).toEqual([3000, 3000, reads]);
  });

  test('everything that exercise calls', async () => {
    const meter = costing(50);
    let calls = 0;
    const Class = contract('Exercised', ({ method }) =>
      method('run')
        .takes()
        .post(meter.condition)
        .impl(() => calls++),
    );
    switched(Class, { budget: 0.01 });
    await exercise(Class, { runs: 20, seed: 1 });
    expect(meter.runs).toBe(calls);
  });
});

test('the rate follows the cost as the data grows and shrinks', () => {
  const meter = costing((self) => self.size);
  const object = new (budgeted(({ invar }) => invar(meter.condition)))();
  const checkedShare = () => {
    loop(1000, () => object.run());
    const before = meter.runs;
    const calls = loop(500, () => object.run());
    return (meter.runs - before) / 2 / calls;
  };
  expect(checkedShare()).toBe(1);
  object.size = 2;
  expectNear(shareOf([meter], () => object.run()));
  object.size = 0;
  expect(checkedShare()).toBe(1);
});

test('a broken object is reported within a second, as one that an unchecked call may have broken', () => {
  let isBroken = false;
  const object = new (budgeted(({ invar }) => invar(() => spend(5) && !isBroken)))();
  loop(2000, () => object.run());
  isBroken = true;
  expect(thrownBy(() => loop(1000, () => object.run())).message).toContain('an earlier one that was not checked');
});

test('a new object starts its retrofitted invariant at once, while an old one is hot', () => {
  class Gauge {
    level = 0;
    read() {
      spend(BODY);
    }
  }
  retrofit(Gauge, ({ invar }) => invar((self) => spend(1) && self.level >= 0));
  switched(Gauge, { budget: 0.05 });
  const [hot, fresh] = [new Gauge(), new Gauge()];
  loop(2000, () => hot.read());
  fresh.read();
  fresh.level = -1;
  expect(thrownBy(() => loop(1000, () => fresh.read())).code).toBe('INVARIANT');
});

test.each([{ budget: 0.05 }, { sample: 0.05 }])(
  'a busy ordinary object that a call broke unseen is warned of: %o',
  async (setting) => {
    const warnings = silencedWarnings();
    class Consumer {
      credit = 0;
      stop = undefined;
      async listen() {
        await new Promise((resolve) => (this.stop = resolve));
      }
      take(credit) {
        this.credit -= credit;
        spend(BODY);
      }
    }
    retrofit(Consumer, ({ invar }) => invar((self) => spend(1) && self.credit >= 0));
    switched(Consumer, setting);
    const consumer = new Consumer();
    const listening = consumer.listen();
    loop(2000, () => consumer.take(0));
    expect(warnings).not.toHaveBeenCalled();
    consumer.credit = -1;
    loop(2000, () => consumer.take(0));
    expect(warnings.mock.calls).toEqual([
      [expect.stringContaining('sampling or the budget skipped may have broken them')],
    ]);
    consumer.credit = 0;
    consumer.stop();
    await listening;
  },
);

test('a hot loop seldom reads the clock, draws no random number, and takes no notice of fake timers', ({
  onTestFinished,
}) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const random = vi.spyOn(Math, 'random');
  const meter = costing(0.1);
  const object = new (budgeted(({ post }) => post(meter.condition), {}, 0.0002))();
  loop(70, () => object.run());
  const [{ reads }, { runs }] = [clock, meter];
  const calls = loop(10, () => object.run());
  expect(clock.reads - reads).toBeLessThan(calls / 40);
  expect(meter.runs - runs).toBeLessThan(10);
  expect(random).not.toHaveBeenCalled();
});

describe('callstate', () => {
  const store = () => Object.assign(callstate(), { stored: true });
  const isStored = () => callstate().stored === true;

  test.each([
    ['a costly postcondition stores', ({ post }, costly) => [post(() => costly() && store()), post(isStored)]],
    ['a costly invariant stores', ({ post, invar }, costly) => [post(isStored), invar(() => costly() && store())]],
    ['a precondition stores', ({ pre, post }, costly) => [pre(store), post(() => costly() && isStored())]],
    [
      'a costly capture stores',
      ({ post }, costly) => [
        post(isStored),
        post(
          capture(
            () => costly() && store(),
            () => true,
          ),
        ),
      ],
    ],
  ])('%s, and the budget holds', (_, block) => {
    const meter = costing(1);
    const object = new (budgeted((kit) => block(kit, meter.condition)))();
    expectNear(shareOf([meter], () => object.run()));
  });

  test('a precondition reads what a costly invariant stores, which then always runs', () => {
    const object = new (budgeted(({ pre, invar }) => [pre(isStored), invar(() => spend(1) && store())]))();
    expect(loop(1000, () => object.run())).toBeLessThan(500);
  });

  test.each([
    ['the reader', () => true],
    ['both', (isLate) => isLate],
  ])('%s first ask for it long after the start', (_, stores) => {
    const Class = budgeted(({ post }) => {
      post((_self, isLate) => spend(1) && (!stores(isLate) || store()));
      post((_self, isLate) => !isLate || isStored());
    });
    const object = new Class();
    loop(1000, () => object.run(false));
    expect(loop(1000, (call) => object.run(call % 7 === 3))).toBeGreaterThan(5000);
  });

  test('a cheap clause that is wrong is still reported at once', () => {
    const Class = budgeted(({ pre, post }) => {
      pre(store);
      post(() => spend(1) && isStored());
      post((_self, isWrong) => !isWrong);
    });
    const object = new Class();
    loop(1000, () => object.run(false));
    for (let call = 0; call < 20; call++) expect(thrownBy(() => object.run(true))).toBeInstanceOf(PostconditionError);
  });
});

test.each([0, -0.1, 1.5, '5%', Number.NaN])('the budget %s is refused', (budget) => {
  expect(() => check('*', { budget })).toThrow('budget must be a number above 0, and at most 1');
});
