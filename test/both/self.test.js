import { contract, value } from 'class-contract';
import { expect, test } from 'vitest';
import { isChecked, thrownBy } from '../support/helpers.js';

test("self.constructor is the object's own class", () => {
  const Base = contract('Base', ({ method }) => method('another').impl((self) => new self.constructor()));
  const Heir = contract('Heir', ({ inherits }) => inherits(Base));
  expect([new Base().another().constructor, new Heir().another().constructor]).toEqual([Base, Heir]);
});

test("a static body is refused an object's attribute, or in production finds none", async () => {
  const Shop = contract('Shop', ({ attr, method }) => {
    attr('stock', 1);
    attr('then', 1);
    method('count')
      .static()
      .impl((self) => self.stock);
    method('later')
      .static()
      .impl(async (self) => self);
  });
  expect(await Shop.later()).toBe(Shop);
  if (!isChecked) return expect(Shop.count()).toBeUndefined();
  expect(thrownBy(() => Shop.count())).toMatchObject({
    name: 'UsageError',
    message: expect.stringMatching(/^Shop\.stock: .*static/),
  });
});

test.runIf(isChecked)("value() in an attribute's condition is the new value", () => {
  const Box = contract(({ attr, method }) => {
    attr('items', [])
      .pre(() => Array.isArray(value()))
      .post(() => value().length < 2);
    method('run').impl((self, action) => void action(self));
  });
  const codeOf = (action) => thrownBy(() => new Box().run(action)).code;
  new Box().run((self) => (self.items = [1]));
  expect(codeOf((self) => (self.items = 1))).toBe('PRECONDITION');
  expect(codeOf((self) => (self.items = [1, 2]))).toBe('POSTCONDITION');
  expect(codeOf((self) => self.items.push(1, 2))).toBe('INVARIANT');
});
