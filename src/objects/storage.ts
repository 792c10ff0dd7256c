// How a handle and its inside find each other. Nothing here is exported from an entry.
import '../errors/loaded-twice.ts';
import { type Bag, isObject, isReference } from '../language/values.ts';
import { Stamp } from '../wrapping/stamps.ts';
import type { Link, Side, Storage } from './runtime.ts';

/** Shows the inside on the handle in a debugger. No code reads the field, so none gains a way in. */
class Shown extends Stamp {
  // biome-ignore lint/correctness/noUnusedPrivateClassMembers: it is there for debuggers alone
  #state: Bag;

  constructor({ handle, self }: Link) {
    super(handle);
    this.#state = self;
  }
}

const links = new WeakMap<object, Link>();

export const weakStorage: Storage = {
  attach: (link) => void links.set(new Shown(link), link),
  find: (handle) => links.get(handle as object),
};

class Slot extends Shown {
  #link: Link | undefined;

  static attach(link: Link): void {
    new Slot(link).#link = link;
  }

  static find(handle: unknown): Link | undefined {
    return isObject(handle) && #link in handle ? handle.#link : undefined;
  }
}

export const slotStorage: Storage = Slot;

/** Ties a `self` to its link, where the class has no generated code to do that. */
class Inside extends Stamp {
  #link: Link | undefined;

  static attach(link: Link): void {
    new Inside(link.self).#link = link;
  }

  static find(value: unknown): Link | undefined {
    return isObject(value) && #link in value ? value.#link : undefined;
  }
}

/** Lets the inside find `link`, and the handle too if there is a `storage`. */
export function tie(link: Link, storage: Storage | undefined): void {
  Inside.attach(link);
  storage?.attach(link);
}

/** Generated classes have #private links of their own. These find them, once there are any. */
export const ownLinks: { ofInside?: Storage['find']; ofHandle?: Storage['find'] } = {};

export const insideLinkOf = (value: unknown): Link | undefined => Inside.find(value) ?? ownLinks.ofInside?.(value);

/** The link of an object's handle or inside, from either build. */
export const linkOf = (value: unknown): Link | undefined =>
  weakStorage.find(value) ?? Slot.find(value) ?? insideLinkOf(value) ?? ownLinks.ofHandle?.(value);

/** From the prototype of insides to their side. */
export const sidesByPrototype = new WeakMap<object, Side>();

/** The side of an inside. Goes by the prototype, so that it also knows the stand-ins that `old` gives. */
export function sideOfInside(value: unknown): Side | undefined {
  try {
    return isReference(value) ? sidesByPrototype.get(Object.getPrototypeOf(value)) : undefined;
  } catch {
    return undefined; // a revoked Proxy
  }
}

/** The side and the state of a handle, an inside or a stand-in from `old`. */
export function open(value: unknown): { side: Side; self: Bag } | undefined {
  const link = linkOf(value);
  const side = link?.stage.side ?? sideOfInside(value);
  return side && { side, self: link?.self ?? (value as Bag) };
}
