import { contract } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, switched, thrownBy } from '../support/helpers.js';

describe('a constructor that throws', () => {
  const seats = () =>
    contract('Seat', ({ attr, ctor, invar, method }) => {
      attr('free', 5).static();
      attr('taken', 0).static();
      invar.static((self) => self.free + self.taken === 5);
      const take = (self, error, isTidy) => {
        if (!isTidy) self.free--;
        throw error;
      };
      ctor().impl(take);
      ctor('later').impl(async (self, error) => take(self, await error));
      ctor('reset')
        .static()
        .impl((self, error) => error && take(self, error));
      method('tryOne')
        .static()
        .impl((self) => {
          try {
            new self.constructor(new Error());
          } catch (error) {
            self.free++;
            return error.name;
          }
        });
    });
  const cause = new RangeError('no such row');

  test('has the static invariants checked', async () => {
    const broken = { code: 'INVARIANT', cause };
    expect(thrownBy(() => new (seats())(cause))).toMatchObject({ ...broken, member: 'constructor' });
    expect(thrownBy(() => seats().reset(cause))).toMatchObject({ ...broken, member: 'reset' });
    await expect(seats().later(cause)).rejects.toMatchObject({ ...broken, member: 'later' });
  });

  test('keeps its own error where they hold', () => {
    expect(thrownBy(() => new (seats())(cause, true))).toBe(cause);
  });

  test('is not blamed where a destructor takes the change back', () => {
    const Counted = contract('Counted', ({ attr, ctor, dtor, invar }) => {
      attr('half', 0).static();
      invar.static((self) => self.half === 0);
      ctor().impl((self) => self.half++);
      dtor().impl((self) => self.half--);
    });
    const Failing = contract('Failing', ({ ctor, inherits }) => {
      inherits(Counted);
      ctor().impl(() => {
        throw cause;
      });
    });
    expect(thrownBy(() => new Failing())).toBe(cause);
  });

  test('is not blamed inside a call on the class, which has yet to tidy up', () => {
    expect(seats().tryOne()).toBe('Error');
  });
});

test('a static and an object member of one name are refused with the reason', () => {
  const reason = "an object's self reaches the static members too";
  const Base = contract('Base', ({ attr }) => attr('count', 0));
  const twice = thrownBy(() => contract('Twice', ({ attr }) => [attr('count', 0), attr('count', 0).static()]));
  const child = thrownBy(() => contract('Child', ({ attr, inherits }) => [inherits(Base), attr('count').static()]));
  expect([twice, child]).toMatchObject([
    { code: 'DECLARED_TWICE', message: expect.stringContaining(reason) },
    { code: 'CHANGED_OVERRIDE', message: expect.stringContaining(reason) },
  ]);
});

describe('reads that copy much', () => {
  function warningsAfter(reads, initial, mark = (chain) => chain) {
    const warnings = silencedWarnings().mockClear();
    const Level = contract('Level', ({ attr }) => mark(attr('orders', () => initial).readable()));
    const level = new Level();
    for (let read = 0; read < reads; read++) level.orders;
    return warnings.mock.calls.flat();
  }
  const numbers = (count) => Array.from({ length: count }, (_, at) => at);

  test('are warned of once, with the mends', () => {
    const warning = expect.stringMatching(/Level\.orders has been read 1,000 times.*\.immutable\(\)/);
    expect(warningsAfter(2000, numbers(1000))).toEqual([warning]);
    expect(warningsAfter(1000, { bids: new Set(numbers(500)), asks: numbers(500) })).toEqual([warning]);
  });

  test('are not, where they are few or small, or copy nothing', () => {
    expect(warningsAfter(999, numbers(1000))).toEqual([]);
    expect(warningsAfter(1000, numbers(999))).toEqual([]);
    expect(warningsAfter(1000, new Uint8Array(1000))).toEqual([]);
    expect(warningsAfter(1000, numbers(1000), (chain) => chain.immutable())).toEqual([]);
    switched('Level', { warnings: false });
    expect(warningsAfter(1000, numbers(1000))).toEqual([]);
  });
});
