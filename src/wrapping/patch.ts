// Puts a wrapper in the place of a method or of half an accessor, so that wrappers can be taken out in any order.

import { cannotPatch } from '../errors/usage.ts';
import { lookUp } from '../language/look-up.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import { type Bag, chainOf, type Fn, isFunction, isSurelyClass, labelOf } from '../language/values.ts';
import { mimic } from './mimic.ts';
import { functionTable } from './stamps.ts';
import { noteWrapper, wrapperOf } from './wrappers.ts';

export type DescriptorPart = 'value' | 'get' | 'set';

/** Where a function stands. */
export interface Place {
  readonly holder: Bag;
  readonly key: PropertyKey;
  readonly part: DescriptorPart;
}

export class Layer {
  /** Once false, the wrapper must only pass calls on: somebody else's later patch may still hold it. */
  isLive = true;
  /** Absent over an inherited member, which is looked up at each call so that later patches of it apply. */
  below: Fn | undefined;
  readonly place: Place;

  constructor(place: Place, below: Fn | undefined) {
    this.place = place;
    this.below = below;
  }

  next(): Fn {
    return this.below ?? (inheritedAt(this.place)?.[this.place.part] as Fn);
  }
}

const layers = /* @__PURE__ */ functionTable<Layer>();
/** The keys that a holder has only because an inherited member was patched on it. */
const shadows = new WeakMap<object, Set<PropertyKey>>();

const inheritedAt = ({ holder, key }: Place): PropertyDescriptor | undefined =>
  lookUp(Object.getPrototypeOf(holder), key)?.descriptor;

export const isPatch = (fn: Fn | undefined): boolean => !!wrapperOf(fn)?.patches;

export function nameOf(holder: Bag | undefined): string {
  const name = isFunction(holder) ? holder.name : holder?.constructor?.name;
  return typeof name === 'string' && name !== 'Object' ? name : '';
}

export const placeLabel = (holder: Bag | undefined, key: PropertyKey): string =>
  nameOf(holder) ? labelOf(nameOf(holder), key) : String(key);

/** The methods and accessor halves that `holder` has or inherits, each as a place on `holder` itself. */
export function placesOf(holder: Bag): Place[] {
  const keys = new Set(chainOf(holder).flatMap(Reflect.ownKeys));
  keys.delete('constructor');
  const places: Place[] = [];
  for (const key of keys) {
    const descriptor = lookUp(holder, key)?.descriptor;
    for (const part of ['value', 'get', 'set'] as const) {
      const fn: unknown = descriptor?.[part];
      if (isFunction(fn) && !isSurelyClass(fn)) places.push({ holder, key, part });
    }
  }
  return places;
}

/** Removes the wrappers that have been undone. With the last wrapper, the property that patching added goes too. */
function prune(place: Place): void {
  const { holder, key, part } = place;
  const alive = (fn: Fn | undefined): Fn | undefined => {
    const layer = layers.get(fn);
    if (!layer || layer.place.holder !== holder || layer.place.key !== key) return fn;
    layer.below = alive(layer.below);
    return layer.isLive ? fn : layer.below;
  };
  const own = Object.getOwnPropertyDescriptor(holder, key);
  if (!isFunction(own?.[part])) return;
  const inherited = inheritedAt(place);
  const top = alive(own[part]);
  const other = part === 'get' ? 'set' : 'get';
  if (!top && !layers.get(own[other])) {
    if (Reflect.deleteProperty(holder, key)) shadows.get(holder)?.delete(key);
  } else Reflect.defineProperty(holder, key, { [part]: top ?? inherited?.[part] });
}

export function patch(place: Place, makeWrapper: (layer: Layer) => Fn): Undo {
  const { holder, key, part } = place;
  const own = Object.getOwnPropertyDescriptor(holder, key);
  const inherited = inheritedAt(place);
  const isInherited = !own || (shadows.get(holder)?.has(key) && own[part] === inherited?.[part]);
  const layer = new Layer(place, isInherited ? undefined : own[part]);
  const wrapper = mimic(makeWrapper(layer), layer.next());
  const added = own ? undefined : { ...inherited, enumerable: false, configurable: true };
  if (!Reflect.defineProperty(holder, key, { ...added, [part]: wrapper })) throw cannotPatch(placeLabel(holder, key));
  if (!own) shadows.set(holder, (shadows.get(holder) ?? new Set<PropertyKey>()).add(key));
  layers.set(wrapper, layer);
  noteWrapper(wrapper, { next: () => layer.next(), patches: () => (layer.below ? 'own' : 'inherited') });
  return undoOf(() => {
    layer.isLive = false;
    prune(place);
  });
}

/** Makes every change or, if one throws, none. */
export function allOrNothing(changes: (() => Undo)[]): Undo {
  const done: (() => void)[] = [];
  try {
    for (const change of changes) done.push(change().undo);
  } catch (error) {
    undoOf(...done).undo();
    throw error;
  }
  return undoOf(...done);
}
