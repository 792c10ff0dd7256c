// `only`: whether a call changed anything but the attributes that are listed.

import { natureOf } from '../copying/classify.ts';
import { writesHiddenState } from '../copying/hidden-writes.ts';
import { mayHaveStaticPrivateState } from '../copying/private-statics.ts';
import type { UsageError } from '../errors/classes.ts';
import { cannotCompare, unknownField } from '../errors/usage.ts';
import { type Bag, chainOf, isFunction } from '../language/values.ts';
import type { Link } from '../objects/runtime.ts';
import { SavedState } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { locationOf, type Origin } from '../wrapping/stack.ts';
import { type Change, firstChange } from './changes.ts';
import { propertySlot, propertySlots, type Slots, type WatchedSlot } from './slots.ts';

export type { Change };

/** Gives the first change, or the cannotCompare that has come to light. It looks when first called, and keeps to that answer. */
export type FindChange = () => Change | UsageError | undefined;

export interface FrameSpec {
  /** What `only` lists. */
  readonly names: readonly PropertyKey[];
  /** Those of the class that declares the clause. An ordinary object has none, and its own fields are watched. */
  readonly attributes: readonly PropertyKey[] | undefined;
  /** The member, for messages. */
  readonly at: string;
  /** Where the clause was written. */
  readonly origin: Origin | undefined;
  /** Is told of a watched attribute that holds an object whose changes cannot be seen. */
  onHiddenState: ((path: string, hidden: object) => void) | undefined;
}

function attributeSlots({ stage: { side }, self }: Link, names: ReadonlySet<PropertyKey>): Slots {
  const statics = side.owner.link.stage.side;
  const attributes = side === statics ? side.attributes : [...side.attributes, ...statics.attributes];
  return new Map(
    attributes
      .filter(({ name }) => names.has(name))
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

function save(slots: Iterable<WatchedSlot>, bounds: unknown[]): SavedState {
  const saved = new SavedState(bounds);
  for (const { value, isShared } of slots) if (!isShared) saved.add(value);
  return saved;
}

function watch(before: Slots, bounds: unknown[], frame: FrameSpec): (after: Slots) => Change | undefined {
  const hiddenIn = (state: SavedState) =>
    state.passedOver().find((value) => !bounds.includes(value) && writesHiddenState(value));
  const saved = save(before.values(), bounds);
  if (frame.onHiddenState && hiddenIn(saved)) {
    for (const slot of before.values()) {
      const hidden = hiddenIn(save([slot], bounds));
      if (hidden) frame.onHiddenState?.(slot.pathFrom('self'), hidden);
    }
  }
  return (after) => firstChange(before, after, saved);
}

function watchFields(self: Bag, frame: FrameSpec): FindChange {
  const { names, at } = frame;
  if (!hasOnlyFields(self)) throw cannotCompare(at, locationOf(frame.origin));
  const before = fieldSlots(self);
  const absent = names.filter((name) => !before.delete(name));
  const compare = watch(before, [self], frame);
  return () => {
    const after = fieldSlots(self);
    // This waits until now, as the call may be the one that first assigns the field.
    const unknown = absent.find((name) => !after.has(name));
    if (unknown !== undefined) return unknownField(at, unknown);
    for (const name of names) after.delete(name);
    return compare(after);
  };
}

function watchAttributes(self: Bag, frame: FrameSpec): FindChange {
  const link = linkOf(self) as Link;
  const unlisted = new Set(frame.attributes);
  for (const name of frame.names) unlisted.delete(name);
  const compare = watch(attributeSlots(link, unlisted), [self, link.handle, link.stage.side.owner.link.self], frame);
  return () => compare(attributeSlots(link, unlisted));
}

/** To be called right before the body, and what it returns right after: other clauses may fill caches. */
export function watchFrame(self: object, frame: FrameSpec): FindChange {
  const look = frame.attributes ? watchAttributes(self, frame) : watchFields(self, frame);
  let found: [ReturnType<FindChange>] | undefined;
  return () => {
    found ??= [look()];
    return found[0];
  };
}
