// An attribute or a field may stand for a getter. Nothing runs when it is read, so the getter's postconditions become
// invariants, in which `value()` is the stored value.
import { captureOf, frameOf } from '../dsl/conditions.ts';
import type { Clause, Declaration } from '../dsl/definition.ts';
import type { Bag, Fn } from '../language/values.ts';
import type { Invariant } from './spec.ts';
import { resultMatcher } from './types.ts';

/** Nothing, for a clause about what a call does: reading a stored value throws nothing and changes nothing. */
function testOfResult({ statement, terms }: Clause): Fn | undefined {
  const condition = terms[0] as Fn;
  if (statement === 'post') return captureOf(condition) || frameOf(condition) ? undefined : (self) => condition(self);
  const mismatchOf = statement === 'returns' ? resultMatcher(terms) : undefined;
  return mismatchOf && ((_, value) => !mismatchOf(value));
}

export function invariantsOfStored(getter: Declaration): Invariant[] {
  const name = getter.name as PropertyKey;
  const attribute: Declaration = { ...getter, kind: 'attr' };
  const scope = (self: unknown) => ({ self, args: [(self as Bag)[name]] });
  const preconditions = getter.clauses.filter(({ statement }) => statement === 'pre');
  // A getter promises nothing where it may not be called.
  const isPromised = (self: Bag): boolean =>
    (!getter.mayBeAbsent || name in self) && preconditions.every(({ terms: [condition] }) => (condition as Fn)(self));
  return getter.clauses.flatMap((clause) => {
    const test = testOfResult(clause);
    return test ? { clause, attribute, scope, test: (self, value) => !isPromised(self) || test(self, value) } : [];
  });
}
