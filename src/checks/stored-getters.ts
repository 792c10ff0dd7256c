// An attribute or a field may stand for a getter. Nothing runs when it is read, so the getter's postconditions become
// invariants, in which `value()` is the stored value.
import { captureOf, frameOf } from '../dsl/conditions.ts';
import type { Clause, Declaration } from '../dsl/definition.ts';
import { lookUp } from '../language/look-up.ts';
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

function invariantsOfGetter(getter: Declaration, isStored: (self: Bag) => boolean): Invariant[] {
  const name = getter.name as PropertyKey;
  const attribute: Declaration = { ...getter, kind: 'attr' };
  const scope = (self: unknown) => ({ self, args: [isStored(self as Bag) ? (self as Bag)[name] : undefined] });
  const preconditions = getter.clauses.filter(({ statement }) => statement === 'pre');
  // A getter promises nothing where it may not be called.
  const isPromised = (self: Bag): boolean =>
    isStored(self) && preconditions.every(({ terms: [condition] }) => (condition as Fn)(self));
  return getter.clauses.flatMap((clause) => {
    const test = testOfResult(clause);
    return test ? { clause, attribute, scope, test: (self, value) => !isPromised(self) || test(self, value) } : [];
  });
}

export const invariantsOfStored = (getter: Declaration): Invariant[] =>
  invariantsOfGetter(getter, (self) => !getter.mayBeAbsent || (getter.name as PropertyKey) in self);

/** For a getter that is left to subclasses: one may have an accessor for it, or not have set its field yet. */
export const invariantsWhereField = (getter: Declaration): Invariant[] =>
  invariantsOfGetter(getter, (self) => 'value' in (lookUp(self, getter.name as PropertyKey)?.descriptor ?? {}));
