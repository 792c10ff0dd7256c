// How `old` sees the two kinds of `self`: the inside of a contract object, and an ordinary object.

import { type Bag, isFunction } from '../../common/functions.ts';
import { descriptorOf } from '../../common/patch.ts';
import { kindOfData } from '../../copying/copier.ts';
import { Past } from '../../copying/past.ts';
import type { Replace } from '../../copying/shallow.ts';
import { sameProperties } from '../../copying/unchanged.ts';
import { type FlatMember, membersOf } from '../../hierarchy/flatten.ts';
import type { Side } from '../../objects/side.ts';
import { isDestroyed, type Link, linkOf } from '../../objects/storage.ts';
import { relinkAttributes, Twins, twinOf } from '../../objects/twins.ts';
import { read } from '../../reading/reading.ts';

export interface StateModel {
  /** Whether conditions get `self` as their first parameter, and not as `this`. */
  readonly takesSelf: boolean;
  hasMember(key: PropertyKey): boolean;
  /** Whether some body uses `old`, and so is a helper of conditions that their text does not give away. */
  hasHelpers(): boolean;
  isMethod(self: Bag, key: PropertyKey): boolean;
  isOpaque(key: PropertyKey): boolean;
  /** Whether `old` gives the very value. */
  isShared(self: Bag, key: PropertyKey): boolean;
  /** Takes the whole state, and gives what later makes an object of it. Nothing, if it cannot be copied. */
  capture(self: Bag, past: Past): (() => Bag) | undefined;
}

export function newPast(): Past {
  const twins = new Twins();
  const sameAttributes = (self: Bag, copy: Bag): boolean => {
    const link = linkOf(self) as Link;
    return !isDestroyed(link) && link.stage.side.attributes.every(({ name }) => Object.is(self[name], copy[name]));
  };
  Object.assign(twins.inside, { same: sameAttributes });
  Object.assign(twins.handle, { same: sameProperties });
  return new Past((value) => twins.kindOf(value));
}

function captureChildren(copy: Bag, relink: (copy: Bag, replace: Replace) => void, past: Past): () => Bag {
  relink(copy, (child) => {
    past.add(child);
    return child;
  });
  return () => {
    relink(copy, (child) => past.recall(child));
    return copy;
  };
}

const usesOld = ({ source: { body } }: FlatMember): boolean => !!body && read(body).usesOld;

export function insideModel(side: Side): StateModel {
  const { owner, attributes, isStatic } = side;
  const memberAt = (key: PropertyKey) => owner.flat.members.get(key)?.[0];
  const captureInside = (link: Link, past: Past): (() => Bag) =>
    captureChildren(twinOf(link).self, relinkAttributes, past);
  return {
    takesSelf: true,
    hasMember: (key) => owner.flat.members.has(key),
    hasHelpers: () => side.memo('hasHelpers', () => membersOf(owner.flat).some(usesOld)),
    isMethod: (_, key) => memberAt(key)?.kind === 'method',
    isOpaque: (key) => !!memberAt(key)?.opaque,
    isShared(self, key) {
      const holders = memberAt(key)?.static ? owner.link.stage.side.attributes : attributes;
      return !!holders.find(({ name }) => name === key)?.isShared(self);
    },
    capture(self, past) {
      const develop = captureInside(linkOf(self) as Link, past);
      const statics = owner.link.stage.side;
      if (isStatic || statics.attributes.length === 0) return develop;
      const developStatics = captureInside(owner.link, past);
      return () => Object.defineProperties(develop(), statics.viewsOf(developStatics()));
    },
  };
}

export function ordinaryModel(takesSelf: boolean): StateModel {
  return {
    takesSelf,
    // Fields cannot be known before there is an object. A function's `this` is seldom its state.
    hasMember: () => takesSelf,
    hasHelpers: () => false,
    isMethod: (self, key) => isFunction(descriptorOf(self, key)?.value) && key !== 'constructor',
    isOpaque: () => false,
    isShared: () => false,
    capture(self, past) {
      const kind = isFunction(self) || linkOf(self) ? undefined : kindOfData(self);
      return (
        kind &&
        captureChildren(
          kind.shallow(self, (part) => structuredClone(part)),
          kind.relink,
          past,
        )
      );
    },
  };
}
