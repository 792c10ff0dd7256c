// `only`: whether a call changed anything but the attributes that are listed.

import { natureOf } from '../copying/classify.ts';
import { mayHaveStaticPrivateState } from '../copying/private-statics.ts';
import { hiddenState, unknownField } from '../errors/usage.ts';
import { type Bag, chainOf, isFunction } from '../language/values.ts';
import type { Link } from '../objects/runtime.ts';
import { SavedState } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { type Change, firstChange } from './changes.ts';
import { propertySlot, propertySlots, type Slots } from './slots.ts';

export type { Change };

function attributeSlots({ stage: { side }, self }: Link, names: readonly PropertyKey[]): Slots {
  const statics = side.owner.link.stage.side;
  const attributes = side === statics ? side.attributes : [...side.attributes, ...statics.attributes];
  return new Map(
    attributes
      .filter(({ name }) => names.includes(name))
      .map((attribute) => [
        attribute.name,
        propertySlot(attribute.name, self[attribute.name], attribute.isShared(self)),
      ]),
  );
}

/** A class's fields are its enumerable properties and its ancestors', which `this.count++` reads and then shadows. */
function fieldSlots(self: Bag): Slots {
  if (!isFunction(self)) return propertySlots(self);
  const ownFields = (Class: Bag) =>
    [...propertySlots(Class)].filter(([key]) => Object.prototype.propertyIsEnumerable.call(Class, key as PropertyKey));
  return new Map(chainOf(self).reverse().flatMap(ownFields));
}

function hasOnlyFields(self: Bag): boolean {
  if (linkOf(self)) return false;
  if (isFunction(self)) return !chainOf(self).some(mayHaveStaticPrivateState);
  // MobX moves the fields behind accessors, into a record whose bookkeeping changes at every read.
  if (Object.getOwnPropertySymbols(self).some(({ description }) => description === 'mobx administration')) return false;
  const { type } = natureOf(self);
  return type === 'Object' || type === 'Array' || type === 'Error';
}

function watch(before: Slots, bounds: unknown[]): (after: Slots) => Change | undefined {
  const saved = new SavedState(bounds);
  for (const { value, isShared } of before.values()) if (!isShared) saved.add(value);
  return (after) => firstChange(before, after, saved);
}

function watchFields(self: Bag, names: readonly PropertyKey[], at: string): () => Change | undefined {
  if (!hasOnlyFields(self)) throw hiddenState(at, 'compared by only()');
  const before = fieldSlots(self);
  const absent = names.filter((name) => !before.delete(name));
  const compare = watch(before, [self]);
  return () => {
    const after = fieldSlots(self);
    // Only now, as the call may be the one that first assigns the field.
    const unknown = absent.find((name) => !after.has(name));
    if (unknown !== undefined) throw unknownField(at, unknown);
    for (const name of names) after.delete(name);
    return compare(after);
  };
}

/**
 * Call it before the body; what it returns gives the first change outside `names`. `attributes` are those of the
 * class that declares the clause. An ordinary object has none, and its own fields are watched.
 */
export function watchFrame(
  self: object,
  names: readonly PropertyKey[],
  attributes: readonly PropertyKey[] | undefined,
  at: string,
): () => Change | undefined {
  if (!attributes) return watchFields(self, names, at);
  const link = linkOf(self) as Link;
  const unlisted = attributes.filter((name) => !names.includes(name));
  const compare = watch(attributeSlots(link, unlisted), [self, link.handle, link.stage.side.owner.link.self]);
  return () => compare(attributeSlots(link, unlisted));
}
