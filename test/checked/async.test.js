import {
  attr,
  contract,
  ctor,
  destroy,
  dtor,
  InvariantError,
  invar,
  method,
  old,
  PostconditionError,
  PreconditionError,
  value,
} from 'class-contract';
import { describe, expect, test } from 'vitest';
import { runModule, tick } from '../support/helpers.js';

const Tank = contract('Tank', () => {
  attr('level', 0).readable();
  invar((self) => self.level >= 0);
  ctor();
  ctor('filled')
    .pre((_, level) => level < 100)
    .post((self, level) => self.level === level)
    .impl(async (self, level) => {
      await tick();
      self.level = Math.trunc(level);
    });
  dtor()
    .post((self) => self.level === 0 && old(self).level >= 0)
    .impl(async (self) => {
      await tick();
      if (self.level !== 13) self.level = 0;
    });
  method('add')
    .post((self, n) => self.level === old(self).level + n && value() === self.level)
    .impl(async (self, n, actual = n) => {
      await tick();
      return (self.level += actual);
    });
  method('set').impl((self, level) => (self.level = level));
  for (const [name, body] of Object.entries({
    *steps(self, levels, result) {
      for (const level of levels) yield (self.level = level);
      return result;
    },
    async *asyncSteps(self, levels, result) {
      for (const level of levels) yield (self.level = await level);
      return result;
    },
  })) {
    method(name)
      .pre((_, levels) => levels.length > 0)
      .post((self) => value() === old(self).level)
      .impl(body);
  }
});

test('case 10: a postcondition sees the state after an await, and the awaited result', async () => {
  expect(await new Tank().add(2)).toBe(2);
  await expect(new Tank().add(2, 3)).rejects.toThrow(PostconditionError);
  await expect(new Tank().add(-2)).rejects.toThrow(InvariantError);
});

test('named constructors and destructors are checked once they settle', async () => {
  await expect(Tank.filled(100)).rejects.toThrow(PreconditionError);
  await expect(Tank.filled(1.5)).rejects.toThrow(PostconditionError);
  await expect(Tank.filled(-1)).rejects.toThrow(InvariantError);
  await destroy(await Tank.filled(5));
  await expect(destroy(await Tank.filled(13))).rejects.toThrow(PostconditionError);
});

describe.each(['steps', 'asyncSteps'])('the generator %s', (name) => {
  const drained = async (steps) => {
    const levels = [];
    for await (const level of steps) levels.push(level);
    return levels;
  };

  test('checks preconditions at the call', () => expect(() => new Tank()[name]([])).toThrow(PreconditionError));

  test('checks postconditions at its end, against the state at the call', async () => {
    expect(await drained(new Tank()[name]([1, 2], 0))).toEqual([1, 2]);
    await expect(drained(new Tank()[name]([1, 2], 2))).rejects.toThrow(PostconditionError);
  });

  test('checks none when it is left early', async () => {
    const steps = new Tank()[name]([1, 2], 99);
    await steps.next();
    expect(await steps.return(7)).toEqual({ value: 7, done: true });
    expect(await steps.next()).toEqual({ value: undefined, done: true });
  });

  test('checks invariants before and after each step', async () => {
    await expect(drained(new Tank()[name]([1, -1, 1], 0))).rejects.toThrow(/generator paused/);
    const tank = new Tank();
    const steps = tank[name]([1], 0);
    expect(() => tank.set(-1)).toThrow(InvariantError);
    await expect(drained(steps)).rejects.toThrow(/broken before this call/);
  });

  test('passes on an error that is thrown in', async () => {
    const steps = new Tank()[name]([1], 0);
    await steps.next();
    await expect((async () => steps.throw(new RangeError('stop')))()).rejects.toThrow(RangeError);
  });
});

test('the library leaves no rejection unhandled, and hides none', () => {
  const { stdout } = runModule(`
    import { contract, ctor, dtor, edit, inherits, method } from 'class-contract';
    process.on('unhandledRejection', (error) => console.log(error.message));
    console.warn = () => {};
    const reject = (text) => Promise.reject(new Error(text));
    const Base = contract(() => dtor().impl(async () => reject('destructor')));
    const object = new (contract(() => {
      method('fails').post(() => true).impl(async (_, text) => reject(text));
      method('asyncCondition').pre(() => reject('condition')).impl(() => {});
      method('asyncType').takes(() => reject('type')).impl(() => {});
      method('asyncRecipe').impl((self) => edit(self, () => reject('recipe')));
      method('stream').post(() => true).impl(async function* () { yield reject('stream'); });
    }))();
    for (const action of [
      () => object.fails('handled'), () => object.asyncCondition(), () => object.asyncType(1), () => object.asyncRecipe(),
      () => object.stream().next(), () => new (contract(() => [inherits(Base), ctor().impl(() => null.x)]))(),
    ]) try { await action(); } catch {}
    object.fails('ignored by the caller');`);
  expect(stdout).toBe('ignored by the caller\n');
});
