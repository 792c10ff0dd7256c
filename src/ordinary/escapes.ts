// A subclass that is not under the contract keeps its overrides unchecked. Guarding them unasked could break a program
// that works, so they are only warned of.
import { settingsFor } from '../checks/switches.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, chainOf, type Fn, isObject } from '../language/values.ts';
import { warnOnce } from '../reports/warnings.ts';
import { type Place, placesOf } from '../wrapping/patch.ts';
import { KINDS, type Site, siteAt } from './site.ts';
import { classOf, declarationsOf, ownTerms } from './terms.ts';

/** A test's spy, which will put back what it found there, and so take away any wrapper of ours. */
export function holdsSpy(place: Place): boolean {
  const fn: Bag = Object.getOwnPropertyDescriptor(place.holder, place.key)?.[place.part];
  return (isObject(fn.mock) || fn.isSinonProxy === true) && !siteAt(place);
}

/** For each holder, the sites that were patched in. Somebody else's later wrapper hides a site from `siteAt`. */
const patchedSites = new WeakMap<object, Set<Site>>();

export const sitesPatchedInto = (holder: object): Set<Site> => getOrMake(patchedSites, holder, () => new Set());

const isGuarded = (place: Place): boolean =>
  !!siteAt(place) ||
  [...(patchedSites.get(place.holder) ?? [])].some(({ key }) => key === place.key) ||
  ownTerms(place.holder).some(({ members }) => members.some(({ name }) => name === place.key));

/** Warns of each class in the chain of `start`, a prototype, whose override goes round inherited clauses. */
export function warnOfEscapes(start: Bag): void {
  const chain = chainOf(start);
  const top = chain.findLastIndex((holder) => ownTerms(holder).some(({ members }) => members.length > 0));
  for (const holder of chain.slice(0, Math.max(top, 0)).filter((each) => Object.hasOwn(each, 'constructor'))) {
    const Class = classOf(holder) as Fn;
    const escapes = placesOf(holder).flatMap((place) => {
      const { key, part } = place;
      if (!Object.hasOwn(holder, key) || isGuarded(place) || holdsSpy(place)) return [];
      const clauses = declarationsOf(Object.getPrototypeOf(holder), key, KINDS[part]).flatMap((each) => each.clauses);
      return clauses.some(({ owner, origin }) => origin && settingsFor(Class, owner).warnings) ? String(key) : [];
    });
    if (escapes.length === 0) continue;
    const name = Class.name || 'Anonymous';
    warnOnce(
      holder,
      `${name} overrides ${[...new Set(escapes)].join(', ')} outside the contract, so the inherited clauses are not checked there. ` +
        `To bring it under the contract, call retrofit(${name}, () => {}) once its parent has its clauses.`,
    );
  }
}
