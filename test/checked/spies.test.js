import { invariant } from 'class-contract';
import { expect, test, vi } from 'vitest';
import { thrownBy } from '../support/helpers.js';

test("a spy that is on a subclass before its first object does not take the subclass's contract away", () => {
  const Base = invariant((self) => self.count >= 0)(
    class {
      count = 0;
    },
  );
  class Child extends Base {
    spoil() {
      this.count = -1;
    }
  }
  const spy = vi.spyOn(Child.prototype, 'spoil').mockReturnValue('stub');
  expect(new Child().spoil()).toBe('stub');
  spy.mockRestore();
  expect(thrownBy(() => new Child().spoil()).code).toBe('INVARIANT');
});
