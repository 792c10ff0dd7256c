import { locate } from '../checks/class-checker.ts';
import { unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import { aliasSubject } from '../checks/switches.ts';
import { enlist } from '../common/census.ts';
import type { Bag, Fn } from '../common/functions.ts';
import { allOrNothing } from '../common/patch.ts';
import type { Clause } from '../dsl/definition.ts';
import { UsageError } from '../errors/classes.ts';
import type { Retrofit } from '../types/ordinary.ts';
import { settleChain } from './adopt.ts';
import { declareRetrofit, placeOf } from './declare.ts';
import { isAtRest } from './depth.ts';
import { binds, guard, guardablePlaces } from './site.ts';
import { addTerms, termsOf } from './terms.ts';

function holdsNow({ terms: [condition] }: Clause, self: unknown): boolean {
  try {
    return !!unchecked(() => (condition as Fn)(self));
  } catch (error) {
    // One that uses `old` has nothing to say yet, and any other misuse is for the engine to report.
    return error instanceof UsageError;
  }
}

/** A constructor cannot be seen to end from here, so an object's invariants start once they are all found true. */
function onceTrue(clauses: Clause[]): Invariant[] {
  const trusted = new WeakSet<object>();
  const applies: Invariant['applies'] = ({ self }) => {
    if (!isAtRest(self)) return false;
    if (!trusted.has(self as object) && clauses.every((clause) => holdsNow(clause, self))) trusted.add(self as object);
    return trusted.has(self as object);
  };
  return clauses.map((clause) => ({ clause, applies }));
}

/** Adds clauses to a class that one cannot edit, in place, existing objects included. The result takes them off. */
export const retrofit: Retrofit = (target, block) => {
  const Class: Bag = target;
  const definition = declareRetrofit(Class, block, locate);
  aliasSubject(definition, target);
  const changes = [false, true].flatMap((isStatic) => {
    const holder = isStatic ? Class : Class.prototype;
    const members = definition.members.filter((member) => !member.static !== isStatic);
    const invariants = onceTrue(isStatic ? definition.staticInvariants : definition.invariants);
    const terms = { members, invariants, isPermanent: false };
    settleChain(holder);
    const inForce = [terms, ...termsOf(Object.getPrototypeOf(holder))];
    const places = [
      ...members.map((member) => placeOf(Class, member)),
      ...guardablePlaces(holder).filter((place) => inForce.some((each) => binds(each, place))),
    ];
    return [...places.map((place) => () => guard(place)), () => addTerms(holder, terms)];
  });
  const undo = allOrNothing(changes);
  enlist(Class);
  return undo;
};
