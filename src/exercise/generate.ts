// Draws random sequences of calls. If all members were equally likely, `clear` and `pop` would keep every object small,
// so most sequences favour some members and leave others out.

import { Copier, kindOfData } from '../copying/copier.ts';
import { isFunction, isReference } from '../language/values.ts';
import type { ConstantsFor } from './constants.ts';
import type { FastCheck, Random } from './fast-check.ts';
import type { Move, Repertoire } from './moves.ts';
import { type ArgumentSource, type Signature, signaturesOf } from './parameters.ts';
import {
  type Argument,
  type Drawn,
  type LateDraw,
  mayPass,
  type PlannedCall,
  type Sequence,
  SUBJECT,
} from './sequence.ts';

const LONGEST_SEQUENCE = 50;
const LONGEST_REST = 4;
const OTHER_OBJECTS = 2;
/** How many values are drawn for one argument, at most, until its parameter accepts one. */
const OFFERS = 20;
/** The first sequences treat all members alike, so that a short run still calls each. */
const EVEN_SEQUENCES = 10;
/** How much a sequence may favour a member. Each member gets one of these, and at 0 it is left out. */
const WEIGHTS = [0, 0, 0, 1, 1, 1, 4, 16];
/** Each sequence picks one of these, as the percentage of its arguments that repeat an earlier value. */
const REUSE = [0, 25, 50, 75];
/** The percentage of overlapping calls that are made twice at once, which is the commonest race. */
const DOUBLED = 35;
/** Each loop picks one of these, as the number of calls that come before it. */
const PREPARATIONS = [0, 1, 3, 10];

/** Whether the value can be copied for each call. One that cannot, such as an instance, is given to one call only. */
function isPlain({ value }: Drawn): boolean {
  if (!isReference(value.value_)) return true;
  let isCopied = !value.hasToBeCloned;
  new Copier((part) => {
    const kind = kindOfData(part, true);
    isCopied &&= !!kind;
    return kind;
  }).add(value.value_);
  return isCopied;
}

/** Whether the parameter may take an object of the exercised class. */
const takesObjects = ({ openings, makes }: Repertoire, parameter: ArgumentSource): boolean =>
  openings.length > 0 && parameter.isOpaque && (!parameter.class || makes(parameter.class));

/** What all sequences of one exercise have in common. */
interface Scheme extends Repertoire {
  readonly signatures: Map<Move, Signature[]>;
  readonly overlap: number;
  /** Whether some parameter may take an object of the class. Sequences then make more objects than the main one. */
  readonly needsOthers: boolean;
}

/** Makes the random choices for one sequence. */
class SequenceDrawing {
  readonly #scheme: Scheme;
  readonly #random: Random;
  readonly #bias: number | undefined;
  readonly #reuse: number;
  readonly #earlier: Drawn[] = [];
  #nextId = 0;

  constructor(scheme: Scheme, random: Random, bias: number | undefined) {
    this.#scheme = scheme;
    this.#random = random;
    this.#bias = bias;
    this.#reuse = this.#pick(REUSE);
  }

  #pick<T>(choices: readonly T[]): T {
    return choices[this.#random.nextInt(0, choices.length - 1)] as T;
  }

  #chance(percent: number): boolean {
    return this.#random.nextInt(0, 99) < percent;
  }

  #reused(parameter: ArgumentSource): Drawn | undefined {
    for (let tries = Math.min(this.#earlier.length, OFFERS); tries > 0; tries--) {
      const drawn = this.#pick(this.#earlier);
      if (mayPass(parameter, drawn)) return drawn;
    }
    return undefined;
  }

  #fresh(parameter: ArgumentSource): Drawn | undefined {
    const from = parameter.arbitrary;
    for (let tries = OFFERS; tries > 0; tries--) {
      const drawn = { from, value: from.generate(this.#random, this.#bias) };
      if (!mayPass(parameter, drawn)) continue;
      if (isPlain(drawn)) this.#earlier.push(drawn);
      return drawn;
    }
    return undefined;
  }

  #argument(parameter: ArgumentSource, id: number, isInLoop: boolean): Argument {
    const drawn = (this.#chance(this.#reuse) ? this.#reused(parameter) : undefined) ?? this.#fresh(parameter);
    // A type such as `maybe(Account)` accepts no primitive but `undefined`, so it needs objects and results more often.
    const isLacking = parameter.isOpaque && drawn?.value.value_ === undefined;
    const wantsObject = takesObjects(this.#scheme, parameter) && this.#chance(isLacking ? 75 : 15);
    const wantsResult = this.#chance(isLacking || isInLoop ? 40 : this.#reuse / 3);
    return {
      parameter,
      drawn,
      object: wantsObject ? this.#random.nextInt(SUBJECT, OTHER_OBJECTS) : undefined,
      result: wantsResult ? id - this.#random.nextInt(0, this.#pick([0, id])) : undefined,
    };
  }

  #step(move: Move, object: number, isRepeated = false): PlannedCall {
    const id = this.#nextId++;
    const { parameters, rest } = this.#pick(this.#scheme.signatures.get(move) as Signature[]);
    const further = rest ? new Array<ArgumentSource>(this.#random.nextInt(0, LONGEST_REST)).fill(rest) : [];
    const args = [...parameters, ...further].map((parameter) => this.#argument(parameter, id, isRepeated));
    const { overlap: most } = this.#scheme;
    const overlap =
      most > 1 && this.#chance(75)
        ? { waitsFor: this.#random.nextInt(0, most - 1), pauses: this.#pick([0, 0, 0, 0, 1, 2, 3, 5]) }
        : undefined;
    const step = { id, move, object, args, arity: parameters.length, overlap, isRepeated };
    const needsFreshInstances = isRepeated && move.given && args.some(({ drawn }) => drawn && !isPlain(drawn));
    return isFunction(move.given) || needsFreshInstances ? { ...step, args: [], late: this.#late() } : step;
  }

  #late(): LateDraw {
    const random = this.#random.clone();
    // Without this, two steps in a row could draw the same numbers.
    this.#random.nextInt(0, 1);
    return { random, bias: this.#bias, shrinks: [] };
  }

  /** `step`, and perhaps the same call again while that one is in flight. */
  #perhapsDoubled(step: PlannedCall): PlannedCall[] {
    const { overlap, args } = step;
    if (!overlap || !this.#chance(DOUBLED) || !args.every(({ drawn }) => !drawn || isPlain(drawn))) return [step];
    const again = { ...step, id: this.#nextId++, args: args.map((each) => ({ ...each })) };
    return [{ ...step, overlap: { ...overlap, pauses: 0 } }, again];
  }

  /**
   * A list to pick moves from, each repeated by a random weight. A move with more arguments has more cases, and so
   * weighs more.
   */
  #favoured(): Move[] {
    const { moves, signatures } = this.#scheme;
    const weighted = moves.flatMap((move) => {
      const arity = signatures.get(move)?.[0]?.parameters.length ?? 0;
      return new Array<Move>(this.#pick(WEIGHTS) * (1 + Math.min(arity, 2))).fill(move);
    });
    return weighted.length > 0 ? weighted : moves;
  }

  #length(isFirst: boolean): number {
    const { openings, moves, overlap } = this.#scheme;
    // A function has no object to carry state between calls, so a sequence needs only as many as may overlap.
    if (openings.length === 0) return overlap;
    if (moves.length === 0) return 0;
    return isFirst ? LONGEST_SEQUENCE : this.#random.nextInt(0, LONGEST_SEQUENCE);
  }

  #openings(): PlannedCall[] {
    const { openings: ways, needsOthers } = this.#scheme;
    const objects = ways.length === 0 ? 0 : 1 + (needsOthers ? OTHER_OBJECTS : 0);
    return Array.from({ length: objects }, (_, object) => this.#step(this.#pick(ways), object));
  }

  /**
   * A sequence that ends in a loop over `repeated`. A few random calls come first, which may bring the object into a
   * state that allows those moves.
   */
  loop(repeated: Move[], rounds: number): Sequence {
    const openings = this.#openings();
    const length = openings.length > 0 ? this.#pick(PREPARATIONS) : 0;
    const favoured = this.#favoured();
    const preparation = Array.from({ length }, () => this.#step(this.#pick(favoured), SUBJECT));
    const inOrder = this.#chance(50) ? repeated : [...repeated].reverse();
    return { openings, steps: [...preparation, ...inOrder.map((move) => this.#step(move, SUBJECT, true))], rounds };
  }

  /** `index` counts the sequences before this one. */
  sequence(index: number): Sequence {
    const { moves, needsOthers } = this.#scheme;
    const openings = this.#openings();
    const isEven = index < EVEN_SEQUENCES || this.#chance(10);
    const shareOfOthers = needsOthers ? this.#pick([0, 0, 25, 50]) : 0;
    let favoured = isEven ? moves : this.#favoured();
    const length = this.#length(index === 0);
    const steps: PlannedCall[] = [];
    while (steps.length < length) {
      // Now and then other moves are favoured, so that an object that was filled is also drained.
      if (!isEven && this.#chance(4)) favoured = this.#favoured();
      const object = this.#chance(shareOfOthers) ? this.#random.nextInt(1, OTHER_OBJECTS) : SUBJECT;
      steps.push(...this.#perhapsDoubled(this.#step(this.#pick(favoured), object)));
    }
    return { openings, steps: steps.slice(0, length) };
  }
}

type Generate = (random: Random, bias: number | undefined) => Sequence;

export interface SequenceGenerators {
  readonly random: Generate;
  /** For sequences that end in a loop over `repeated`. */
  looping(repeated: Move[], rounds: number): Generate;
}

export function sequenceGenerators(
  fc: FastCheck,
  repertoire: Repertoire,
  overlap: number,
  constantsFor: ConstantsFor,
): SequenceGenerators {
  const { openings, moves } = repertoire;
  const signatures = new Map([...openings, ...moves].map((move) => [move, signaturesOf(fc, move, constantsFor)]));
  const needsOthers = [...signatures.values()]
    .flat()
    .some(({ parameters, rest }) => [...parameters, rest].some((each) => each && takesObjects(repertoire, each)));
  const scheme = { ...repertoire, signatures, overlap, needsOthers };
  let count = 0;
  return {
    random: (random, bias) => new SequenceDrawing(scheme, random, bias).sequence(count++),
    looping: (repeated, rounds) => (random, bias) =>
      new SequenceDrawing({ ...scheme, overlap: 1 }, random, bias).loop(repeated, rounds),
  };
}
