// Wraps the methods and accessors of a class in checks, where no decorator has wrapped them already.

import { lookUp } from '../language/look-up.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import { type Bag, type Fn, isFunction, isNative } from '../language/values.ts';
import { allOrNothing, type Layer, type Place, patch, placesOf } from '../wrapping/patch.ts';
import { BoundMethod, guardedGetter, isBound } from './binding.ts';
import { ClassSite } from './class-site.ts';
import { sitesPatchedInto } from './escapes.ts';
import { boundSites, KINDS, type Site, siteAt } from './site.ts';
import { ledger, type Terms } from './terms.ts';

/**
 * Whether the property holds an instance of a subclass of `Function`. That is no method, and its `#private` members
 * would not work on a wrapper.
 */
function holdsCallableObject({ holder, key }: Place): boolean {
  const Class: unknown = Object.getPrototypeOf(holder[key])?.constructor;
  return Class !== Function && isFunction(Class) && !isNative(Class);
}

/**
 * The members around which invariants are checked. Non-configurable accessors, which `Object.defineProperty` makes by
 * default, cannot be wrapped and are left out.
 */
export const guardablePlaces = (holder: Bag): Place[] =>
  placesOf(holder).filter((place) =>
    place.part === 'value'
      ? !holdsCallableObject(place)
      : Object.isFrozen(holder) || Object.getOwnPropertyDescriptor(holder, place.key)?.configurable !== false,
  );

/** Whether `terms` have anything to check at this place: an invariant, or a declaration of that member. */
export const binds = ({ invariants, members }: Terms, { key, part }: Place): boolean =>
  invariants.length > 0 || members.some(({ name, kind }) => name === key && kind === KINDS[part]);

/** If the getter at `place` turns out to bind a method and store it on the object, as `@autobind` does, guards that. */
function watchForBinding(place: Place): Undo {
  const { holder, key } = place;
  const get = lookUp(holder, key)?.descriptor.get;
  // A getter written in a class body is named `get x`. It is no decorator's, and is spared the extra wrapper.
  if (place.part !== 'get' || !get || get.name.startsWith('get ') || boundSites.has(get)) return undoOf();
  return patch(place, (layer) => {
    let binding: BoundMethod | undefined;
    const checkerFor = (body: Fn): Fn => {
      const base = {
        get isLive() {
          return layer.isLive;
        },
        below: body,
        next: () => body,
      };
      return Object.assign(new ClassSite(key, 'method', isFunction(holder), base), { holder }).wrapper;
    };
    return guardedGetter(
      () => layer.next(),
      (object, fn) => {
        if (!layer.isLive || object === holder || !isBound(fn) || !Object.hasOwn(object, key)) return undefined;
        binding ??= new BoundMethod(holder, key, fn, checkerFor);
        return binding;
      },
    );
  });
}

function patchClass(place: Place): Site {
  const { holder, key, part } = place;
  const isStatic = isFunction(holder);
  const isField = isStatic && part === 'value' && !!lookUp(holder, key)?.descriptor.enumerable;
  let site!: Site;
  const wrapperOver = (layer: Layer): Fn => {
    site = new ClassSite(key, KINDS[part], isStatic, layer, isField);
    return site.wrapper;
  };
  const { undo } = allOrNothing([() => watchForBinding(place), () => patch(place, wrapperOver)]);
  const patched = sitesPatchedInto(holder).add(site);
  return Object.assign(site, { holder, unpatch: undoOf(undo, () => patched.delete(site)) });
}

/** Makes sure that a site stands at `place`, on a class or a prototype, until the result is undone. */
export function guard(place: Place): Undo {
  const known = siteAt(place);
  const site = known ?? patchClass(place);
  if (!known) ledger.revision++;
  site.users++;
  return undoOf(() => {
    site.release();
    ledger.revision++;
  });
}
