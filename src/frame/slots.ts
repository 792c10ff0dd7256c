// Lists an object's slots: its properties and entries, each with the expression that reads it, for `only` to compare.

import { entriesOf, type Kind } from '../copying/shallow.ts';
import { isReference } from '../language/values.ts';

/** A place in an object that holds a value. */
export interface WatchedSlot {
  readonly value: unknown;
  /** The expression that reads this slot, given the expression for the object. */
  pathFrom(holder: string): string;
  /** What that expression gives if the slot is missing, such as `false` for `set.has(1)`. */
  readonly otherwise?: unknown;
  /** Its value is compared by identity alone. */
  readonly isShared?: boolean;
}

export type Slots = Map<unknown, WatchedSlot>;

const literalOf = (key: unknown): string =>
  typeof key === 'string'
    ? `'${JSON.stringify(key).slice(1, -1)}'`
    : `${String(key)}${typeof key === 'bigint' ? 'n' : ''}`;

function stepTo(key: PropertyKey): string {
  if (typeof key === 'string' && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(key)) return `.${key}`;
  return `[${/^\d+$/.test(String(key)) ? String(key) : literalOf(key)}]`;
}

export const propertySlot = (key: PropertyKey, value: unknown, isShared?: boolean): WatchedSlot => ({
  value,
  isShared,
  pathFrom: (holder) => holder + stepTo(key),
});

/** No getter runs: an accessor counts as its function. */
export const propertySlots = (holder: object): Slots =>
  new Map(
    Reflect.ownKeys(holder).map((key) => {
      const { value, get = value } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      return [key, propertySlot(key, get)];
    }),
  );

/**
 * The slots of a Map or a Set. A key that is an object cannot be written as a literal, so its path uses its position.
 */
function entrySlots(collection: object, type: 'Map' | 'Set'): Slots {
  const slots: Slots = new Map();
  entriesOf(collection, type).forEach(([key, value], index) => {
    const nth = (list: string) => (holder: string) => `[...${holder}${list}][${index}]`;
    if (isReference(key)) slots.set(key, { value, pathFrom: nth(type === 'Map' ? '.values()' : '') });
    else if (type === 'Map') slots.set(key, { value, pathFrom: (holder) => `${holder}.get(${literalOf(key)})` });
    else slots.set(key, { value: true, otherwise: false, pathFrom: (holder) => `${holder}.has(${literalOf(key)})` });
  });
  return slots;
}

export const keySlots = (map: object): WatchedSlot[] =>
  entriesOf(map, 'Map').map(([value], index) => ({ value, pathFrom: (holder) => `[...${holder}.keys()][${index}]` }));

/** The groups of slots of an object or of its shallow copy. A contract object has no `type`. */
export function slotsOf(holder: object, { type }: Kind): Slots[] {
  return type === 'Map' || type === 'Set' ? [entrySlots(holder, type), propertySlots(holder)] : [propertySlots(holder)];
}
