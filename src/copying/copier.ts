// The one deep copier. It walks a graph without recursion and makes a shallow copy of each object once; the copies
// are linked up afterwards. So it takes linear time on cycles and shared parts, and has no limit on depth.
import { type Bag, isObject } from '../language/values.ts';
import { natureOf } from './classify.ts';
import { isDense, isSimple, type Kind, kindFor, LIST, RECORD, type Replace } from './shallow.ts';

/** Chooses how to copy an object. Undefined means that it is not copied, but shared by reference. */
export type Policy = (value: Bag) => Kind | undefined;

/**
 * The policy that copies whatever can be copied. With `plainOnly`, class instances are shared by reference, and Map
 * keys and Set members are copied like any other child.
 */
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
  /** The index, in the lists above, of the object whose children are being visited. */
  protected walked = 0;
  readonly #policy: Policy;
  // Bound, as V8 puts an arrow function in a field into the old generation, where it would keep dead copies alive.
  readonly #copyOf = this.#copyOfPart.bind(this);

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  /** Makes a shallow copy of `value` if it has none. Gives its index in the lists, or -1 if it is not copied. */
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

  /** The objects that the walk reached but did not copy. */
  passedOver(): Bag[] {
    const passed: Bag[] = [];
    for (const [value, place] of this.places) if (place < 0) passed.push(value as Bag);
    return passed;
  }

  /** Whether to record the object at this index in `places`. If not, it is copied again each time it is reached. */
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

  /**
   * A deep copy of `root`. Call it only once on a copier. A Map key or Set member that the policy does not copy is
   * still replaced by its copy if some other path led to it.
   */
  copy<T>(root: T): T {
    this.add(root);
    const replace = (child: unknown): unknown => this.copies[this.places.get(child) ?? -1] ?? child;
    for (let place = 0; place < this.copies.length; place++) this.link(place, replace, replace);
    return replace(root) as T;
  }
}
