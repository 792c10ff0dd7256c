// A sequence of calls as plain data, before it is played.
import type { Arbitrary, Value } from './fast-check.ts';
import type { Move } from './moves.ts';
import type { Parameter } from './parameters.ts';

/** Arguments that reuse a value share one of these, and so shrink together. */
export interface Drawn {
  readonly value: Value;
  readonly from: Arbitrary;
}

export interface Argument {
  readonly parameter: Parameter;
  /** Absent if the parameter accepted no offer. */
  readonly drawn: Drawn | undefined;
  /** The number of an object to pass instead, if the parameter accepts it. */
  readonly object?: number | undefined;
  /** The `id` of a step. The latest result up to that step which the parameter accepts is passed instead. */
  readonly result?: number | undefined;
}

/** What follows an async call that is left in flight. */
export interface Overlap {
  /** Which call to wait for, if no more may be in flight. */
  readonly waitsFor: number;
  /** How many turns of the microtask queue pass before the next call. */
  readonly pauses: number;
}

export interface Step {
  /** Rises along a sequence, and stays when other steps are taken out. */
  readonly id: number;
  readonly move: Move;
  /** The number of the object that is called, or made. */
  readonly object: number;
  readonly args: Argument[];
  /** How many of `args` come before those for `rest`. */
  readonly arity: number;
  readonly overlap?: Overlap | undefined;
}

export interface Sequence {
  /** One for each object, by its number. Each is played when its object is first needed. */
  readonly openings: Step[];
  readonly steps: Step[];
}

/** The number of the object that a sequence is mainly about. */
export const SUBJECT = 0;

export const mayPass = (parameter: Parameter, { from, value }: Drawn): boolean =>
  (parameter.isGiven && from === parameter.arbitrary) || parameter.accepts(value.value_);
