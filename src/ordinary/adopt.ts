// Brings the whole prototype chain of a decorated class under its contracts, once for each class.
import { aliasSubject } from '../checks/switches.ts';
import { enlist } from '../common/census.ts';
import { type Bag, chainOf } from '../common/functions.ts';
import { allOrNothing, type Place } from '../common/patch.ts';
import type { Declaration } from '../dsl/definition.ts';
import { binds, guard, guardablePlaces, type Site, siteAt } from './site.ts';
import { addTerms, classOf, termsOf } from './terms.ts';

const ownPlaces = (holder: Bag): Place[] => guardablePlaces(holder).filter(({ key }) => Object.hasOwn(holder, key));

/** Tells a decorated site which class it is in. */
export function settle(site: Site, holder: Bag): void {
  const declaration = site.declaration as Declaration;
  const Class = classOf(holder);
  site.holder = holder;
  Object.assign(declaration.owner, { name: Class.name });
  aliasSubject(declaration.owner, Class as { name: string });
  addTerms(holder, { members: [declaration], invariants: [], isPermanent: true });
  enlist(Class);
}

/** Finds the sites that standard decorators have left on `start` and its ancestors. */
export function settleChain(start: Bag): void {
  for (const place of chainOf(start).flatMap(ownPlaces)) {
    const site = siteAt(place);
    if (site && !site.holder) settle(site, place.holder);
  }
}

const adopted = new WeakSet<object>();

/** Guards what undecorated subclasses override or add, so that they cannot escape the contract. */
export function adopt(start: Bag): void {
  if (adopted.has(start)) return;
  settleChain(start);
  const places = chainOf(start)
    .flatMap(ownPlaces)
    .filter((place) => termsOf(place.holder).some((terms) => terms.isPermanent && binds(terms, place)));
  allOrNothing(places.map((place) => () => guard(place)));
  adopted.add(start);
}
