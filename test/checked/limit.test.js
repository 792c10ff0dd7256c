import { AssertionFailure, assert, check, contract, PreconditionError } from 'class-contract';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { silencedWarnings, switched, thrownBy } from '../support/helpers.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function limited(setting) {
  const reports = [];
  const wording = vi.fn(() => 'not positive');
  const Gauge = contract('Gauge', ({ method }) => {
    method('set')
      .pre((_, level) => level > 0)
      .failmsg(wording)
      .post((_, level) => level < 100)
      .impl((_, level) => level);
  });
  switched(Gauge, { limit: 2, action: (violation) => reports.push(violation), ...setting });
  const gauge = new Gauge();
  const set = (level, times) => Array.from({ length: times }, () => gauge.set(level));
  return { set, reports, wording };
}

test('a clause has at most n reports in a minute, and the next one counts those that were left out', () => {
  const { set, reports, wording } = limited();
  expect(set(-1, 10)).toEqual(Array(10).fill(-1));
  vi.advanceTimersByTime(59_000);
  set(-1, 1);
  expect(wording).toHaveBeenCalledTimes(2);
  vi.advanceTimersByTime(1000);
  set(-1, 3);
  expect(reports.map(({ suppressed }) => suppressed)).toEqual([0, 0, 9, 0]);
  expect(reports[2].message).toContain('suppressed 9 more since the last report of this clause');
  expect(reports[0].message).not.toContain('suppressed');
});

test('no minute has more, wherever it starts', () => {
  const { set, reports } = limited();
  for (const wait of [59_000, 2000, 0]) {
    set(-1, wait === 59_000 ? 1 : 5);
    vi.advanceTimersByTime(wait);
  }
  expect(reports).toHaveLength(3);
});

test('each clause has a limit of its own', () => {
  const { set, reports } = limited();
  set(-1, 5);
  set(100, 5);
  expect(reports.map(({ code }) => code)).toEqual(['PRECONDITION', 'PRECONDITION', 'POSTCONDITION', 'POSTCONDITION']);
});

test('a clock that is set back does not silence a clause', () => {
  const { set, reports } = limited();
  set(-1, 5);
  vi.setSystemTime(Date.now() - 3_600_000);
  set(-1, 1);
  expect(reports).toHaveLength(3);
});

test("it limits 'warn'", () => {
  const warnings = silencedWarnings();
  limited({ action: 'warn' }).set(-1, 5);
  expect(warnings).toHaveBeenCalledTimes(2);
});

function rethrow(violation) {
  throw violation;
}

test.each(['throw', rethrow])('an action that throws is never limited: %s', (action) => {
  const { set } = limited({ action });
  for (let call = 0; call < 5; call++) expect(thrownBy(() => set(-1, 1))).toBeInstanceOf(PreconditionError);
});

test('an action that has thrown once is not limited when it lets a call go on', () => {
  const action = vi.fn().mockImplementationOnce(rethrow);
  const { set } = limited({ action });
  thrownBy(() => set(-1, 1));
  set(-1, 5);
  expect(action).toHaveBeenCalledTimes(6);
});

test("a subclass's action that throws is not limited by the reports of its parent", () => {
  const Parent = contract('Parent', ({ method }) =>
    method('pay')
      .pre((_, cents) => cents > 0)
      .impl(() => {}),
  );
  const Strict = contract('Strict', ({ inherits }) => inherits(Parent));
  switched(Parent, { limit: 1, action() {} });
  switched(Strict, { action: rethrow });
  new Parent().pay(-1);
  expect(thrownBy(() => new Strict().pay(-1))).toBeInstanceOf(PreconditionError);
});

test('a call that goes on with a broken object is not said to have broken it', () => {
  const Cell = contract('Cell', ({ attr, invar, methods }) => {
    attr('level', 0);
    invar((self) => self.level >= 0);
    methods({ drain: (self) => self.level--, read: (self) => self.level });
  });
  const blames = [];
  switched(Cell, { action: ({ message }) => blames.push(/implementation: ([^;]*)/.exec(message)[1]) });
  const cell = new Cell();
  cell.drain();
  cell.read();
  expect(blames).toEqual([
    'this call left the object broken',
    'the object was broken before this call',
    'this call found the object broken, and left it so',
  ]);
});

test('assert is never limited', () => {
  const action = vi.fn();
  switched('*', { limit: 1, action });
  for (let call = 0; call < 3; call++) assert(false);
  expect(action.mock.calls).toEqual(Array(3).fill([expect.any(AssertionFailure)]));
});

test.each([0, 1.5, -1, '3'])('the limit %s is refused', (limit) => {
  expect(() => check('*', { limit })).toThrow('limit must be a whole number above 0, or Infinity');
});
