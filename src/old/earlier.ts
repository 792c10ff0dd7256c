// The copies that are made before a call, and where they may be inexact: an object with hidden state is not copied, and
// the copy of a Set or a Map holds the live members or keys.
import type { Interest } from '../analysis/old-syntax.ts';
import { natureOf } from '../copying/classify.ts';
import { writesHiddenState } from '../copying/hidden-writes.ts';
import { Past } from '../copying/past.ts';
import { entriesOf, type Kind, propertyKeysOf } from '../copying/shallow.ts';
import { sameProperties } from '../copying/unchanged.ts';
import { type Bag, isObject, ownValue } from '../language/values.ts';
import { SavedState, sameAttributes } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { Twins } from '../objects/twins.ts';
import { canCopy } from './model.ts';

/**
 * Why a copy may show present state: a `query` reads state outside the copy, the copy holds an object with `hidden`
 * state, or it holds a Set `member` or Map key that the call changed.
 */
export type Doubt = 'query' | 'hidden' | 'member';

/** The parts of a value that some code may get to. */
export interface Reach {
  /** Whether it reads a property of this name. */
  readonly reads: (key: string) => boolean;
  readonly entersCollections: boolean;
}

/** Whether `value` cannot be copied and may change. False for an immutable object, such as a sum of money. */
export function changesUnseen(value: Bag): boolean {
  if (canCopy(value) || linkOf(value)) return false;
  try {
    // An object of a known `type` that still cannot be copied is a Proxy of a Map or a Set.
    if (natureOf(value).type || writesHiddenState(value)) return true;
    return Object.keys(value).length > 0 && !Object.isFrozen(value);
  } catch {
    return false; // A revoked Proxy answers no question.
  }
}

/** Whether `value` is, or holds, an object that cannot be copied, even one that shows no sign of changing. */
export function holdsUncopied(value: unknown): boolean {
  const walk = new SavedState();
  walk.add(value);
  return walk.passedOver().some((each) => !linkOf(each));
}

/** The values of the attributes or the data properties of `holder` that `reach` gets to. */
function fieldsOf(holder: Bag, { reads, entersCollections }: Reach): unknown[] {
  if (Array.isArray(holder)) return entersCollections ? Object.values(holder) : [];
  const link = linkOf(holder);
  const isRead = (key: PropertyKey): boolean => typeof key === 'string' && reads(key);
  if (!link) return propertyKeysOf(holder).flatMap((key) => (isRead(key) ? [ownValue(holder, key)] : []));
  const { self, stage } = link;
  return stage.side.attributes.flatMap((each) => (isRead(each.name) && !each.isShared(self) ? [self[each.name]] : []));
}

export class EarlierState extends Past {
  /** The Set members and Map keys that are remembered, and how many of the copies have been searched for them. */
  readonly #members: object[] = [];
  #searched = 0;
  #fallsShort: boolean | undefined;

  constructor() {
    const twins = new Twins();
    Object.assign(twins.inside, { same: sameAttributes });
    Object.assign(twins.handle, { same: sameProperties });
    super((value) => twins.kindOf(value));
  }

  /** Also copies the members and keys of the Sets and Maps copied so far, to tell afterwards whether they changed. */
  addMembers(): void {
    for (; this.#searched < this.copies.length; this.#searched++) {
      const { type } = this.kinds[this.#searched] as Kind;
      if (type !== 'Map' && type !== 'Set') continue;
      for (const [key] of entriesOf(this.copies[this.#searched] as Bag, type)) {
        if (!isObject(key)) continue;
        this.#members.push(key);
        this.add(key);
      }
    }
  }

  #hasChanged(value: unknown): boolean {
    return isObject(value) && this.recall(value) !== value;
  }

  /** After the call: why some part of `copy` within `reach` may show its present state. Undefined if none does. */
  doubtIn(copy: unknown, reach: Reach): Doubt | undefined {
    this.#fallsShort ??= this.#members.some((each) => this.#hasChanged(each)) || this.passedOver().some(changesUnseen);
    if (!this.#fallsShort) return undefined;
    const found = new Set([copy]);
    for (const value of found) {
      if (!isObject(value)) continue;
      if (changesUnseen(value)) return 'hidden';
      if (!canCopy(value)) continue;
      for (const field of fieldsOf(value, reach)) found.add(field);
      const { type } = natureOf(value);
      if (!reach.entersCollections || (type !== 'Map' && type !== 'Set')) continue;
      for (const [key, item] of entriesOf(value, type)) {
        if (this.#hasChanged(key)) return 'member';
        found.add(key).add(item);
      }
    }
    return undefined;
  }

  /**
   * `value` as it was. A Set normally keeps its live members, so that they compare equal. If the condition only reads
   * their contents, it gets a Set of the members as they were, whose `has` still finds the live ones.
   */
  recallFor(value: Bag, interest: Interest): Bag {
    const copy = this.recall(value);
    if (interest === 'identity' || interest === 'any' || natureOf(copy).isInstance || natureOf(copy).type !== 'Set') {
      return copy;
    }
    const members = canCopy(copy) ? [...(copy as Set<unknown>)] : [];
    if (!members.some((each) => this.#hasChanged(each))) return copy;
    const asTheyWere = new Set(members.map((each) => this.recall(each)));
    const has = (member: unknown): boolean => copy.has(member) || Set.prototype.has.call(asTheyWere, member);
    return Object.defineProperty(asTheyWere, 'has', { value: has });
  }
}
