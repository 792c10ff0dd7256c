import { check } from '../checks/check.ts';
import { exerciseFailed, fastCheckFailed, neverAccepted, nothingToExercise } from '../errors/exercise.ts';
import { COUNT, checkedOptions, type Rule } from '../errors/options.ts';
import { warn } from '../errors/warn.ts';
import { outlineOf } from '../inspection/outline.ts';
import { type AnyClass, type Bag, type Fn, isObject } from '../language/values.ts';
import { contractBaseOf } from '../objects/runtime.ts';
import { render } from '../reports/render.ts';
import type { ClassExercise, FunctionExercise, Tally } from '../types/exercise.ts';
import { arbitraryOf, loadFastCheck } from './fast-check.ts';
import { sequenceGenerator } from './generate.ts';
import { codeOf } from './listing.ts';
import { areArbitraries, type Move, repertoireOf } from './moves.ts';
import { search } from './search.ts';
import { shrink } from './shrink.ts';

const BY_NAME: Rule = [
  (value) => isObject(value) && Reflect.ownKeys(value).every((key) => areArbitraries(value[key])),
  'an object with an array of arbitraries for each name',
];

const textOf = (error: unknown): string =>
  isObject(error) && typeof error.message === 'string'
    ? `${error.name}: ${error.message}`
    : `It threw ${render(error)}`;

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
export async function exercise(target: Bag, options: Bag = {}): Promise<Tally> {
  const outline = outlineOf('exercise', target);
  if (!outline.isChecked) throw nothingToExercise(outline.name);
  const {
    runs = 200,
    overlap = 1,
    seed: givenSeed,
    ...given
  } = checkedOptions('exercise', options, {
    ctor: [areArbitraries, 'an array of arbitraries'],
    ctors: BY_NAME,
    args:
      outline.form === 'function'
        ? [(value) => areArbitraries(value) || BY_NAME[0](value), 'an array of arbitraries']
        : BY_NAME,
    skip: [Array.isArray, 'an array of names'],
    runs: COUNT,
    overlap: COUNT,
    seed: [Number.isInteger, 'a whole number'],
  });
  const repertoire = repertoireOf(target, outline, given);
  const fc = await loadFastCheck();
  const seed: number = givenSeed ?? fc.readConfigureGlobal().seed ?? Math.floor(Math.random() * 2 ** 31);
  const sequences = arbitraryOf(fc, sequenceGenerator(fc, repertoire, overlap), shrink);
  const moves = [...repertoire.openings, ...repertoire.moves];
  const tally = new Map(moves.map(({ label }) => [label, { accepted: 0, dropped: 0 }]));
  const switched = (contractBaseOf(target) ?? target) as Fn;
  const returned = new Set<Move>();
  const setting = {
    name: outlineOf('exercise', switched).name,
    overlap,
    tally,
    returned,
    endingOf: repertoire.endingOf,
  };

  // A switch that was left off would make the test pass whatever the code does.
  const { undo } = check(switched, { optional: true, pre: true, post: true, invar: true, sample: 1, action: 'throw' });
  const finding = await search(fc, sequences, setting, { numRuns: runs, seed }).finally(undo);
  if (finding) {
    const { error, play } = finding;
    throw play
      ? exerciseFailed(outline.name, codeOf(play.entries, fc.stringify), seed, error, textOf(error))
      : fastCheckFailed(outline.name, seed, error, textOf(error));
  }
  const untested = moves.filter(({ label, isExtra }) => !isExtra && tally.get(label)?.accepted === 0);
  if (untested.length > 0) {
    const labels = untested.map(({ label }) => label);
    throw neverAccepted(outline.name, labels, [...new Set(untested.map(({ option }) => option))], seed);
  }
  for (const { label, option } of moves.filter((move) => !returned.has(move) && tally.get(move.label)?.accepted)) {
    warn(
      `exercise(${outline.name}): ${label} raised an error every time, so its return is untested; give it ${option}`,
    );
  }
  return Object.fromEntries(tally);
}
