import { type Bag, isObject } from '../language/values.ts';
import { Copier } from './copier.ts';
import { type Kind, RECORD } from './shallow.ts';
import { isUnchanged } from './unchanged.ts';

/**
 * Takes shallow copies of objects before a call. Afterwards `recall` gives an object as it was: a copy if it or
 * anything in it has changed, and otherwise the object itself.
 */
export class Past extends Copier {
  /**
   * Pairs of indexes into `copies`: a child, then an object that holds it. A typed array, as a large ordinary one is
   * slow to grow.
   */
  #edges = new Int32Array(16);
  #edgeCount = 0;
  #changed: Map<unknown, Bag> | undefined;

  protected override visit(value: unknown): number {
    const hasHolder = this.walked < this.copies.length;
    const place = super.visit(value);
    if (hasHolder && place >= 0) this.#addEdge(place, this.walked);
    return place;
  }

  #addEdge(child: number, holder: number): void {
    if (this.#edgeCount === this.#edges.length) {
      const larger = new Int32Array(this.#edgeCount * 4);
      larger.set(this.#edges);
      this.#edges = larger;
    }
    this.#edges[this.#edgeCount++] = child;
    this.#edges[this.#edgeCount++] = holder;
  }

  /**
   * A small record of primitives does no harm if it is copied twice, and most objects in large data are such records.
   * Keeping them out of the `places` Map saves a third of the time.
   */
  protected override isWorthFinding(place: number): boolean {
    if (this.kinds[place] !== RECORD) return true;
    const copy = this.copies[place] as Bag;
    let size = 0;
    for (const key in copy) if (++size > 8 || isObject(copy[key])) return true;
    return false;
  }

  /** `value` as it was when it was added. */
  recall<T>(value: T): T {
    if (!isObject(value)) return value;
    this.#changed ??= this.#reconcile();
    return (this.#changed.get(value) ?? value) as T;
  }

  /** Maps each object that changed, or holds one that did, to its copy, whose children are then the old ones too. */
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
    const edges = this.#edges.subarray(0, this.#edgeCount);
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
