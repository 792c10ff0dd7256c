// Patches sites into the places of a class that no decorator has given one.

import { lookUp } from '../language/look-up.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import { type Bag, type Fn, isFunction } from '../language/values.ts';
import { allOrNothing, type Layer, type Place, patch, placesOf } from '../wrapping/patch.ts';
import { Binding, guardedGetter, isBound } from './binding.ts';
import { boundSites, KINDS, Site, siteAt } from './site.ts';
import { ledger, type Terms } from './terms.ts';

/** What invariants stand around. `Object.defineProperty` locks an accessor by default, so those are passed over. */
export const guardablePlaces = (holder: Bag): Place[] =>
  placesOf(holder).filter(
    ({ key, part }) =>
      part === 'value' ||
      Object.isFrozen(holder) ||
      Object.getOwnPropertyDescriptor(holder, key)?.configurable !== false,
  );

/** Whether `terms`, of its class or of an ancestor, have anything to check at `place`. */
export const binds = ({ invariants, members }: Terms, { key, part }: Place): boolean =>
  invariants.length > 0 || members.some(({ name, kind }) => name === key && kind === KINDS[part]);

/** Where the getter at `place` turns out to bind a method and leave it on the object, guards that method. */
function watchForBinding(place: Place): Undo {
  const { holder, key } = place;
  const get = lookUp(holder, key)?.descriptor.get;
  // A getter that was written in a class is named after its key, and need not pay for this.
  if (place.part !== 'get' || !get || get.name.startsWith('get ') || boundSites.has(get)) return undoOf();
  return patch(place, (layer) => {
    let binding: Binding | undefined;
    const checkerFor = (body: Fn): Fn => {
      const base = {
        get isLive() {
          return layer.isLive;
        },
        below: body,
        next: () => body,
      };
      return Object.assign(new Site(key, 'method', isFunction(holder), base), { holder }).wrapper;
    };
    return guardedGetter(
      () => layer.next(),
      (object, fn) => {
        if (!layer.isLive || object === holder || !isBound(fn) || !Object.hasOwn(object, key)) return undefined;
        binding ??= new Binding(holder, key, fn, checkerFor);
        return binding;
      },
    );
  });
}

/** Makes sure that a site stands at `place`, until the result is undone. */
export function guard(place: Place): Undo {
  let site = siteAt(place) as Site;
  if (!site) {
    const wrapperOver = (layer: Layer): Fn => {
      site = new Site(place.key, KINDS[place.part], isFunction(place.holder), layer);
      return site.wrapper;
    };
    const unpatch = allOrNothing([() => watchForBinding(place), () => patch(place, wrapperOver)]);
    Object.assign(site, { holder: place.holder, unpatch });
    ledger.revision++;
  }
  site.users++;
  return undoOf(() => {
    if (--site.users === 0) site.unpatch?.undo();
    ledger.revision++;
  });
}
