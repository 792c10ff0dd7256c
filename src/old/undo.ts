// Puts back what a query has changed. One change cannot be undone: if an entry of a Map or a Set is deleted and added
// back, a loop that is under way meets it again. So a query whose text shows that it deletes entries gets a spare
// collection. Where the text does not show it, the user is warned.
import type { Effects } from '../analysis/effects.ts';
import { isPartlyPublic } from '../analysis/public-fields.ts';
import { restoreProperties } from '../copying/restore.ts';
import { copyProperties, entriesOf, type Kind, propertyKeysOf } from '../copying/shallow.ts';
import { isUnchanged } from '../copying/unchanged.ts';
import { type Bag, ownValue } from '../language/values.ts';
import { SavedState } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { EarlierState } from './earlier.ts';

/**
 * An iterator that has passed every entry but is not yet done. Its next step tells whether an entry was added since.
 */
function loopAtEnd(collection: Bag, type: 'Map' | 'Set'): Iterator<unknown> {
  const loop: Iterator<unknown> = (globalThis[type].prototype as Bag).keys.call(collection);
  for (const _ of entriesOf(collection, type)) loop.next();
  return loop;
}

/** Swaps each field or attribute value of `holder` that is a key of `exchanges`. No setter and no clause runs. */
function exchangeIn(holder: Bag, exchanges: ReadonlyMap<unknown, unknown>): void {
  const link = linkOf(holder);
  if (link?.self === holder) {
    for (const attribute of link.stage.side.attributes) {
      const other = exchanges.get(holder[attribute.name]);
      if (other) attribute.write(holder, other);
    }
    return;
  }
  for (const key of propertyKeysOf(holder)) {
    const value = exchanges.get(ownValue(holder, key));
    if (value) Reflect.defineProperty(holder, key, { value });
  }
}

/**
 * Whether to put back the public fields of objects with hidden state. Where a query writes both, as one does that sorts
 * a list and clears `#isDirty`, undoing half would break the object. That is risked only to save data from being lost.
 */
const undoesPublicFields = ({ writesHidden, removesFrom }: Effects): boolean => !writesHidden || removesFrom.size > 0;

class GrowingState extends SavedState {
  /** The objects that the walk has met, those included that it meets while the caller goes through them. */
  met(): Iterable<unknown> {
    return this.places.keys();
  }
}

/** Saves all that a method of `holder` may write and that can be put back, static attributes included. */
export class QueryUndo {
  readonly #saved = new GrowingState();
  /** The objects with hidden state, each with a record of its public fields. */
  readonly #publicFields = new Map<Bag, Bag>();
  readonly #loops = new Map<Bag, Iterator<unknown>>();

  constructor(holder: object, effects: Effects, args: readonly unknown[] = []) {
    const saved = this.#saved;
    for (const root of [holder, linkOf(holder)?.stage.side.owner.link.self, ...args]) saved.add(root);
    if (undoesPublicFields(effects)) this.#savePublicFields();
    for (const [place, { type }] of saved.kinds.entries()) {
      const original = saved.originals[place] as Bag;
      if (type === 'Map' || type === 'Set') this.#loops.set(original, loopAtEnd(original, type));
    }
  }

  /** Saves the public fields of the objects with hidden state that the walk has met, and all that those fields hold. */
  #savePublicFields(): void {
    for (const object of this.#saved.met()) {
      if (this.#saved.placeOf(object) >= 0 || !isPartlyPublic(object)) continue;
      const fields = copyProperties(object as Bag, {});
      this.#publicFields.set(object as Bag, fields);
      for (const key of propertyKeysOf(fields)) this.#saved.add(ownValue(fields, key));
    }
  }

  /** How many objects were saved. */
  get size(): number {
    return this.#saved.copies.length;
  }

  /** Runs `query` with each of `collections` swapped for a shallow copy, a spare, in the fields that hold it. */
  withSpares(collections: Iterable<unknown>, query: () => unknown): unknown {
    const spares = new Map<Bag, Bag>();
    const kindOf = (live: unknown) => this.#saved.kinds[this.#saved.placeOf(live)] as Kind;
    for (const live of collections as Iterable<Bag>) {
      if (this.#loops.has(live)) spares.set(live, kindOf(live).shallow(live, Object));
    }
    if (spares.size === 0) return query();
    for (const holder of [...this.#saved.originals, ...this.#publicFields.keys()]) exchangeIn(holder, spares);
    const result = query();
    // A spare that the query left alone must not get into its result, which may be compared by identity.
    const unused = new Map<unknown, Bag>();
    for (const [live, spare] of spares) if (isUnchanged(kindOf(live), live, spare)) unused.set(spare, live);
    if (unused.size === 0) return result;
    const given = new SavedState();
    given.add(result);
    for (const holder of given.originals) exchangeIn(holder, unused);
    return unused.get(result) ?? result;
  }

  /** Restores the saved state. Gives the Maps and Sets in which a loop that is under way would meet an entry again. */
  putBack(): Bag[] {
    this.#saved.putBack();
    for (const [object, fields] of this.#publicFields) restoreProperties(object, fields);
    return [...this.#loops].flatMap(([collection, loop]) => (loop.next().done ? [] : [collection]));
  }
}

export interface UndoOptions {
  readonly effects: Effects;
  onSaved?(objects: number): void;
  onReordered(collections: Bag[]): void;
}

/** Calls a method, and puts back what it has changed. The result stays as the method gave it. */
export function callAndUndo(holder: Bag, key: PropertyKey, args: readonly unknown[], options: UndoOptions): unknown {
  const undo = new QueryUndo(holder, options.effects, args);
  const asGiven = new EarlierState();
  options.onSaved?.(undo.size);
  let result: unknown;
  try {
    result = undo.withSpares(options.effects.removesFrom, () => holder[key](...args));
    asGiven.add(result);
  } finally {
    const reordered = undo.putBack();
    if (reordered.length > 0) options.onReordered(reordered);
  }
  return asGiven.recall(result);
}
