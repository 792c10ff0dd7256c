// A sequence of calls as plain data, before it is played.
import type { Arbitrary, Random, Value } from './fast-check.ts';
import type { Move } from './moves.ts';
import type { ArgumentSource } from './parameters.ts';

/** A value and the arbitrary that made it. Arguments that reuse a value share one of these, and so shrink together. */
export interface Drawn {
  readonly value: Value;
  readonly from: Arbitrary;
}

export interface Argument {
  readonly parameter: ArgumentSource;
  /** Absent if the parameter accepted none of the values that were drawn for it. */
  readonly drawn: Drawn | undefined;
  /** The number of an object to pass instead, if the parameter accepts it. */
  readonly object?: number | undefined;
  /** The `id` of a step. The latest result up to that step which the parameter accepts is passed instead. */
  readonly result?: number | undefined;
}

/** What follows an async call that is left in flight. */
export interface Overlap {
  /** The index of the call in flight to wait for, once as many are in flight as the `overlap` option allows. */
  readonly waitsFor: number;
  /** How many turns of the microtask queue pass before the next call. */
  readonly pauses: number;
}

/** How to draw the arguments of a call just before it is made. */
export interface LateDraw {
  /** It is cloned for each use, so that the same arbitraries give the same values again. */
  readonly random: Random;
  readonly bias: number | undefined;
  /** For each time that the arguments have been shrunk, which of the simpler candidates was taken. */
  readonly shrinks: readonly number[];
}

/** One step of a sequence. */
export interface PlannedCall {
  /** The ids rise along a sequence. A step keeps its id when shrinking takes other steps out. */
  readonly id: number;
  readonly move: Move;
  /** The number of the object that is called, or made. */
  readonly object: number;
  readonly args: Argument[];
  /** How many of `args` come before those for `rest`. */
  readonly arity: number;
  readonly overlap?: Overlap | undefined;
  /** Present in place of `args`, where the arguments cannot be drawn in advance. */
  readonly late?: LateDraw | undefined;
  /** Whether it is in the loop with which the sequence ends. */
  readonly isRepeated?: boolean;
}

export interface Sequence {
  /** The call that makes each object, by the object's number. It is played when that object is first needed. */
  readonly openings: PlannedCall[];
  readonly steps: PlannedCall[];
  /** How often the repeated steps are played, at most. */
  readonly rounds?: number;
}

/** A sequence numbers its objects. This is the number of the main one, the "subject", which gets most of the calls. */
export const SUBJECT = 0;

export const mayPass = (parameter: ArgumentSource, { from, value }: Drawn): boolean =>
  (parameter.isGiven && from === parameter.arbitrary) || parameter.accepts(value.value_);
