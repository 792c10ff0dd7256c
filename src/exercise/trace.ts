// The record of the calls and waits that one run of a sequence made. `listing.ts` prints it as code.
import { equal } from '../objects/equal.ts';
import type { Move } from './moves.ts';

export interface PassedLiteral {
  /** What the printed code shows. The call gets a copy, since a body may change its arguments. */
  readonly literal: unknown;
  /** If present, the call gets this and no copy: the value may be a part of the object, and must keep its identity. */
  readonly original?: unknown;
}

/** An argument: a value to write out, or the earlier call whose result is passed. */
export type PassedValue = PassedLiteral | MadeCall;

export interface MadeCall {
  readonly move: Move;
  /** The call that made the receiver. */
  readonly receiver: MadeCall | undefined;
  readonly operands: PassedValue[];
  /** For a call that makes an object, its variable. */
  readonly name: string | undefined;
  /** For an async call, or a generator that is being run. */
  promise?: Promise<unknown>;
  /** Whether it failed its precondition at once, though its promise has yet to say so. */
  isRefused?: boolean;
  outcome?: 'returned' | 'raised' | 'dropped' | 'failed';
  result?: unknown;
}

/** An `await`. With no calls, it stands for one turn of the microtask queue. */
export interface Wait {
  readonly waitsFor: MadeCall[];
}

/** Rounds of a loop that were all alike. `round` is the first of them. */
export interface Loop {
  readonly round: TraceItem[];
  times: number;
}

/** Rounds of a loop that are not kept, since their arguments differ and they are too many to print. */
interface Gap {
  omittedRounds: number;
}

/** A function in `args` failed when it was asked for the arguments of this move. */
interface FailedDraw {
  readonly failedFor: Move;
}

export type TraceItem = MadeCall | Wait | Loop | Gap | FailedDraw;

export const isCall = (item: TraceItem): item is MadeCall => 'move' in item;

export const isWait = (item: TraceItem): item is Wait => 'waitsFor' in item;

/** How many differing rounds are kept at the start of a loop, and how many at its end. Those between become a `Gap`. */
const KEPT_ROUNDS = 10;

/** Whether `round` would be printed as `model` is. A round that failed may stop short, as the printed loop then does. */
function isAlike(round: TraceItem[], model: TraceItem[]): boolean {
  const isSameOperand = (one: PassedValue, other: PassedValue | undefined): boolean => {
    if (!('literal' in one)) return other === one || (round.includes(one) && other === model[round.indexOf(one)]);
    return (
      !!other && 'literal' in other && (Object.is(one.literal, other.literal) || equal(one.literal, other.literal))
    );
  };
  let hasFailed = false;
  const isSameItem = (item: TraceItem, index: number): boolean => {
    const other = model[index];
    if (!other || !isCall(item) || !isCall(other)) return !!other && isWait(item) && isWait(other);
    hasFailed ||= item.outcome === 'failed';
    // The printed code catches the error of a call that raised, and so would swallow a failure of that call.
    const endsAlike = item.outcome === other.outcome || (item.outcome === 'failed' && other.outcome === 'returned');
    return (
      item.move === other.move &&
      endsAlike &&
      item.operands.length === other.operands.length &&
      item.operands.every((operand, at) => isSameOperand(operand, other.operands[at]))
    );
  };
  return round.every(isSameItem) && (hasFailed || round.length === model.length);
}

export class Trace {
  readonly items: TraceItem[] = [];
  /** Where in `items` the loop begins, and where its present round does. */
  #loopStart: number | undefined;
  #roundStart: number | undefined;

  startRound(): void {
    this.#roundStart = this.items.length;
    this.#loopStart ??= this.#roundStart;
  }

  /** Folds the round into those before it, so that a long loop takes no more memory than a short one. */
  endRound(): void {
    if (this.#roundStart === undefined) return;
    const { items } = this;
    const round = items.splice(this.#roundStart);
    this.#roundStart = undefined;
    const last = items.at(-1);
    if (last && 'round' in last && isAlike(round, last.round)) last.times++;
    else items.push({ round, times: 1 });

    const gapAt = (this.#loopStart as number) + KEPT_ROUNDS;
    if (items.length <= gapAt + 1 + KEPT_ROUNDS) return;
    const roundsIn = (item: TraceItem): number => (item as Gap).omittedRounds ?? (item as Loop).times;
    const omittedRounds = items.slice(gapAt, gapAt + 2).reduce((sum, item) => sum + roundsIn(item), 0);
    items.splice(gapAt, 2, { omittedRounds });
  }
}
