// A subclass that is not under the contract keeps its overrides unchecked, and so does a class its functions in fields.
// Guarding them unasked could break a program that works, so they are only warned of.
import { unchecked } from '../checks/running.ts';
import { settingsFor } from '../checks/switches.ts';
import type { Declaration } from '../dsl/definition.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, chainOf, type Fn, isFunction, isObject } from '../language/values.ts';
import { warnOnce } from '../reports/warnings.ts';
import { type Place, placesOf } from '../wrapping/patch.ts';
import { functionFieldsOf, mayAssign } from './function-fields.ts';
import { KINDS, type Site, siteAt } from './site.ts';
import { classOf, declarationsOf, ownTerms, termsOf } from './terms.ts';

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

const wantsWarning = (Class: Fn, { clauses }: Declaration): boolean =>
  clauses.some(({ owner, origin }) => origin && settingsFor(Class, owner).warnings);

/** The prototypes of the objects that have been guarded one by one. Their fields are taken to be seen to. */
export const guardedSingly = new WeakSet<object>();

const awaitingLook = new WeakSet<object>();

function warnOfFieldsNow(start: Bag): void {
  if (guardedSingly.has(start)) return;
  const methods = termsOf(start).flatMap(({ members }) => members.filter(({ kind }) => kind === 'method'));
  const names = new Set(methods.filter((each) => wantsWarning(classOf(start) as Fn, each)).map(({ name }) => name));
  const classes = chainOf(start)
    .filter((each) => Object.hasOwn(each, 'constructor'))
    .map(classOf)
    .filter(isFunction);
  if (names.size === 0 || !classes.some((Class) => mayAssign(Class, names))) return;
  const found = classes.map(functionFieldsOf);
  if (found.some((fields) => fields?.mayGuardItself)) return;
  for (const [index, Class] of classes.entries()) {
    for (const name of found[index]?.names.filter((each) => names.has(each)) ?? []) {
      warnOnce(
        Class,
        `${Class.name || 'Anonymous'}.${name} is a function in a field, so its clauses are not checked. ` +
          'Make it a method, or end the constructor with retrofit(this, () => {}).',
      );
    }
  }
}

/**
 * Warns of the functions in fields that stand for methods with clauses, in the objects of the prototype `start`. It waits
 * for the running code to end, which may yet guard those objects or switch warnings off.
 */
export function warnOfFields(start: Bag): void {
  if (awaitingLook.has(start)) return;
  awaitingLook.add(start);
  Promise.resolve().then(() => {
    awaitingLook.delete(start);
    unchecked(() => warnOfFieldsNow(start));
  });
}

/** Warns of each class in the chain of `start`, a prototype, whose override goes round inherited clauses. */
export function warnOfEscapes(start: Bag): void {
  warnOfFields(start);
  const chain = chainOf(start);
  const top = chain.findLastIndex((holder) => ownTerms(holder).some(({ members }) => members.length > 0));
  for (const holder of chain.slice(0, Math.max(top, 0)).filter((each) => Object.hasOwn(each, 'constructor'))) {
    const Class = classOf(holder) as Fn;
    const escapes = placesOf(holder).flatMap((place) => {
      const { key, part } = place;
      if (!Object.hasOwn(holder, key) || isGuarded(place) || holdsSpy(place)) return [];
      const inherited = declarationsOf(Object.getPrototypeOf(holder), key, KINDS[part]);
      return inherited.some((each) => wantsWarning(Class, each)) ? String(key) : [];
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
