import { attr, contract, ctor, func, invar, method, retrofit } from 'class-contract';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { silencedWarnings, tick } from '../support/helpers.js';
import { codeIn, failureOf, findingOf } from '../support/pasting.js';
import { shallowHeap } from '../support/specimens.js';

const found = (Class, options) => findingOf(exercise(Class, { seed: 1, ...options }), Class);

const Amount = z.int().min(1).max(100);

test('a bug at the seventh item is found among members that empty the object, on each of 20 seeds', async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const error = await failureOf(exercise(shallowHeap(7), { seed }));
    expect(codeIn(error).slice(1)).toEqual(new Array(7).fill('subject.push();'));
  }
});

describe('it fails whenever fast-check does', () => {
  const configured = (parameters) => {
    fc.configureGlobal(parameters);
    onTestFinished(fc.resetConfigureGlobal);
  };
  const Stuck = contract('Stuck', () => method('wait').impl((_, n) => (n > 2 ? new Promise(() => {}) : n)));
  const args = { wait: [fc.nat(3)] };

  test('on a time-out, with the call that never ended', async () => {
    configured({ timeout: 20 });
    const error = await failureOf(exercise(Stuck, { args, seed: 1 }));
    expect(codeIn(error)).toEqual(['const subject = new Stuck();', 'await subject.wait(3);']);
    expect(error).toMatchObject({ code: 'EXERCISE_FAILED', cause: { message: expect.stringMatching(/timeout/) } });
  });

  test('on an interruption that counts as a failure', async () => {
    configured({ interruptAfterTimeLimit: 20, markInterruptAsFailure: true });
    await expect(exercise(Stuck, { args, seed: 1 })).rejects.toThrow(/interrupted/);
  });

  test('on an arbitrary that throws', async () => {
    const broken = fc.nat().map(() => null.x);
    await expect(exercise(Stuck, { args: { wait: [broken] } })).rejects.toMatchObject({ cause: expect.any(TypeError) });
  });

  test('with the global seed, and though a reporter throws nothing', async () => {
    configured({ seed: 42, asyncReporter: async () => {} });
    const Broken = contract('Broken', () => method('run').impl(() => null.x));
    await expect(exercise(Broken)).rejects.toThrow('Broken failed (seed 42)');
  });
});

describe('an error that raises lists', () => {
  class InsufficientFunds extends Error {}

  const accountWith = (listed, withdraw) =>
    contract('Account', () => {
      attr('balance', 0);
      attr('refusals', 0);
      invar((self) => self.balance >= 0);
      method('deposit')
        .takes(Amount)
        .impl((self, amount) => void (self.balance += amount));
      method('withdraw').takes(Amount).raises(listed).impl(withdraw);
    });
  const withdraw = (self, amount) => {
    if (amount > self.balance) throw new InsufficientFunds();
    self.balance -= amount;
  };

  test.each([withdraw, async (self, amount) => withdraw(self, amount)])('is an outcome (%#)', async (body) => {
    const tally = await exercise(accountWith(InsufficientFunds, body), { seed: 1, runs: 20 });
    expect(tally.withdraw.accepted).toBeGreaterThan(100);
    expect(tally.withdraw.dropped).toBe(0);
  });

  test('is caught in the printed code', async () => {
    const Account = accountWith(InsufficientFunds, (self) => {
      if (self.refusals++ === 0) throw new InsufficientFunds();
      self.balance = -1;
    });
    expect((await found(Account)).slice(1)).toEqual(['try { subject.withdraw(1); } catch {}', 'subject.withdraw(1);']);
  });

  test('excuses no other error, and no violation', async () => {
    expect((await found(accountWith(RangeError, withdraw))).slice(1)).toEqual(['subject.withdraw(1);']);
    const overdraw = (self, amount) => void (self.balance -= amount);
    expect((await found(accountWith(Error, overdraw))).slice(1)).toEqual(['subject.withdraw(1);']);
  });

  test('may come from a constructor or a function', async () => {
    const refuse = (flag) => {
      if (flag) throw new RangeError();
    };
    const Class = contract(() =>
      ctor()
        .takes(Boolean)
        .raises(RangeError)
        .impl((_, flag) => refuse(flag)),
    );
    const checked = func('refuse', refuse, ({ takes }) => takes(Boolean).raises(RangeError));
    const counts = { accepted: 20, dropped: 0 };
    expect(await exercise(Class, { seed: 1, runs: 20 })).toEqual({ constructor: counts });
    expect(await exercise(checked, { seed: 1, runs: 20 })).toEqual({ refuse: counts });
  });
});

describe('overlap', () => {
  const accountWith = (withdraw) =>
    contract('Account', () => {
      attr('balance', 1);
      invar((self) => self.balance >= 0);
      method('deposit')
        .takes(Amount)
        .impl((self, amount) => void (self.balance += amount));
      method('withdraw')
        .takes(Amount)
        .pre((self, amount) => amount <= self.balance)
        .impl(withdraw);
    });
  const racing = (pause) =>
    accountWith(async (self, amount) => {
      await pause();
      self.balance -= amount;
    });

  test.each([
    ['a microtask', () => null],
    ['the event loop', () => new Promise(setImmediate)],
  ])('finds a check-then-act race across %s, which calls in turn do not', async (_, pause) => {
    const Account = racing(pause);
    await exercise(Account, { seed: 1, runs: 20 });
    expect((await found(Account, { overlap: 2 })).slice(1)).toEqual([
      'const call1 = subject.withdraw(1);',
      'const call2 = subject.withdraw(1);',
      'await Promise.all([call1, call2]);',
    ]);
  });

  test('finds it on each of 20 seeds', async () => {
    const Account = racing(() => null);
    for (let seed = 1; seed <= 20; seed++) {
      await expect(exercise(Account, { overlap: 2, seed })).rejects.toMatchObject({ cause: { code: 'INVARIANT' } });
    }
  });

  test('passes a withdrawal that acts before it waits', async () => {
    const Account = accountWith(async (self, amount) => {
      self.balance -= amount;
      await null;
    });
    expect((await exercise(Account, { overlap: 3, seed: 1, runs: 30 })).withdraw.accepted).toBeGreaterThan(50);
  });

  test('keeps up to n calls in flight, in an order that the seed repeats, and waits for them all', async () => {
    const traceOf = async (seed) => {
      const trace = [];
      let inFlight = 0;
      const Worker = contract(() =>
        method('work').impl(async (_, turns) => {
          trace.push(++inFlight);
          for (let left = turns; left > 0; left--) await null;
          trace.push(--inFlight);
        }),
      );
      await exercise(Worker, { args: { work: [fc.nat(9)] }, overlap: 3, seed, runs: 5 });
      return trace;
    };
    const trace = await traceOf(1);
    expect([Math.max(...trace), trace.at(-1)]).toEqual([3, 0]);
    expect(await traceOf(1)).toEqual(trace);
    expect(await traceOf(2)).not.toEqual(trace);
  });

  test('finds a race that needs a call to start while another is part of the way', async () => {
    const Door = contract('Door', () => {
      attr('isAjar', false);
      method('swing').impl(async (self) => {
        await null;
        self.isAjar = true;
        await null;
        self.isAjar = false;
      });
      method('lock').impl((self) => self.isAjar && null.x);
    });
    const code = await found(Door, { overlap: 2 });
    expect([code.includes('await null;'), code.at(-1)]).toEqual([true, 'subject.lock();']);
  });

  test('reports a failure though another call then never ends', async () => {
    const Lock = contract('Lock', () => {
      attr('holders', 0);
      method('use').impl(async (self) => {
        if (self.holders++ > 0) await new Promise(() => {});
        await tick();
        if (--self.holders > 0) throw new Error('left locked');
      });
    });
    expect((await found(Lock, { overlap: 2 })).at(-1)).toBe('await Promise.all([call1, call2]);');
  });

  test('must be a count', () => expect(exercise(racing(tick), { overlap: 0 })).rejects.toThrow('overlap must be'));
});

test.runIf(Symbol.dispose)('the disposal of an ordinary object is printed as it was made', async () => {
  class File {
    [Symbol.dispose]() {
      throw new Error('still open');
    }
  }
  retrofit(File, (kit) => kit.invar(() => true));
  expect(await found(File)).toEqual(['const subject = new File();', 'subject[Symbol.dispose]();']);
});

test('a function that is passed twice is one function in the code to paste', async () => {
  const Emitter = contract('Emitter', () => {
    attr('listeners', []);
    method('on')
      .takes(Function)
      .impl((self, listener) => void self.listeners.push(listener));
    method('off')
      .takes(Function)
      .pre((self, listener) => self.listeners.includes(listener))
      .post(() => false)
      .impl(() => {});
  });
  expect(await found(Emitter)).toEqual([
    'const value1 = () => 0;',
    'const subject = new Emitter();',
    'subject.on(value1);',
    'subject.off(value1);',
  ]);
});

test('a member that raised every time is warned of', async () => {
  const warn = silencedWarnings();
  const Store = contract('Store', () => {
    method('size').impl(() => 0);
    method('remove')
      .raises(RangeError)
      .impl(() => {
        throw new RangeError('not found');
      });
  });
  await exercise(Store, { seed: 1, runs: 5 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('remove raised an error every time')]]);
});
