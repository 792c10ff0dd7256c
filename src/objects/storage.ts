// How a handle and its inside find each other. Nothing here is exported from an entry.
import { type Bag, isObject, isReference } from '../common/functions.ts';
import type { Side, Stage } from './side.ts';

/** A class, not a literal: V8 learns to put a literal that often survives straight into the old generation. */
export class Link {
  readonly handle: Bag;
  readonly self: Bag;
  /** Both the class and the point in the object's life, so that a call checks the two in one comparison. */
  stage: Stage;

  constructor(handle: Bag, self: Bag, stage: Stage) {
    this.handle = handle;
    this.self = self;
    this.stage = stage;
  }
}

export const isDestroyed = ({ stage }: Link): boolean => stage === stage.side.destroyed;

export interface Storage {
  attach(link: Link): void;
  find(handle: unknown): Link | undefined;
}

const links = new WeakMap<object, Link>();

export const weakStorage: Storage = {
  attach: (link) => void links.set(link.handle, link),
  find: (handle) => links.get(handle as object),
};

/** Lets a subclass put its #private fields on an object that already exists. */
export class Stamp {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its whole purpose
    return target;
  }
}

/** The link that is being tied. A field that takes it from here costs one slow store; one that is assigned, two. */
let tying: Link | undefined;

class Slot extends Stamp {
  readonly #link = tying;

  static find(handle: unknown): Link | undefined {
    return isObject(handle) && #link in handle ? handle.#link : undefined;
  }

  /** Quicker where the answer is nearly always yes: one look-up instead of two. */
  static expect(handle: unknown): Link | undefined {
    try {
      return (handle as Slot).#link;
    } catch {
      return undefined;
    }
  }
}

export const slotStorage: Storage = {
  attach: ({ handle }) => void new Slot(handle),
  find: Slot.expect,
};

/** The mark of every `self`. */
export class Inside extends Stamp {
  readonly #link = tying;

  static linkOf(value: unknown): Link | undefined {
    return isObject(value) && #link in value ? value.#link : undefined;
  }
}

/** Lets the inside find `link`, and the handle too if there is a `storage`. */
export function tie(link: Link, storage: Storage | undefined): void {
  tying = link;
  new Inside(link.self);
  storage?.attach(link);
  tying = undefined;
}

/** The link of an object's handle or inside, from either build. */
export const linkOf = (value: unknown): Link | undefined =>
  weakStorage.find(value) ?? Slot.find(value) ?? Inside.linkOf(value);

/** From the prototype of insides to their side. */
export const sidesByPrototype = new WeakMap<object, Side>();

/** The side of an inside. Goes by the prototype, so that it also knows the pictures that `old` gives. */
export function sideOfInside(value: unknown): Side | undefined {
  try {
    return isReference(value) ? sidesByPrototype.get(Object.getPrototypeOf(value)) : undefined;
  } catch {
    return undefined; // a revoked Proxy
  }
}

/** The side and the state of a handle, an inside or a picture. */
export function open(value: unknown): { side: Side; self: Bag } | undefined {
  const link = linkOf(value);
  const side = link?.stage.side ?? sideOfInside(value);
  return side && { side, self: link?.self ?? (value as Bag) };
}
