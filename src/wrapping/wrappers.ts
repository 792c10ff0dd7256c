// The one way from a wrapper of the library's to the function inside it.
import type { Fn } from '../language/values.ts';
import { functionTable } from './stamps.ts';

/** What is known of a function that stands in for another. */
export interface Wrapper {
  /** The function right inside it, as of now: patches come and go. */
  next(): Fn | undefined;
  /** It runs clauses and nothing else, so a call that a condition makes goes straight through it. */
  readonly onlyChecks?: boolean;
  /** Its properties are those of the function inside it, so it needs no copies of them. */
  sharesProperties?: boolean;
  /** For a patch: whether it stands over a function of its own holder, or over one that the holder inherits. */
  patches?(): 'own' | 'inherited';
}

const wrappers = /* @__PURE__ */ functionTable<Wrapper>();

export const wrapperOf = (fn: object | undefined): Wrapper | undefined => wrappers.get(fn);

/** Adds to what is known of `fn`. Several parts of the library may each know something of one wrapper. */
export const noteWrapper = (fn: object, facts: Wrapper): void =>
  wrappers.set(fn, Object.assign(wrappers.get(fn) ?? facts, facts));

/** `fn` and the functions inside it, outermost first. It goes no further than a wrapper that `passes` refuses. */
export function unwrap(fn: Fn | undefined, passes: (wrapper: Wrapper) => unknown = () => true): Fn[] {
  const found = new Set<Fn>();
  // A wrapper that is assigned to the place which it reads its function from would lead back to itself.
  for (let at = fn; at && !found.has(at); ) {
    found.add(at);
    const wrapper = wrappers.get(at);
    at = wrapper && passes(wrapper) ? wrapper.next() : undefined;
  }
  return [...found];
}

export const isOwnPatch = ({ patches }: Wrapper): boolean => patches?.() === 'own';

/** The function that the user wrote, under all of the library's wrappers. */
export const writtenOf = <T extends object>(fn: T): T => unwrap(fn as Fn).at(-1) as T;
