// Implements `only`: finds whether a call changed anything but the attributes that are listed.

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

/**
 * Gives the first change, or a `UsageError` if `only` lists a field that the object lacks. It compares when first
 * called, and gives the same answer from then on.
 */
export type FindChange = () => Change | UsageError | undefined;

export interface FrameSpec {
  /** What `only` lists. */
  readonly names: readonly PropertyKey[];
  /**
   * The attributes of the class that declares the clause. Undefined for an ordinary object, whose fields are watched.
   */
  readonly attributes: readonly PropertyKey[] | undefined;
  /** The member, for messages. */
  readonly at: string;
  /** Where the clause was written. */
  readonly origin: Origin | undefined;
  /** Called for each watched attribute or field that holds an object whose changes cannot be seen. */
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

/**
 * The slots of an ordinary object or class. A class's inherited static fields count too, as `this.count++` reads the
 * parent's field and then shadows it.
 */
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
    // A listed name is checked only after the call, which may be the first to assign that field.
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

/**
 * Saves the state that `only` watches. Call this right before the body, and its result right after, so that a cache
 * that another clause fills does not count as a change.
 */
export function watchFrame(self: object, frame: FrameSpec): FindChange {
  const look = frame.attributes ? watchAttributes(self, frame) : watchFields(self, frame);
  let found: [ReturnType<FindChange>] | undefined;
  return () => {
    found ??= [look()];
    return found[0];
  };
}
