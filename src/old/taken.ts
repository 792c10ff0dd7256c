// The values that are kept from before a call, one for each step of an old expression.
import type { EarlierState } from './earlier.ts';
import type { Postponement } from './queries.ts';
import type { Reads } from './reads.ts';

export const NO_OPERANDS: readonly unknown[] = [];

/** The value of one step before the call, or what reading it threw. */
export class Taken {
  readonly value: unknown;
  readonly operands: readonly unknown[];
  threw = false;
  /** `old` gives the value itself, and not a stand-in for its parts. */
  isWhole = false;
  isCopied = false;
  /** Why a getter or a query has no value yet. */
  postponed: Postponement | undefined = undefined;
  /** The operands were copied, to tell whether the call has changed them. */
  watchesOperands = false;
  /**
   * How many stand-ins for this value were handed out, less the reads from them. Above zero, the condition may have
   * compared or kept a stand-in, and so needs the value itself.
   */
  unread = 0;

  constructor(value: unknown, operands = NO_OPERANDS) {
    this.value = value;
    this.operands = operands;
  }
}

export const thrown = (error: unknown, operands?: readonly unknown[]): Taken =>
  Object.assign(new Taken(error, operands), { threw: true });

/** The conditions of one call share their copies. */
export interface Copies {
  past: EarlierState | undefined;
}

/**
 * The values of the first few of `reads`, which the fast path (`paths.ts`) has evaluated already. Only the last can
 * need a copy.
 */
export interface Evaluated {
  readonly reads: Reads;
  readonly values: readonly unknown[];
  readonly lastThrew: boolean;
  /** The body has run, so nothing more can be taken. */
  readonly isFinal: boolean;
}
