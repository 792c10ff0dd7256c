// How the copier copies contract objects: through their insides.

import { natureOf } from '../copying/classify.ts';
import { kindOfData } from '../copying/copier.ts';
import { copyProperties, type Kind, LIST, RECORD, type Replace, relinkProperties } from '../copying/shallow.ts';
import type { Bag } from '../language/values.ts';
import { isDestroyed, type Link } from './runtime.ts';
import { linkOf } from './storage.ts';

/** A new object of the same class, not yet live, whose attributes hold the same values. */
export function twinOf({ stage: { side }, handle, self }: Link): Link {
  return side.allocate(
    side.isStatic ? handle : copyProperties(handle, Object.create(Object.getPrototypeOf(handle))),
    self,
  );
}

export function relinkAttributes(twin: Bag, replace: Replace): void {
  for (const attribute of (linkOf(twin) as Link).stage.side.attributes) {
    if (!attribute.isShared(twin)) attribute.write(twin, replace(twin[attribute.name]));
  }
}

/** The contract objects of one copy. A handle and its inside may both be met, and must lead to one twin. */
export class Twins {
  /** From each original to its twin, in order of discovery. */
  readonly links = new Map<Link, Link>();
  readonly #insides = new Map<object, Bag>();

  readonly inside: Kind = { shallow: (self) => this.#twin(self).self, relink: relinkAttributes };

  readonly handle: Kind = {
    shallow: (handle) => this.#twin(handle).handle,
    relink: (copy, replace) => {
      // A subclass made with `extends` keeps its fields on the handle.
      relinkProperties(copy, replace);
      replace(this.#insides.get(copy));
    },
  };

  #twin(original: object): Link {
    const link = linkOf(original) as Link;
    const twin = this.links.get(link) ?? twinOf(link);
    this.links.set(link, twin);
    this.#insides.set(twin.handle, link.self);
    return twin;
  }

  /** The policy for the copier. Classes and destroyed objects stay references. */
  kindOf(value: Bag): Kind | undefined {
    const kind = kindOfData(value);
    const link = kind === RECORD || kind === LIST ? undefined : linkOf(value);
    if (!link) return kind;
    if (link.stage.side.isStatic || isDestroyed(link)) return undefined;
    return value === link.self ? this.inside : natureOf(value).type && this.handle;
  }
}
