import { locate } from '../checks/class-checker.ts';
import { aliasSubject } from '../checks/switches.ts';
import type { Declaration } from '../dsl/definition.ts';
import { isProtocol } from '../dsl/protocol.ts';
import type { Undo } from '../language/undo.ts';
import { type Bag, type Fn, isFunction } from '../language/values.ts';
import { enlist } from '../objects/census.ts';
import type { DefineProtocol, Retrofit } from '../types/retrofit.ts';
import { allOrNothing } from '../wrapping/patch.ts';
import { settleChain } from './adopt.ts';
import { onceTrue } from './construction.ts';
import { declareProtocol, declareRetrofit, holdsFunction, placeOf, type Retrofitting } from './declare-retrofit.ts';
import { warnOfFields } from './escapes.ts';
import { binds, guard, guardablePlaces } from './guard.ts';
import { retrofitObject } from './retrofit-object.ts';
import { termsFor } from './retrofit-terms.ts';
import { addTerms, termsOf } from './terms.ts';

/** The getters for which `Class` inherits clauses but has no accessor. Its objects may implement them with fields. */
const gettersLeftTo = (Class: Fn): Declaration[] =>
  termsOf(Object.getPrototypeOf(Class.prototype))
    .flatMap(({ members }) => members)
    .filter((member) => member.kind === 'getter' && !holdsFunction(placeOf(Class, member)));

function retrofitClass(Class: Fn, said: Retrofitting): Undo {
  if (!isProtocol(said.definition)) aliasSubject(said.definition, Class);
  const changes = [false, true].flatMap((isStatic) => {
    const holder = isStatic ? Class : Class.prototype;
    const terms = termsFor(said, isStatic, onceTrue, isStatic ? [] : gettersLeftTo(Class));
    settleChain(holder);
    const inForce = [terms, ...termsOf(Object.getPrototypeOf(holder))];
    const places = [
      ...terms.members.map((member) => placeOf(Class, member)).filter(holdsFunction),
      ...guardablePlaces(holder).filter((place) => inForce.some((each) => binds(each, place))),
    ];
    return [...places.map((place) => () => guard(place)), () => addTerms(holder, terms)];
  });
  const undo = allOrNothing(changes);
  enlist(Class);
  warnOfFields(Class.prototype);
  return undo;
}

/**
 * Adds the clauses of a protocol or a block to a class, existing objects included, or to one object. The target is
 * changed in place, and `undo()` on the result removes the clauses.
 */
export const retrofit: Retrofit = (target: Bag, contract: unknown) => {
  const said = declareRetrofit(target, contract, locate);
  return isFunction(target) ? retrofitClass(target, said) : retrofitObject(target, said, retrofit);
};

/** A contract with no class, for all that implement one interface. `retrofit` and `inherits` put it on them. */
export const protocol: DefineProtocol = (name: string, block: unknown) => declareProtocol(name, block, locate);
