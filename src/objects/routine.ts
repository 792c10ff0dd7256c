// The checks around a body, as far as this folder must know them. The production build has none.

import type { FlatMember } from '../hierarchy/flatten.ts';
import type { Bag, Fn } from '../language/values.ts';

/**
 * The one random number that decides sampling for a whole operation, such as a chain of constructors. It is drawn when
 * it is first needed, so that a program with a seeded `Math.random` gets the same numbers as it would unchecked.
 */
export interface Draw {
  number?: number;
}

/** One call whose preconditions have held, for those who run several bodies as one operation. */
export interface AdmittedCall {
  /** Takes what `old` will need. */
  remember(): void;
  runBody(): unknown;
  /** Checks what must hold afterwards. */
  finish(result: unknown): void;
  /** The body's promise was rejected. Throws that error, or the violation that it is. */
  fail(error: unknown): never;
}

/** Checks the clauses of one member around each call of its body. */
export interface CheckedRoutine {
  /** The function that users call; reports start at its caller. */
  entry: object;
  contractEnter(self: unknown, args: unknown[]): unknown;
  begin(self: unknown, args: unknown[], entry: object, draw: Draw): AdmittedCall | undefined;
}

/** What stands for a member, on `self` or on the handle. */
export interface Entry {
  readonly member: FlatMember;
  /** Absent for the getter of a readable attribute. */
  readonly body?: Fn;
  readonly routine?: CheckedRoutine | undefined;
  /** On the handle: what the caller gets for a result that is an object. */
  readonly exit?: (result: unknown, self: Bag) => unknown;
  /** Serves every call. Generated code serves the usual one, and leaves the others to this. */
  readonly general: Fn;
}
