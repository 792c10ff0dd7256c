// Finds what has changed since a state was saved, and the path that leads to it.

import { natureOf } from '../copying/classify.ts';
import { Copier } from '../copying/copier.ts';
import type { Kind } from '../copying/shallow.ts';
import type { Bag } from '../language/values.ts';
import { isDestroyed } from '../objects/runtime.ts';
import type { SavedState } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { keySlots, type Slots, slotsOf, type WatchedSlot } from './slots.ts';

export interface Change {
  /** An expression that starts from `self`. */
  readonly path: string;
  readonly before: unknown;
  readonly after: unknown;
  /** A null or undefined field of a class instance inside `self` has been filled, as a lazy cache would be. */
  readonly mayBeCache?: boolean;
  /** The same, for an attribute or a field of `self` itself. */
  readonly mayBeOwnCache?: boolean;
}

const LONGEST_PATH = 120;

/** The object at `place` as it was, one level deep. */
function savedAt({ kinds, copies }: SavedState, place: number): Bag {
  const copy = copies[place] as Bag;
  return kinds[place]?.type ? copy : copy.fields;
}

/** The slots of the saved object at `place` through which other saved objects may be reached. */
function exitsOf(saved: SavedState, place: number): WatchedSlot[] {
  const kind = saved.kinds[place] as Kind;
  const holder = savedAt(saved, place);
  const original = saved.originals[place] as Bag;
  if (kind.type === 'View') return [];
  const slots = slotsOf(holder, kind).flatMap((group) => [...group.values()]);
  const link = linkOf(original);
  if (link) return [...slots, { value: link.self, pathFrom: (handle) => handle }];
  return kind.type === 'Map' ? slots.concat(keySlots(holder)) : slots;
}

/** How an object was reached from `self`. */
interface Route {
  readonly path: string;
  /** The object is a class instance (not a contract object), or is held by one. */
  readonly isInInstance: boolean;
}

/** The changed object that is fewest steps from `self`, and the route that led to it before the call. */
function nearestChanged(roots: Slots, saved: SavedState): [place: number, route: Route] | undefined {
  const routes = new Map<number, Route>();
  const reach = (slots: Iterable<WatchedSlot>, holder: Route): void => {
    for (const slot of slots) {
      const place = saved.placeOf(slot.value);
      if (place < 0 || slot.isShared || routes.has(place)) continue;
      const isInstance = !!saved.kinds[place]?.type && natureOf(slot.value as object).isInstance;
      const isInInstance = holder.isInInstance || isInstance;
      routes.set(place, { path: shortened(slot.pathFrom(holder.path)), isInInstance });
    }
  };
  reach(roots.values(), { path: 'self', isInInstance: false });
  for (const [place, route] of routes) {
    if (saved.hasChanged(place)) return [place, route];
    reach(exitsOf(saved, place), route);
  }
  return undefined;
}

const shortened = (path: string): string =>
  path.length > LONGEST_PATH ? `${path.slice(0, 40)} ... ${path.slice(45 - LONGEST_PATH)}` : path;

/** A deep copy of `value` as it was saved. Contract objects in it stay themselves. */
function asItWas(value: unknown, saved: SavedState): unknown {
  return new Copier((part) => {
    const place = saved.placeOf(part);
    const kind = saved.kinds[place];
    return kind?.type && { ...kind, shallow: (_, copyOf) => kind.shallow(saved.copies[place] as Bag, copyOf) };
  }).copy(value);
}

function changedSlot(before: Slots, after: Slots, holder: string): Change | undefined {
  for (const [key, slot] of [...before, ...after]) {
    const [then, now] = [before, after].map((slots) => (slots.has(key) ? slots.get(key)?.value : slot.otherwise));
    if (!Object.is(then, now) || before.has(key) !== after.has(key))
      return { path: slot.pathFrom(holder), before: then, after: now };
  }
  return undefined;
}

function changeAt(saved: SavedState, place: number, path: string): Change {
  const kind = saved.kinds[place] as Kind;
  const original = saved.originals[place] as Bag;
  const link = linkOf(original);
  if (link && isDestroyed(link)) return { path, before: 'alive', after: 'destroyed' };
  // The fallback where no slot differs: for a Date, or where only the order of the keys changed.
  const whole = { path, before: original, after: original };
  try {
    const attributes = link?.self === original && link.stage.side.attributes;
    const present = attributes ? Object.fromEntries(attributes.map(({ name }) => [name, original[name]])) : original;
    const after = slotsOf(present, kind);
    const changes = slotsOf(savedAt(saved, place), kind).map((group, index) =>
      changedSlot(group, after[index] as Slots, path),
    );
    return changes.find(Boolean) ?? whole;
  } catch {
    return whole; // a Proxy that has been revoked since it was saved
  }
}

const wasEmpty = ({ before }: Change): boolean => before === undefined || before === null;

function deepChange(roots: Slots, saved: SavedState): Change | undefined {
  const first = saved.originals.findIndex((_, place) => saved.hasChanged(place));
  if (first < 0) return undefined;
  // There is a change, even if no path to it is found: the path serves only the report.
  const [place, route] = nearestChanged(roots, saved) ?? [first, { path: 'self ...', isInInstance: false }];
  const change = changeAt(saved, place, route.path);
  return { ...change, mayBeCache: route.isInInstance && wasEmpty(change) && saved.kinds[place]?.type === 'Object' };
}

/**
 * The first change, if any. `before` and `after` are the slots of `self`; `saved` has copies of all that `before` held.
 */
export function firstChange(before: Slots, after: Slots, saved: SavedState): Change | undefined {
  const own = changedSlot(before, after, 'self');
  const change = own ? { ...own, mayBeOwnCache: wasEmpty(own) } : deepChange(before, saved);
  return change && { ...change, before: asItWas(change.before, saved) };
}
