// Brings the whole prototype chain of a decorated class under its contracts, once for each class.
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

/** Finds the sites that standard decorators have left on `start` and its ancestors. */
export function settleChain(start: Bag): void {
  for (const place of chainOf(start).flatMap(ownPlaces)) {
    const site = siteAt(place);
    if (site && !site.holder) settle(site, place.holder);
  }
}

/**
 * A site cannot be found from its class if another library's decorator has wrapped it. But where the compiler gives
 * decorators `metadata`, the class holds that same object. Overrides do not inherit the clauses of such a site, or else
 * the verdict would depend on the compiler.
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
