// `retrofit` of a single object. It leaves `ledger.revision` alone, so no class has to rebuild its cached checks.
import { isProtocol } from '../dsl/protocol.ts';
import { cannotPatch } from '../errors/usage.ts';
import { getOrMake } from '../language/tables.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import type { Bag } from '../language/values.ts';
import { allOrNothing, nameOf, type Place, patch } from '../wrapping/patch.ts';
import { holdsFunction, placeOf, type Retrofitting } from './declare-retrofit.ts';
import { guardedSingly } from './escapes.ts';
import { binds, guardablePlaces } from './guard.ts';
import { ObjectSite, sharedRoutine, specOfObject } from './object-site.ts';
import { termsFor } from './retrofit-terms.ts';
import { KINDS, type Site, siteAt } from './site.ts';
import { addTerms, type Terms, termsOf } from './terms.ts';
import { verifierFor } from './verifier.ts';

const termsByProtocol = new WeakMap<object, Map<string, Terms>>();

/**
 * Objects retrofitted with one protocol share one `Terms`, and so their plans, if they implement the same getters with
 * fields.
 */
function termsOfObject(said: Retrofitting): Terms {
  const { definition, lineage, fields } = said;
  const make = (): Terms => termsFor(said, false, () => ({ waitsForRest: true }));
  if (!isProtocol(definition)) return make();
  const which = lineage.map(({ members }) => fields.map((field) => members.indexOf(field))).join(';');
  return getOrMake(
    getOrMake(termsByProtocol, definition, () => new Map()),
    which,
    make,
  );
}

function guardPlace(place: Place): Undo {
  let site = siteAt(place) as Site;
  if (!site) {
    const unpatch = patch(place, (layer) => {
      site = new ObjectSite(place.holder, place.key, KINDS[place.part], layer);
      return site.wrapper;
    });
    Object.assign(site, { unpatch });
  }
  site.users++;
  return undoOf(() => site.release());
}

/**
 * The members that `terms` apply to, and the object's own functions that its class's terms apply to, which a wrapper on
 * the prototype cannot reach.
 */
function placesToGuard(object: Bag, terms: Terms): Place[] {
  const inherited = termsOf(Object.getPrototypeOf(object));
  const isBound = (place: Place): boolean =>
    binds(terms, place) || (Object.hasOwn(object, place.key) && inherited.some((each) => binds(each, place)));
  const found = terms.invariants.length + inherited.length > 0 ? guardablePlaces(object).filter(isBound) : [];
  const isFound = ({ key, part }: Place): boolean => found.some((other) => other.key === key && other.part === part);
  const named = terms.members.map((member) => placeOf(object, member));
  return [...found, ...named.filter((place) => !isFound(place) && holdsFunction(place))];
}

/** `entry` is the `retrofit` that the user called. */
export function retrofitObject(object: Bag, said: Retrofitting, entry: object): Undo {
  if (Object.isFrozen(object)) throw cannotPatch(nameOf(object) || 'Object');
  const terms = termsOfObject(said);
  guardedSingly.add(Object.getPrototypeOf(object) ?? Object.prototype);
  const verify = (): Undo => {
    const make = () => verifierFor(specOfObject(object, terms), 'retrofit', terms.invariants);
    if (terms.invariants.length > 0)
      sharedRoutine(object, terms, 'verifier', '', make).verify(object, 'construction', entry);
    return undoOf();
  };
  return allOrNothing([
    ...placesToGuard(object, terms).map((place) => () => guardPlace(place)),
    () => addTerms(object, terms, true),
    verify,
  ]);
}
