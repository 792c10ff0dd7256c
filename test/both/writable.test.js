import { attr, contract, destroy, inherits, invar, method, old, outer } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { isChecked, switched, thrownBy } from '../support/helpers.js';

const Range = contract('Range', () => {
  attr('low', 0).writable().takes(Number);
  attr('high', 10)
    .writable()
    .post((self, high) => high >= old(self).high);
  attr('tags', []).writable();
  attr('origin', { x: 0 }).immutable().writable();
  attr('unit', 'm').static().writable().takes(String);
  attr('id', 1).readable();
  invar((self) => self.low <= self.high);
  invar.static((self) => self.unit !== '');
  method('run').impl((self, action) => action(self));
});

test('it adds a public getter and a public setter, and the handle stays empty', () => {
  const range = new Range();
  range.low = 3;
  range.low++;
  expect([range.low, range.run((self) => self.low), new Range().low, Object.keys(range)]).toEqual([4, 4, 0, []]);
  expect(JSON.parse(JSON.stringify(range))).toMatchObject({ low: 4, high: 10 });
  expect(() => (range.id = 2)).toThrow();
});

test('reading hands out a copy, as with .readable(); an immutable value is frozen', () => {
  const range = Object.assign(new Range(), { tags: ['a'], origin: { x: [1] } });
  range.tags.push('lost');
  expect([range.tags, Object.isFrozen(range.origin.x)]).toEqual([['a'], true]);
});

test('a static one is set on its own class', () => {
  const [Sub, Sibling] = [1, 2].map(() => contract(() => inherits(Range)));
  Sub.unit = 'km';
  expect([Sub.unit, new Sub().run((self) => self.unit), Sibling.unit, Range.unit]).toEqual(['km', 'km', 'm', 'm']);
});

test('it is inherited, and a descendant may add it', () => {
  const Sub = contract(() => [inherits(Range), attr('id').writable(), attr('low', 2)]);
  class Client extends Sub {}
  expect(Object.assign(new Client(), { id: 7, low: 5 })).toMatchObject({ id: 7, low: 5 });
});

test('the setter needs its own, living, object', () => {
  const range = new Range();
  expect(thrownBy(() => (new Proxy(range, {}).low = 1)).code).toBe('BAD_RECEIVER');
  destroy(range);
  expect(thrownBy(() => (range.low = 1)).code).toBe('DESTROYED');
});

test.runIf(!isChecked)('in production it checks nothing', () => {
  expect(Object.assign(new Range(), { low: 'far', high: -1 })).toMatchObject({ low: 'far', high: -1 });
});

describe.runIf(isChecked)('an assignment is an outside call', () => {
  test("under the attribute's preconditions, whose failure leaves the old value", () => {
    const range = new Range();
    const error = thrownBy(() => (range.low = '1'));
    expect(error).toMatchObject({ code: 'PRECONDITION', blame: 'caller', className: 'Range', member: 'low' });
    expect(error.stack.split('\n').find((line) => /^\s+at /.test(line))).toContain('writable.test.js');
    expect(range.low).toBe(0);
  });

  test('under its postconditions, and the invariants after it and before it', () => {
    expect(thrownBy(() => (new Range().high = 9)).code).toBe('POSTCONDITION');
    const range = new Range();
    expect(thrownBy(() => (range.low = 11)).code).toBe('INVARIANT');
    expect(thrownBy(() => (range.tags = ['never stored'])).code).toBe('INVARIANT');
    expect(range.tags).toEqual([]);
  });

  test('each clause runs once', () => {
    const seen = [];
    const object = new (contract(() => {
      attr('n', 0)
        .writable()
        .pre((_, n) => seen.push(`pre ${n}`));
      invar((self) => seen.push(`invar ${self.n}`));
    }))();
    seen.length = 0;
    object.n = 1;
    expect(seen).toEqual(['invar 0', 'pre 1', 'invar 1']);
  });

  test('unlike one on self', () => {
    expect(new Range().run((self) => [(self.low = 11), (self.low = 1)])).toEqual([11, 1]);
    expect(thrownBy(() => new Range().run((self) => [(outer(self).low = 11), (self.low = 1)])).code).toBe('INVARIANT');
  });

  test('a static one is under the static invariants', () => {
    const Sub = contract(() => inherits(Range));
    expect([1, ''].map((unit) => thrownBy(() => (Sub.unit = unit)).code)).toEqual(['PRECONDITION', 'INVARIANT']);
  });

  test('which obeys the switches', () => {
    switched(Range, { pre: false, invar: false });
    expect(Object.assign(new Range(), { low: '11' }).low).toBe('11');
  });
});
