import { exerciseFailed, fastCheckFailed, neverAccepted, nothingToExercise } from '../errors/exercise.ts';
import { warn } from '../errors/warn.ts';
import { outlineOf } from '../inspection/outline.ts';
import { type AnyClass, type Bag, type Fn, isObject } from '../language/values.ts';
import { render } from '../reports/render.ts';
import type { ClassExercise, ExerciseOf, FunctionExercise, ProtocolExercise, Tally } from '../types/exercise.ts';
import type { Protocol } from '../types/protocol.ts';
import { arbitraryOf, loadFastCheck } from './fast-check.ts';
import { sequenceGenerators } from './generate.ts';
import { listingOf } from './listing.ts';
import type { Move } from './moves.ts';
import { optionsFor } from './options.ts';
import type { PlayContext } from './play.ts';
import { repeatMoves } from './repeat.ts';
import { type Finding, search } from './search.ts';
import { shrink } from './shrink.ts';
import { trialOf } from './trial.ts';

const textOf = (error: unknown): string =>
  isObject(error) && typeof error.message === 'string'
    ? `${error.name}: ${error.message}`
    : `It threw ${render(error)}`;

/** Throws if every call of some member was dropped, and warns of each member whose accepted calls all threw. */
function requireTested(name: string, moves: Move[], { tally, returned }: PlayContext, seed: number): void {
  const untested = moves.filter(({ label, isExtra }) => !isExtra && tally.get(label)?.accepted === 0);
  if (untested.length > 0) {
    const labels = untested.map(({ label }) => label);
    throw neverAccepted(name, labels, [...new Set(untested.map(({ option }) => option))], seed);
  }
  for (const { label, option } of moves.filter((move) => !returned.has(move) && tally.get(move.label)?.accepted)) {
    warn(`exercise(${name}): ${label} raised an error every time, so its return is untested; give it ${option}`);
  }
}

/**
 * Turns a class's contract into a test. It makes random call sequences with fast-check, and drops each call that
 * fails its own precondition. Any other error that `raises` does not list rejects, with the shortest sequence found.
 */
export function exercise<Class extends AnyClass>(
  target: Class,
  options?: ClassExercise<ConstructorParameters<Class>, InstanceType<Class>, Class>,
): Promise<Tally>;
/** Turns a function's contract into a test, with random arguments from fast-check. */
export function exercise<F extends Fn>(target: F, options?: FunctionExercise<Parameters<F>>): Promise<Tally>;
/** Tests the objects that `make` gives, real or fake, against a protocol. They need not be retrofitted with it. */
export function exercise<T, Made extends T = T>(
  target: Protocol<T>,
  options: ProtocolExercise<NoInfer<T>, Made>,
): Promise<Tally>;
/**
 * The signatures above in one, for better type errors. When a call fits no overload, the compiler reports on the last.
 * This one points at the wrong option, where the others would point at the target.
 */
export function exercise<Target extends AnyClass | Fn | Protocol<never>>(
  target: Target,
  options: NoInfer<ExerciseOf<Target>>,
): Promise<Tally>;
export async function exercise(target: Bag, givenOptions: Bag = {}): Promise<Tally> {
  const outline = outlineOf('exercise', target);
  if (!outline.isChecked) throw nothingToExercise(outline.name);
  const { runs, overlap, repeat, repeatTime, seed: givenSeed, ...given } = optionsFor(outline, givenOptions);
  const fc = await loadFastCheck();
  const { name, repertoire, constantsFor, begin } = await trialOf(target, outline, given);
  const seed = givenSeed ?? fc.readConfigureGlobal().seed ?? Math.floor(Math.random() * 2 ** 31);
  const generators = sequenceGenerators(fc, repertoire, overlap, constantsFor);
  const moves = [...repertoire.openings, ...repertoire.moves];
  const context: PlayContext = {
    fc,
    name,
    overlap,
    tally: new Map(moves.map(({ label }) => [label, { accepted: 0, dropped: 0 }])),
    returned: new Set(),
    endingOf: repertoire.endingOf,
  };
  const rejectFor = (finding: Finding | undefined): void => {
    if (!finding) return;
    const { error, play } = finding;
    if (!play) throw fastCheckFailed(outline.name, seed, error, textOf(error));
    const hint = play.failure?.hint ? `\n\n${play.failure.hint}` : '';
    throw exerciseFailed(outline.name, listingOf(play.trace.items, fc.stringify), seed, error, textOf(error) + hint);
  };

  const { undo } = begin();
  try {
    rejectFor(await search(fc, arbitraryOf(fc, generators.random, shrink), context, { numRuns: runs, seed }));
    requireTested(outline.name, moves, context, seed);
    if (repeat) {
      const limits = { rounds: repeat, milliseconds: repeatTime, seed };
      rejectFor(await repeatMoves(repertoire.moves, generators, context, limits));
    }
  } finally {
    undo();
  }
  return Object.fromEntries(context.tally);
}
