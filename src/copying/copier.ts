// The one deep copier. It walks a graph without recursion and makes a shallow copy of each object once; the copies
// are linked up afterwards. So it takes linear time on cycles and shared parts, and has no limit on depth.
import { type Bag, isObject } from '../language/values.ts';
import { natureOf } from './classify.ts';
import { isDense, isSimple, type Kind, kindFor, LIST, RECORD, type Replace } from './shallow.ts';

/** How to copy an object; nothing keeps it by reference. */
export type Policy = (value: Bag) => Kind | undefined;

/** Copies all that can be copied; with `plainOnly`, keeps instances and copies Map keys and Set members instead. */
export function kindOfData(value: Bag, plainOnly?: boolean): Kind | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype && isSimple(value)) return RECORD;
  if (prototype === Array.prototype && Array.isArray(value) && isDense(value)) return LIST;
  const { type, isInstance } = natureOf(value);
  return type && !(plainOnly && isInstance) ? kindFor(type, plainOnly) : undefined;
}

export class Copier {
  // Parallel lists, in order of discovery: a record for each object would cost as much again as its copy.
  readonly originals: Bag[] = [];
  readonly copies: Bag[] = [];
  readonly kinds: Kind[] = [];
  protected readonly places = new Map<unknown, number>();
  /** The object whose children are being visited. */
  protected walked = 0;
  readonly #policy: Policy;
  // Bound, as V8 puts an arrow function in a field into the old generation, where it would keep dead copies alive.
  readonly #copyOf = this.#copyOfPart.bind(this);

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  /** The place of `value` in the lists, or -1 for what stays a reference. */
  protected visit(value: unknown): number {
    if (!isObject(value)) return -1;
    let place = this.places.get(value);
    if (place === undefined) {
      place = -1;
      try {
        const kind = this.#policy(value);
        if (kind) {
          const copy = kind.shallow(value, this.#copyOf);
          place = this.copies.push(copy) - 1;
          this.originals.push(value);
          this.kinds.push(kind);
        }
      } catch {
        // A revoked Proxy, a detached buffer or the like: it cannot be read, so it stays a reference.
      }
      if (place < 0 || this.isWorthFinding(place)) this.places.set(value, place);
    }
    return place;
  }

  /** The objects that were met and stay references. */
  passedOver(): Bag[] {
    const passed: Bag[] = [];
    for (const [value, place] of this.places) if (place < 0) passed.push(value as Bag);
    return passed;
  }

  /** Whether an object must be known when it is met again. */
  protected isWorthFinding(_place: number): boolean {
    return true;
  }

  #copyOfPart(part: object): Bag {
    return this.copies[this.visit(part)] ?? part;
  }

  /** Makes shallow copies of all that can be reached from `root`. */
  add(root: unknown): void {
    this.visit(root);
    const visitChild = (child: unknown): unknown => {
      this.visit(child);
      return child;
    };
    for (; this.walked < this.copies.length; this.walked++) {
      (this.kinds[this.walked] as Kind).relink(this.copies[this.walked] as Bag, visitChild);
    }
  }

  protected link(place: number, replace: Replace, replaceKey?: Replace): void {
    const copy = this.copies[place] as Bag;
    const kind = this.kinds[place] as Kind;
    kind.relink(copy, replace, replaceKey);
    if (kind.type && Object.isFrozen(this.originals[place])) Object.freeze(copy);
  }

  /** A deep copy of `root`; a copier makes one. A Map key or Set member is replaced if another path led to its copy. */
  copy<T>(root: T): T {
    this.add(root);
    const replace = (child: unknown): unknown => this.copies[this.places.get(child) ?? -1] ?? child;
    for (let place = 0; place < this.copies.length; place++) this.link(place, replace, replace);
    return replace(root) as T;
  }
}
