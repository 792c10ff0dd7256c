import { locate } from '../checks/class-checker.ts';
import { aliasSubject } from '../checks/switches.ts';
import type { Bag } from '../language/values.ts';
import { enlist } from '../objects/census.ts';
import type { Retrofit } from '../types/ordinary.ts';
import { allOrNothing } from '../wrapping/patch.ts';
import { settleChain } from './adopt.ts';
import { onceTrue } from './construction.ts';
import { declareRetrofit, placeOf } from './declare.ts';
import { binds, guard, guardablePlaces } from './guard.ts';
import { addTerms, termsOf } from './terms.ts';

/** Adds clauses to a class that one cannot edit, in place, existing objects included. The result takes them off. */
export const retrofit: Retrofit = (target, block) => {
  const Class: Bag = target;
  const definition = declareRetrofit(Class, block, locate);
  aliasSubject(definition, target);
  const changes = [false, true].flatMap((isStatic) => {
    const holder = isStatic ? Class : Class.prototype;
    const members = definition.members.filter((member) => !member.static !== isStatic);
    const clauses = isStatic ? definition.staticInvariants : definition.invariants;
    const start = onceTrue(clauses);
    const invariants = clauses.map((clause) => ({ clause, ...start }));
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
