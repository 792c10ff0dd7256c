import { type Bag, isObject } from '../common/functions.ts';
import { Copier } from './copier.ts';
import type { Kind } from './shallow.ts';
import { isUnchanged } from './unchanged.ts';

/** Remembers objects before a call. Afterwards it gives the very same object where nothing in it changed. */
export class Past extends Copier {
  /** Pairs of places: a child, then an object that holds it. */
  readonly #edges: number[] = [];
  #changed: Map<unknown, Bag> | undefined;

  protected override visit(value: unknown): number {
    const hasHolder = this.walked < this.copies.length;
    const place = super.visit(value);
    if (hasHolder && place >= 0) this.#edges.push(place, this.walked);
    return place;
  }

  /** `value` as it was when it was added. */
  recall<T>(value: T): T {
    if (!isObject(value)) return value;
    this.#changed ??= this.#reconcile();
    return (this.#changed.get(value) ?? value) as T;
  }

  /** From each object that changed, or holds one that did, to its linked-up copy. */
  #reconcile(): Map<unknown, Bag> {
    const { originals, copies, kinds } = this;
    const places = new Set<number>();
    for (let place = 0; place < copies.length; place++) {
      if (!isUnchanged(kinds[place] as Kind, originals[place] as Bag, copies[place] as Bag)) places.add(place);
    }
    if (places.size > 0) this.#addHolders(places);
    const changed = new Map<unknown, Bag>();
    for (const place of places) changed.set(originals[place], copies[place] as Bag);
    const replace = (child: unknown): unknown => changed.get(child) ?? child;
    for (const place of places) this.link(place, replace);
    return changed;
  }

  #addHolders(places: Set<number>): void {
    const edges = this.#edges;
    // Each child's edges as a linked list through two flat arrays, which costs no allocation for each object.
    const latest = new Int32Array(this.copies.length).fill(-1);
    const earlier = new Int32Array(edges.length);
    for (let edge = 0; edge < edges.length; edge += 2) {
      const child = edges[edge] as number;
      earlier[edge] = latest[child] as number;
      latest[child] = edge;
    }
    for (const place of places) {
      for (let edge = latest[place] as number; edge >= 0; edge = earlier[edge] as number) {
        places.add(edges[edge + 1] as number);
      }
    }
  }
}
