// A shallow copy of each object that can be reached, kept beside its original and never linked up. `only` asks it
// what has changed, and `atomically` has it put back.

import { Copier, kindOfData } from '../copying/copier.ts';
import { isRestoring, type RestoringKind, restore, restoreProperties } from '../copying/restore.ts';
import {
  COVERED_BYTES,
  copyProperties,
  isSimple,
  type Kind,
  kindFor,
  LIST,
  RECORD,
  relinkProperties,
} from '../copying/shallow.ts';
import { isUnchanged, sameProperties } from '../copying/unchanged.ts';
import { isUrl, URL_KIND } from '../copying/urls.ts';
import type { Bag } from '../language/values.ts';
import { type Attribute, isDestroyed, type Link } from './runtime.ts';
import { linkOf } from './storage.ts';

const attributesOf = (self: Bag): readonly Attribute[] => (linkOf(self) as Link).stage.side.attributes;

/** Whether an inside is still alive, and its attributes hold what `earlier` does. */
export const sameAttributes = (self: Bag, earlier: Bag): boolean =>
  !isDestroyed(linkOf(self) as Link) && attributesOf(self).every(({ name }) => Object.is(self[name], earlier[name]));

/** Its copy has the attributes as `fields`, and as `held` those of their values that are to be looked into. */
const INSIDE: RestoringKind = {
  shallow: (self) => ({
    fields: Object.fromEntries(attributesOf(self).map(({ name }) => [name, self[name]])),
    held: attributesOf(self).flatMap((attribute) => (attribute.isShared(self) ? [] : [self[attribute.name]])),
  }),
  relink: ({ held }, visit) => LIST.relink(held, visit),
  same: (self, { fields }) => sameAttributes(self, fields),
  restore(self, { fields }) {
    for (const attribute of attributesOf(self)) {
      const value = fields[attribute.name];
      if (!Object.is(self[attribute.name], value)) attribute.write(self, value);
    }
  },
};

/** Its copy has as `fields` what a subclass made with `extends` keeps on the handle. */
const HANDLE: RestoringKind = {
  shallow: (handle) => ({ fields: copyProperties(handle, {}), self: linkOf(handle)?.self }),
  relink({ fields, self }, visit) {
    relinkProperties(fields, visit);
    visit(self);
  },
  same: (handle, { fields }) => sameProperties(handle, fields),
  restore: (handle, { fields }) => restoreProperties(handle, fields),
};

export function savedKindOf(value: Bag): Kind | undefined {
  const kind = kindOfData(value);
  const link = kind === RECORD || kind === LIST ? undefined : linkOf(value);
  if (link) return isDestroyed(link) ? undefined : value === link.self ? INSIDE : HANDLE;
  if (!kind && isUrl(value)) return URL_KIND;
  if (kind?.type === 'View') return COVERED_BYTES;
  // A Set holds its members, and a Map its keys, as much as an array holds its items.
  return kind?.type === 'Map' || kind?.type === 'Set' ? kindFor(kind.type, true) : kind;
}

export class SavedState extends Copier {
  /** The walk does not enter `bounds`. */
  constructor(bounds: readonly unknown[] = []) {
    super((value) => (bounds.includes(value) ? undefined : savedKindOf(value)));
  }

  /** Where `value` is in the lists, or -1. */
  placeOf(value: unknown): number {
    return this.places.get(value) ?? -1;
  }

  /** Whether the object at `place` itself has changed, whatever has become of those that it holds. */
  hasChanged(place: number): boolean {
    const kind = this.kinds[place] as Kind;
    const original = this.originals[place] as Bag;
    const copy = this.copies[place] as Bag;
    return !(isRestoring(kind) ? kind.same(original, copy) : isUnchanged(kind, original, copy));
  }

  /** Whether it has changed in any way that can be put back, be it only in the descriptor of a property. */
  #differs(place: number): boolean {
    try {
      return (this.kinds[place] === RECORD && !isSimple(this.originals[place] as Bag)) || this.hasChanged(place);
    } catch {
      return true; // It is a Proxy that has been revoked since.
    }
  }

  /** Puts back what has changed, and gives the places of the objects that were changed for good, as by freezing. */
  putBack(): number[] {
    const changed = this.originals.flatMap((_, place) => (this.#differs(place) ? place : []));
    for (const place of changed) {
      const kind = this.kinds[place] as Kind;
      const original = this.originals[place] as Bag;
      const copy = this.copies[place] as Bag;
      try {
        if (isRestoring(kind)) kind.restore(original, copy);
        else if (kind.type) restore(kind.type, original, copy);
      } catch {
        // It was revoked, detached or frozen since. The rest must still be put back, and the action's error go on.
      }
    }
    return changed.filter((place) => this.hasChanged(place));
  }
}
