// Warns of methods that escape their clauses: overrides in a subclass that was never retrofitted, and functions in
// fields, such as `save = () => {}`. Guarding them unasked could break a program that works.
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

/** Whether `place` holds a test's spy. Restoring the spy would remove any wrapper that we had put over it. */
export function holdsSpy(place: Place): boolean {
  const fn: Bag = Object.getOwnPropertyDescriptor(place.holder, place.key)?.[place.part];
  return (isObject(fn.mock) || fn.isSinonProxy === true) && !siteAt(place);
}

/** The sites patched into each class or prototype. `siteAt` misses a site that other code has since wrapped. */
const patchedSites = new WeakMap<object, Set<Site>>();

export const sitesPatchedInto = (holder: object): Set<Site> => getOrMake(patchedSites, holder, () => new Set());

const isGuarded = (place: Place): boolean =>
  !!siteAt(place) ||
  [...(patchedSites.get(place.holder) ?? [])].some(({ key }) => key === place.key) ||
  ownTerms(place.holder).some(({ members }) => members.some(({ name }) => name === place.key));

const wantsWarning = (Class: Fn, { clauses }: Declaration): boolean =>
  clauses.some(({ owner, origin }) => origin && settingsFor(Class, owner).warnings);

/** The prototypes of objects that were given to `retrofit` singly. That guards fields, so these get no warning. */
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
 * Warns where objects with the prototype `start` have a function in a field in place of a method with clauses. It waits
 * for a microtask, since the running code may yet retrofit those objects or switch warnings off.
 */
export function warnOfFields(start: Bag): void {
  if (awaitingLook.has(start)) return;
  awaitingLook.add(start);
  Promise.resolve().then(() => {
    awaitingLook.delete(start);
    unchecked(() => warnOfFieldsNow(start));
  });
}

/** Warns of each class in the prototype chain of `start` that has an override which bypasses inherited clauses. */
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
