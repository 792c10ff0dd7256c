// Draws sequences. If all members were equally likely, `clear` and `pop` would keep every object small, so most
// sequences favour some members and leave others out.

import { Copier, kindOfData } from '../copying/copier.ts';
import { isReference } from '../language/values.ts';
import type { FastCheck, Random } from './fast-check.ts';
import type { Move, Repertoire } from './moves.ts';
import { type Parameter, type Signature, signaturesOf } from './parameters.ts';
import { type Argument, type Drawn, mayPass, type Sequence, type Step, SUBJECT } from './sequence.ts';

const LONGEST_SEQUENCE = 50;
const LONGEST_REST = 4;
const OTHER_OBJECTS = 2;
/** How many offers a parameter gets for one argument. */
const OFFERS = 20;
/** The first sequences treat all members alike, so that a short run still calls each. */
const EVEN_SEQUENCES = 10;
const WEIGHTS = [0, 0, 0, 1, 1, 1, 4, 16];
/** The percentage of arguments that repeat an earlier value, of which each sequence has one. */
const REUSE = [0, 25, 50, 75];
/** The percentage of overlapping calls that are made twice at once, which is the commonest race. */
const DOUBLED = 35;

/** Whether each call gets its own copy. An instance that was drawn for one call is never given to another. */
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

const takesObjects = ({ openings, makes }: Repertoire, parameter: Parameter): boolean =>
  openings.length > 0 && parameter.isOpaque && (!parameter.class || makes(parameter.class));

/** What all sequences of one exercise have in common. */
interface Scheme extends Repertoire {
  readonly signatures: Map<Move, Signature[]>;
  readonly overlap: number;
  readonly needsOthers: boolean;
}

/** The drawing of one sequence. */
class Drawing {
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

  #reused(parameter: Parameter): Drawn | undefined {
    for (let tries = Math.min(this.#earlier.length, OFFERS); tries > 0; tries--) {
      const drawn = this.#pick(this.#earlier);
      if (mayPass(parameter, drawn)) return drawn;
    }
    return undefined;
  }

  #fresh(parameter: Parameter): Drawn | undefined {
    const from = parameter.arbitrary;
    for (let tries = OFFERS; tries > 0; tries--) {
      const drawn = { from, value: from.generate(this.#random, this.#bias) };
      if (!mayPass(parameter, drawn)) continue;
      if (isPlain(drawn)) this.#earlier.push(drawn);
      return drawn;
    }
    return undefined;
  }

  #argument(parameter: Parameter, id: number): Argument {
    const drawn = (this.#chance(this.#reuse) ? this.#reused(parameter) : undefined) ?? this.#fresh(parameter);
    // A type that takes no primitive may still be `maybe`, and must not always be left out.
    const isLacking = parameter.isOpaque && drawn?.value.value_ === undefined;
    const wantsObject = takesObjects(this.#scheme, parameter) && this.#chance(isLacking ? 75 : 15);
    const wantsResult = this.#chance(isLacking ? 40 : this.#reuse / 3);
    return {
      parameter,
      drawn,
      object: wantsObject ? this.#random.nextInt(SUBJECT, OTHER_OBJECTS) : undefined,
      result: wantsResult ? id - this.#random.nextInt(0, this.#pick([0, id])) : undefined,
    };
  }

  #step(move: Move, object: number): Step {
    const id = this.#nextId++;
    const { parameters, rest } = this.#pick(this.#scheme.signatures.get(move) as Signature[]);
    const further = rest ? new Array<Parameter>(this.#random.nextInt(0, LONGEST_REST)).fill(rest) : [];
    const args = [...parameters, ...further].map((parameter) => this.#argument(parameter, id));
    const { overlap: most } = this.#scheme;
    const overlap =
      most > 1 && this.#chance(75)
        ? { waitsFor: this.#random.nextInt(0, most - 1), pauses: this.#pick([0, 0, 0, 0, 1, 2, 3, 5]) }
        : undefined;
    return { id, move, object, args, arity: parameters.length, overlap };
  }

  /** `step`, and perhaps the same call again while that one is in flight. */
  #perhapsDoubled(step: Step): Step[] {
    const { overlap, args } = step;
    if (!overlap || !this.#chance(DOUBLED) || !args.every(({ drawn }) => !drawn || isPlain(drawn))) return [step];
    const again = { ...step, id: this.#nextId++, args: args.map((each) => ({ ...each })) };
    return [{ ...step, overlap: { ...overlap, pauses: 0 } }, again];
  }

  /** Each move as many times as it weighs. One with more arguments has more cases, and so weighs more. */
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
    // A function has no object, so only calls that overlap can meet.
    if (openings.length === 0) return overlap;
    if (moves.length === 0) return 0;
    return isFirst ? LONGEST_SEQUENCE : this.#random.nextInt(0, LONGEST_SEQUENCE);
  }

  /** `index` counts the sequences before this one. */
  sequence(index: number): Sequence {
    const { openings: ways, moves, needsOthers } = this.#scheme;
    const objects = ways.length === 0 ? 0 : 1 + (needsOthers ? OTHER_OBJECTS : 0);
    const openings = Array.from({ length: objects }, (_, object) => this.#step(this.#pick(ways), object));
    const isEven = index < EVEN_SEQUENCES || this.#chance(10);
    const shareOfOthers = needsOthers ? this.#pick([0, 0, 25, 50]) : 0;
    let favoured = isEven ? moves : this.#favoured();
    const length = this.#length(index === 0);
    const steps: Step[] = [];
    while (steps.length < length) {
      // Now and then the favour turns, so that what was filled is also drained.
      if (!isEven && this.#chance(4)) favoured = this.#favoured();
      const object = this.#chance(shareOfOthers) ? this.#random.nextInt(1, OTHER_OBJECTS) : SUBJECT;
      steps.push(...this.#perhapsDoubled(this.#step(this.#pick(favoured), object)));
    }
    return { openings, steps: steps.slice(0, length) };
  }
}

export function sequenceGenerator(
  fc: FastCheck,
  repertoire: Repertoire,
  overlap: number,
): (random: Random, bias: number | undefined) => Sequence {
  const { openings, moves } = repertoire;
  const signatures = new Map([...openings, ...moves].map((move) => [move, signaturesOf(fc, move)]));
  const needsOthers = [...signatures.values()]
    .flat()
    .some(({ parameters, rest }) => [...parameters, rest].some((each) => each && takesObjects(repertoire, each)));
  const scheme = { ...repertoire, signatures, overlap, needsOthers };
  let count = 0;
  return (random, bias) => new Drawing(scheme, random, bias).sequence(count++);
}
