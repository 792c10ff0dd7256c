import type * as FastCheck from 'fast-check';
import { check } from '../checks/check.ts';
import { type AnyClass, type Bag, type Fn, isObject } from '../common/functions.ts';
import { COUNT, checkedOptions, type Rule } from '../common/options.ts';
import { exerciseFailed, needsFastCheck, neverAccepted, nothingToExercise } from '../errors/tools.ts';
import { outlineOf } from '../inspection/outline.ts';
import { contractBaseOf } from '../objects/side.ts';
import { render } from '../reports/render.ts';
import type { ClassExercise, FunctionExercise, Tally } from '../types/exercise.ts';
import { areArbitraries, type Move, repertoireOf } from './moves.ts';
import { type Failed, Player, type Step } from './play.ts';

const LONGEST_SEQUENCE = 50;

const BY_NAME: Rule = [
  (value) => isObject(value) && Reflect.ownKeys(value).every((key) => areArbitraries(value[key])),
  'an object with an array of arbitraries for each name',
];

async function loadFastCheck(): Promise<typeof FastCheck> {
  try {
    return await import('fast-check');
  } catch (error) {
    throw needsFastCheck(error);
  }
}

const textOf = (error: unknown): string =>
  isObject(error) && typeof error.message === 'string'
    ? `${error.name}: ${error.message}`
    : `It threw ${render(error)}`;

/**
 * Turns a class's contract into a test. It makes random call sequences with fast-check, and drops each call that
 * fails its own precondition. Any other error rejects, with the shortest sequence that shows it.
 */
export function exercise<Class extends AnyClass>(
  target: Class,
  options?: ClassExercise<ConstructorParameters<Class>, InstanceType<Class>>,
): Promise<Tally>;
/** Turns a function's contract into a test, with random arguments from fast-check. */
export function exercise<F extends Fn>(target: F, options?: FunctionExercise<Parameters<F>>): Promise<Tally>;
export async function exercise(target: Bag, options: Bag = {}): Promise<Tally> {
  const outline = outlineOf('exercise', target);
  if (!outline.isChecked) throw nothingToExercise(outline.name);
  const {
    runs = 200,
    seed,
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
    seed: [Number.isInteger, 'a whole number'],
  });
  const { openings, moves } = repertoireOf(target, outline, given);
  const fc = await loadFastCheck();

  const stepOf = (choices: Move[]): FastCheck.Arbitrary<Step> =>
    fc.oneof(
      ...choices.map((move) =>
        fc.tuple(...(move.arbitraries as FastCheck.Arbitrary<unknown>[])).map((args): Step => [move, args]),
      ),
    );
  const opening = openings.length > 0 ? stepOf(openings) : fc.constant(undefined);
  const lengths =
    openings.length > 0 ? { maxLength: LONGEST_SEQUENCE, size: 'max' as const } : { minLength: 1, maxLength: 1 };
  const steps = moves.length > 0 ? fc.array(stepOf(moves), lengths) : fc.constant([]);
  const switched = (contractBaseOf(target) ?? target) as Fn;
  const player = new Player(outlineOf('exercise', switched).name, [...openings, ...moves], fc.stringify);
  let shortest: Failed | undefined;
  const property = fc.asyncProperty(opening, steps, async (first, rest) => {
    const failed = await player.play(first, [...rest]);
    shortest = failed ?? shortest;
    return !failed;
  });

  // A switch that was left off would make the test pass whatever the code does.
  const { undo } = check(switched, { optional: true, pre: true, post: true, invar: true, sample: 1, action: 'throw' });
  const details = await fc.check(property, { numRuns: runs, ...(seed !== undefined && { seed }) }).finally(undo);
  if (shortest) throw exerciseFailed(outline.name, shortest.code, details.seed, shortest.error, textOf(shortest.error));
  const untested = [...player.tally].filter(([, { accepted }]) => accepted === 0).map(([label]) => label);
  if (untested.length > 0) throw neverAccepted(outline.name, untested, details.seed);
  return Object.fromEntries(player.tally);
}
