// The methods of the view of a drafted array, Map or Set. immer's drafts of Maps and Sets have only the older methods,
// and inherit native ones that would look into an empty collection.
import { isDraft, original } from 'immer';
import { natureOf } from '../copying/classify.ts';
import { SET_COMBINERS, SET_COMPARERS } from '../language/collections.ts';
import { type Bag, type Fn, isObject, type Untyped } from '../language/values.ts';

/** How values pass between immer and a recipe. */
export interface Crossing {
  toRecipe(value: unknown): Untyped;
  toImmer(value: unknown): unknown;
}

/** A draft stands for its original wherever a collection asks which object it is. */
const identityOf = (value: Untyped): unknown => (isObject(value) && isDraft(value) ? original(value) : value);

/** An object that the recipe took from `self`, or was given, is found although the array shows a draft in its place. */
export function arrayMethods(draft: unknown[]): Bag {
  const searching = (name: string) => [
    name,
    (item: unknown, ...from: number[]) => {
      const items: Bag = isObject(item) ? Array.from(draft, identityOf) : draft;
      return items[name](identityOf(item), ...from);
    },
  ];
  return Object.fromEntries(['includes', 'indexOf', 'lastIndexOf'].map(searching));
}

/** The methods that loop. `pairs` gives the keys and values as the recipe sees them. */
function loopingMethods(pairs: () => Generator<[unknown, unknown]>): Bag {
  return {
    entries: pairs,
    *values() {
      for (const [, value] of pairs()) yield value;
    },
    forEach(callback: Fn, thisArg: unknown) {
      for (const [key, value] of pairs()) callback.call(thisArg, value, key, this);
    },
  };
}

export function mapMethods(draft: Map<unknown, unknown>, crossing: Crossing): Bag {
  const keyFor = (key: unknown): unknown => (draft.has(identityOf(key)) ? identityOf(key) : key);
  const get = (key: unknown): unknown => crossing.toRecipe(draft.get(keyFor(key)));
  function* pairs(): Generator<[unknown, unknown]> {
    for (const key of draft.keys()) yield [key, get(key)];
  }
  const getOrInsertComputed = (key: unknown, compute: Fn): unknown => {
    if (!draft.has(keyFor(key))) draft.set(key, crossing.toImmer(compute(key)));
    return get(key);
  };
  return {
    ...loopingMethods(pairs),
    [Symbol.iterator]: pairs,
    get,
    has: (key: unknown) => draft.has(keyFor(key)),
    delete: (key: unknown) => draft.delete(keyFor(key)),
    set(key: unknown, value: unknown) {
      draft.set(keyFor(key), crossing.toImmer(value));
      return this;
    },
    getOrInsert: (key: unknown, value: unknown) => getOrInsertComputed(key, () => value),
    getOrInsertComputed,
  };
}

/** From the identity of each member to the member. */
const byIdentity = (members: Iterable<unknown>): Map<unknown, unknown> =>
  new Map([...members].map((member) => [identityOf(member), member]));

/** Runs the native method `name` on plain Sets of the members' identities. */
function combine(name: string, members: Iterable<unknown>, other: Untyped): unknown {
  const own = byIdentity(members);
  // Any other set-like object is asked as the language would ask it, since it may be endless.
  const isListable = isObject(other) && ['Map', 'Set'].includes(natureOf(other).type as string);
  const others = isListable ? byIdentity(other.keys()) : undefined;
  const result = (new Set(own.keys()) as Bag)[name](others ?? other);
  if (typeof result === 'boolean') return result;
  return new Set([...result].map((identity) => own.get(identity) ?? others?.get(identity) ?? identity));
}

export function setMethods(draft: Set<unknown>, crossing: Crossing): Bag {
  function* pairs(): Generator<[unknown, unknown]> {
    for (const member of draft) yield [crossing.toRecipe(member), crossing.toRecipe(member)];
  }
  const looping = loopingMethods(pairs);
  const memberFor = (value: unknown): unknown =>
    draft.has(identityOf(value)) ? identityOf(value) : crossing.toImmer(value);
  const combining = [...SET_COMBINERS, ...SET_COMPARERS].map((name) => [
    name,
    (other: unknown) => combine(name, looping.values(), other),
  ]);
  return {
    ...looping,
    ...Object.fromEntries(combining),
    [Symbol.iterator]: looping.values,
    keys: looping.values,
    has: (value: unknown) => draft.has(memberFor(value)),
    delete: (value: unknown) => draft.delete(memberFor(value)),
    add(value: unknown) {
      draft.add(memberFor(value));
      return this;
    },
  };
}
