// Applies a decorated class's contracts along its whole prototype chain, undecorated subclasses included. It is done
// once for each class. To "settle" a site (a guarded member) is to tell it which class it is in.
import { aliasSubject } from '../checks/switches.ts';
import type { Declaration } from '../dsl/definition.ts';
import { type Bag, chainOf } from '../language/values.ts';
import { enlist } from '../objects/census.ts';
import { allOrNothing, type Place } from '../wrapping/patch.ts';
import { holdsSpy } from './escapes.ts';
import { binds, guard, guardablePlaces } from './guard.ts';
import { type Site, siteAt } from './site.ts';
import { addTerms, classOf, termsOf } from './terms.ts';

const ownPlaces = (holder: Bag): Place[] => guardablePlaces(holder).filter(({ key }) => Object.hasOwn(holder, key));

/** Tells the site of a decorated member which class it is in, which a standard decorator does not know. */
export function settle(site: Site, holder: Bag, isInherited = true): void {
  const declaration = site.declaration as Declaration;
  const Class = classOf(holder);
  site.holder = holder;
  Object.assign(declaration.owner, { name: Class.name });
  aliasSubject(declaration.owner, Class as { name: string });
  addTerms(holder, { members: [declaration], invariants: [], isPermanent: true, isInherited });
  enlist(Class);
}

/** Settles each site on `start` and its ancestors that does not know its class yet. */
export function settleChain(start: Bag): void {
  for (const place of chainOf(start).flatMap(ownPlaces)) {
    const site = siteAt(place);
    if (site && !site.holder) settle(site, place.holder);
  }
}

/**
 * Settles a site that `settleChain` cannot find, because another library's decorator has wrapped it. Its class is the
 * one whose `Symbol.metadata` is the `metadata` that the decorator got. Not every compiler gives `metadata`, so
 * overrides do not inherit such a site's clauses: otherwise a call could pass with one compiler and fail with another.
 */
export function settleByMetadata(site: Site, start: Bag, metadata: object): void {
  const key: symbol = (Symbol as Bag).metadata ?? Symbol.for('Symbol.metadata');
  const chain = chainOf(start);
  // A class decorator may have put a subclass in the place of the class, and that then has the metadata.
  const from = chain.findLastIndex((holder) => classOf(holder)[key] === metadata);
  const holder = from < 0 ? undefined : chain.slice(from).find((each) => Object.hasOwn(each, site.key));
  if (holder) settle(site, holder, false);
}

const adopted = new WeakSet<object>();

/** Guards what undecorated subclasses override or add, so that they cannot escape the contract. */
export function adopt(start: Bag): void {
  if (adopted.has(start)) return;
  settleChain(start);
  const places = chainOf(start)
    .flatMap(ownPlaces)
    .filter((place) => termsOf(place.holder).some((terms) => terms.isPermanent && binds(terms, place)));
  const free = places.filter((place) => !holdsSpy(place));
  allOrNothing(free.map((place) => () => guard(place)));
  if (free.length === places.length) adopted.add(start);
}
