// Finds a property without running a getter.

/** A Proxy can make up prototypes without end. */
export const LONGEST_CHAIN = 100;

export interface FoundProperty {
  readonly descriptor: PropertyDescriptor;
  /** The object whose own property it is. */
  readonly owner: object;
}

/** The property that `holder` has or inherits. A primitive has those of its wrapper object. */
export function lookUp(holder: unknown, key: PropertyKey): FoundProperty | undefined {
  let owner: object | null = holder === undefined || holder === null ? null : Object(holder);
  for (let depth = 0; owner !== null && depth < LONGEST_CHAIN; depth++) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return { descriptor, owner };
    owner = Object.getPrototypeOf(owner);
  }
  return undefined;
}
