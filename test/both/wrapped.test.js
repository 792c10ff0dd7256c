// A function under `func` or `wrap` counts as the function that was written, wherever the library looks at one.
import { attr, contract, func, method, old, retrofit } from 'class-contract';
import { wrap } from 'class-contract/aspect';
import { flat } from 'class-contract/inspect';
import { describe, expect, test } from 'vitest';
import { isChecked, thrownBy } from '../support/helpers.js';

const checked = (fn) => func(fn, ({ pre }) => pre(() => true));
const advised = (fn) => wrap(fn, { before() {} });

describe.each([
  ['func', checked],
  ['wrap', advised],
  ['both', (fn) => checked(advised(checked(fn)))],
])('under %s', (_, wrapped) => {
  test('a factory gives an initial value its result, and a constructor an instance', () => {
    function seven() {
      return 7;
    }
    function Origin() {
      this.x = 0;
    }
    const Class = contract(() => {
      attr(
        'fromArrow',
        wrapped(() => 6),
      ).readable();
      attr('fromFunction', wrapped(seven)).readable();
      attr('origin', wrapped(Origin)).readable();
    });
    const { fromArrow, fromFunction, origin } = new Class();
    expect([fromArrow, fromFunction, origin instanceof Origin, origin.x]).toEqual([6, 7, true, 0]);
  });

  describe.runIf(isChecked)('and checks', () => {
    test('a predicate is a predicate', () => {
      function isPositive(n) {
        return n > 0;
      }
      const pay = func(
        (amount, fee) => amount + fee,
        ({ takes }) =>
          takes(
            wrapped(isPositive),
            wrapped((n) => n < 3),
          ),
      );
      expect([pay(5, 1), thrownBy(() => pay(0, 1)).code, thrownBy(() => pay(5, 3)).code]).toEqual([
        6,
        'PRECONDITION',
        'PRECONDITION',
      ]);
    });

    test('a condition is shown as it was written, and may use old', () => {
      const Counter = contract(() => {
        attr('count', 0);
        method('add')
          .pre(wrapped((_, step) => step > 0))
          .post(wrapped((self, step) => self.count === old(self).count + step))
          .impl((self, step) => (self.count += Math.min(step, 5)));
      });
      const counter = new Counter();
      expect([counter.add(1), counter.add(2)]).toEqual([1, 3]);
      expect(thrownBy(() => counter.add(-1)).message).toMatch(/condition +step > 0 .*\n +values +step = -1/);
      expect(thrownBy(() => counter.add(9)).message).toContain('old(self).count = 3');
    });

    test("a body's parameters keep their names", () => {
      const pay = func(
        'pay',
        wrapped((amount) => amount),
        ({ takes }) => takes(Number),
      );
      expect(thrownBy(() => pay('x')).message).toContain('argument 1 (amount)');
      expect(flat(pay)).toContain('pay(amount)');
    });
  });
});

test.runIf(isChecked)('an inherited method keeps the names of its parameters through each retrofit', () => {
  class Base {
    pay(amount) {
      return amount;
    }
  }
  class Middle extends Base {}
  class Last extends Middle {}
  retrofit(Base, ({ method }) => method('pay').takes(Number));
  for (const Class of [Middle, Last]) retrofit(Class, ({ method }) => method('pay').post(() => true));
  expect(thrownBy(() => new Last().pay('x')).message).toContain('argument 1 (amount)');
});
