// How `old` sees the two kinds of `self`: the inside of a contract object, and an ordinary object.

import { hasKey } from '../copying/built-ins.ts';
import { natureOf } from '../copying/classify.ts';
import { kindOfData } from '../copying/copier.ts';
import type { Past } from '../copying/past.ts';
import type { Replace } from '../copying/shallow.ts';
import { attributesFor } from '../dsl/conditions.ts';
import type { Declaration } from '../dsl/definition.ts';
import { membersOf } from '../hierarchy/flatten.ts';
import { lookUp } from '../language/look-up.ts';
import { type Bag, chainOf, type Fn, isFunction, isObject } from '../language/values.ts';
import { isDestroyed, type Link, type Side } from '../objects/runtime.ts';
import { linkOf } from '../objects/storage.ts';
import { relinkAttributes, twinOf } from '../objects/twins.ts';
import { read } from '../reading/reading.ts';

export interface StateModel {
  /** Whether conditions get `self` as their first parameter, and not as `this`. */
  readonly takesSelf: boolean;
  hasMember(key: PropertyKey): boolean;
  /**
   * Whether a method or getter of the class calls `old`. A condition may then use `old` without its text showing it.
   */
  hasHelpers(): boolean;
  isMethod(self: Bag, key: PropertyKey): boolean;
  isOpaque(key: PropertyKey): boolean;
  /** Whether the attribute `key` is never copied, being opaque or immutable, so that `old` gives the live value. */
  isShared(self: Bag, key: PropertyKey): boolean;
  /**
   * The attributes that `only` covers in the clauses of `member`. Undefined for an ordinary object: its fields count.
   */
  attributesOf(member: Declaration): readonly PropertyKey[] | undefined;
  canCopy(self: unknown): boolean;
  /**
   * Copies all of `self` before the call. The result, called afterwards, gives the object as it was. Undefined if
   * `self` cannot be copied.
   */
  copy(self: Bag, past: Past): (() => Bag) | undefined;
}

function copyChildren(copy: Bag, relink: (copy: Bag, replace: Replace) => void, past: Past): () => Bag {
  relink(copy, (child) => {
    past.add(child);
    return child;
  });
  return () => {
    relink(copy, (child) => past.recall(child));
    return copy;
  };
}

/** Cheap however large `value` is. */
export function canCopy(value: unknown): boolean {
  const link = linkOf(value);
  if (link) return !link.stage.side.isStatic && !isDestroyed(link);
  try {
    hasKey(value, undefined);
  } catch {
    return false; // a Proxy of a Map or a Set, as Vue's reactive() makes
  }
  return isObject(value) && natureOf(value).type !== undefined;
}

const usesOld = (fn: Fn | undefined): boolean => !!fn && read(fn).usesOld;

export function insideModel(side: Side): StateModel {
  const { owner, attributes, isStatic } = side;
  const memberAt = (key: PropertyKey) => owner.flat.members.get(key)?.[0];
  const copyInside = (link: Link, past: Past): (() => Bag) => copyChildren(twinOf(link).self, relinkAttributes, past);
  return {
    takesSelf: true,
    hasMember: (key) => owner.flat.members.has(key),
    hasHelpers: () => side.memo('hasHelpers', () => membersOf(owner.flat).some(({ source }) => usesOld(source.body))),
    attributesOf(member) {
      const declarer = [...owner.flat.lineage].find(({ definition }) => definition === member.owner);
      // A protocol is not in the lineage and has no attributes, so its clauses cover all those of the class.
      return attributesFor(member, (declarer ?? owner.flat).members);
    },
    isMethod: (_, key) => memberAt(key)?.kind === 'method',
    isOpaque: (key) => !!memberAt(key)?.opaque,
    canCopy: () => true,
    isShared(self, key) {
      const holders = memberAt(key)?.static ? owner.link.stage.side.attributes : attributes;
      return !!holders.find(({ name }) => name === key)?.isShared(self);
    },
    copy(self, past) {
      const restore = copyInside(linkOf(self) as Link, past);
      const statics = owner.link.stage.side;
      if (isStatic || statics.attributes.length === 0) return restore;
      const restoreStatics = copyInside(owner.link, past);
      return () => Object.defineProperties(restore(), statics.viewsOf(restoreStatics()));
    },
  };
}

const hasOwnHelpers = (holder: Bag): boolean =>
  Object.entries(Object.getOwnPropertyDescriptors(holder)).some(
    ([key, { value, get }]) => key !== 'constructor' && usesOld(isFunction(value) ? value : get),
  );

const ordinaryModels = new WeakMap<object, StateModel>();

/** `holder` is the prototype of the objects, or their class for static members. A function has none. */
export function ordinaryModel(holder?: Bag): StateModel {
  if (!holder) return newOrdinaryModel(holder);
  const model = ordinaryModels.get(holder) ?? newOrdinaryModel(holder);
  ordinaryModels.set(holder, model);
  return model;
}

function newOrdinaryModel(holder: Bag | undefined): StateModel {
  const takesSelf = holder !== undefined;
  let hasHelpers: boolean | undefined;
  return {
    takesSelf,
    // Fields cannot be known before there is an object. A function's `this` is seldom its state.
    hasMember: () => takesSelf,
    hasHelpers: () => (hasHelpers ??= chainOf(holder ?? null).some(hasOwnHelpers)),
    // A function in a field is a value, not a method. On a class, static fields are enumerable and methods are not.
    isMethod(self, key) {
      const isField = isFunction(self) ? lookUp(self, key)?.descriptor?.enumerable : Object.hasOwn(self, key);
      return !isField && key !== 'constructor' && isFunction(lookUp(self, key)?.descriptor?.value);
    },
    isOpaque: () => false,
    isShared: () => false,
    attributesOf: () => undefined,
    canCopy: (self) => !linkOf(self) && canCopy(self),
    copy(self, past) {
      const kind = isFunction(self) || linkOf(self) ? undefined : kindOfData(self);
      const copy = kind?.shallow(self, (part) => structuredClone(part));
      return kind && copyChildren(copy as Bag, kind.relink, past);
    },
  };
}
