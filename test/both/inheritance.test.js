import { attr, contract, getter, inherited, inherits, method, setter } from 'class-contract';
import * as production from 'class-contract/production';
import { describe, expect, test } from 'vitest';
import * as checked from '#checked';
import { thrownBy } from '../support/helpers.js';

const classOf = (name, parents, answer) =>
  contract(name, () => {
    inherits(...parents);
    if (answer === 'abstract') method('who').abstract();
    else if (answer) method('who').impl(() => name);
  });

describe('which body runs', () => {
  const A = classOf('A', [], true);
  const B = classOf('B', [A]);
  const C = classOf('C', [A], true);

  test('an override beats the ancestor that it overrides', () => {
    const d = new (classOf('D', [B, C]))();
    expect([d.who(), d instanceof A, d instanceof B, d instanceof C, new B() instanceof C]).toEqual([
      'C',
      true,
      true,
      true,
      false,
    ]);
  });

  test('otherwise the left-most wins, and a concrete body beats an abstract one', () => {
    expect(new (classOf('D', [classOf('X', [], true), C]))().who()).toBe('X');
    expect(new (classOf('D', [classOf('I', [], 'abstract'), B]))().who()).toBe('A');
  });

  test('a subclass may make a member abstract again', () => {
    expect(() => new (classOf('D', [A], 'abstract'))()).toThrow(/abstract/);
  });
});

test('an attribute is one slot, and may be declared again', () => {
  const A = contract(() => attr('n', 1).readable());
  const B = contract(() => [inherits(A), attr('n')]);
  const C = contract(() => [inherits(A), attr('n', 3)]);
  expect([new B().n, new (contract(() => inherits(B, C)))().n, new A().n]).toEqual([1, 3, 1]);
});

test("inherited reaches an ancestor's methods, accessors and statics", () => {
  const Base = contract('Base', () => {
    attr('n', 1);
    method('add').impl((self, k) => (self.n += k));
    getter('now').impl((self) => self.n);
    setter('now').impl((self, n) => (self.n = n));
    method('kind')
      .static()
      .impl(() => 'base');
    method('later').abstract();
  });
  const Sub = contract(() => {
    inherits(Base);
    method('add').impl((self, k) => inherited(self, Base).add(k * 10));
    getter('now').impl((self) => -inherited(self, Base).now);
    setter('now').impl((self, n) => (inherited(self, Base).now = n + 1));
    method('kind')
      .static()
      .impl((self) => `sub of ${inherited(self, Base).kind()}`);
    method('later').impl((self, Class = Base) => inherited(self, Class).later());
  });
  const sub = new Sub();
  sub.now = 1;
  expect([sub.add(2), sub.now, Sub.kind()]).toEqual([22, -22, 'sub of base']);
  expect(thrownBy(() => sub.later()).code).toBe('NOT_INHERITED');
  expect(() => sub.later(contract(() => {}))).toThrow(/needs an ancestor/);
});

describe('across the two builds', () => {
  const positive = () =>
    method('set')
      .pre((_, n) => n > 0)
      .post(() => checked.value() < 10)
      .impl((_, n) => n);

  test("an object's own entry decides whether it is checked", () => {
    const Strict = checked.contract(positive);
    const lax = new (production.contract(() => inherits(Strict)))();
    expect([lax.set(-1), lax instanceof Strict, Strict.prototype.set.call(lax, -2)]).toEqual([-1, true, -2]);
  });

  test("a production class's clauses count as true", () => {
    const Lax = production.contract(positive);
    const Strict = checked.contract(() => {
      inherits(Lax);
      method('set')
        .pre(() => false)
        .post(() => production.value() !== 5);
    });
    expect([new Strict().set(-1), new Strict().set(11)]).toEqual([-1, 11]);
    expect(() => new Strict().set(5)).toThrow(production.PostconditionError);
  });
});
