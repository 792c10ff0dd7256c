// The `repeat` option. Some bugs show only after thousands of calls, as when a counter wraps or a pool leaks, and a random
// sequence is far too short for them. So each move, and each pair of moves, is also played in a loop.
import type { Tally } from '../types/exercise.ts';
import { arbitraryOf } from './fast-check.ts';
import type { SequenceGenerators } from './generate.ts';
import type { Move } from './moves.ts';
import { Play, type PlayContext } from './play.ts';
import type { Finding } from './search.ts';
import type { Sequence } from './sequence.ts';
import { shrink } from './shrink.ts';

export interface RepeatOptions {
  readonly rounds: number;
  /** The time limit for all loops together. */
  readonly milliseconds: number;
  readonly seed: number;
}

/** How many loops are drawn for one move or pair. Many end early, as their arguments soon fail a precondition. */
const ATTEMPTS = 30;
/** How many full loops are enough for moves with arguments. A single one might do nothing, as with `add(0)`. */
const FULL_LOOPS = 3;
/** How long a pending call is waited for once the time is up, in milliseconds. */
const GRACE = 100;
/** The share of the time limit that is granted anew for simplifying a loop that failed. */
const SHRINKING_SHARE = 1 / 3;

const now = (): number => performance.now();

const pairsOf = (moves: Move[]): Move[][] =>
  moves.flatMap((first, index) => moves.slice(index + 1).map((second) => [first, second]));

const hasArguments = ({ given, takes }: Move): boolean => !!given || takes.length > 0;

/** A call may rightly wait for good, as `put` does once a queue is full. The play is then abandoned, which is no failure. */
async function playUntil(deadline: number, context: PlayContext, sequence: Sequence): Promise<Play> {
  // The tally is left out, since its counts would then depend on the speed of the machine.
  const play = new Play({ ...context, tally: new Map(), isOutOfTime: () => now() > deadline }, sequence);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeIsUp = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.min(Math.max(deadline - now(), 0) + GRACE, 2 ** 31 - 1));
  });
  await Promise.race([play.run(), timeIsUp]).finally(() => clearTimeout(timer));
  play.stop();
  return play;
}

/** The simplest failing play that is found by `deadline`. Its loop is never longer than that of `failed`. */
async function simplest(deadline: number, context: PlayContext, failed: Play, start = 0): Promise<Play> {
  for (const [simpler, place] of shrink(failed.sequence, start)) {
    if (now() > deadline) break;
    const play = await playUntil(deadline, context, { ...simpler, rounds: failed.rounds + 1 });
    if (play.failure) return simplest(deadline, context, play, place);
  }
  return failed;
}

function noteDepth(tally: PlayContext['tally'], [first, second]: Move[], depth: number): void {
  const countsOf = (move: Move): Tally[string] => tally.get(move.label) as Tally[string];
  const note = (move: Move, other: Move): void => {
    countsOf(move).depthWith = { ...countsOf(move).depthWith, [other.label]: depth };
  };
  if (!first) return;
  if (second) {
    note(first, second);
    note(second, first);
  } else countsOf(first).depth = depth;
}

/** Plays loops until one fails, and notes in the tally how many rounds each move and each pair got through. */
export async function repeatMoves(
  moves: Move[],
  generators: SequenceGenerators,
  context: PlayContext,
  { rounds, milliseconds, seed }: RepeatOptions,
): Promise<Finding | undefined> {
  const { fc } = context;
  const end = now() + milliseconds;
  const groups = [...moves.map((move) => [move]), ...pairsOf(moves)];
  for (const [index, group] of groups.entries()) {
    if (now() > end) {
      noteDepth(context.tally, group, 0);
      continue;
    }
    // Time that a group does not use goes to those after it. The pairs are many, so together they count as one single move.
    const shares = index < moves.length ? moves.length - index + Math.min(moves.length - 1, 1) : groups.length - index;
    const start = now();
    const deadline = start + (end - start) / shares;
    const loops = arbitraryOf(fc, generators.looping(group, rounds), () => []);
    let fullLoopsWanted = group.some(hasArguments) ? FULL_LOOPS : 1;
    let depth = 0;
    for (const sequence of fc.sample(loops, { seed: seed + index, numRuns: ATTEMPTS, examples: [], path: '' })) {
      const play = await playUntil(deadline, context, sequence);
      if (play.failure) {
        const failed = await simplest(now() + milliseconds * SHRINKING_SHARE, context, play);
        return { error: failed.failure?.error, play: failed };
      }
      depth = Math.max(depth, play.rounds);
      if (play.rounds === rounds) fullLoopsWanted--;
      if (now() > deadline || fullLoopsWanted === 0) break;
    }
    noteDepth(context.tally, group, depth);
  }
  return undefined;
}
