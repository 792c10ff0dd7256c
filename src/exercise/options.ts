// Checks the options of `exercise`, and fills in their defaults.
import { needsMake } from '../errors/exercise.ts';
import { COUNT, checkedOptions, type Rule } from '../errors/options.ts';
import type { Outline } from '../inspection/outline.ts';
import { type Bag, isFunction, isObject, isSurelyClass } from '../language/values.ts';
import type { Arbitraries } from '../types/exercise.ts';

/** The options that say which calls are made, and with what. */
export interface CallOptions {
  readonly ctor?: Arbitraries;
  readonly ctors?: Record<string, Arbitraries>;
  readonly make?: () => unknown;
  readonly args?: Bag;
  readonly skip?: readonly PropertyKey[];
}

export interface ExerciseOptions extends CallOptions {
  readonly runs: number;
  readonly overlap: number;
  readonly repeat?: number;
  readonly repeatTime: number;
  readonly seed?: number;
}

/** `repeatTime` leaves room within the five seconds that Vitest and Jest allow a test by default. */
const DEFAULTS = { runs: 200, overlap: 1, repeatTime: 3000 };

export const areArbitraries = (value: unknown): boolean =>
  Array.isArray(value) && value.every((each) => isObject(each) && isFunction(each.generate));

const hasOnly = (value: unknown, accepts: Rule[0]): boolean =>
  isObject(value) && Reflect.ownKeys(value).every((key) => accepts(value[key]));

const ARGS_OF_FUNCTION: Rule = [
  (value) => areArbitraries(value) || hasOnly(value, areArbitraries),
  'an array of arbitraries',
];

const ARGS_OF_MEMBERS: Rule = [
  (value) => hasOnly(value, (entry) => areArbitraries(entry) || isFunction(entry)),
  'an object with an array of arbitraries for each name, or a function that returns one',
];

const MAKE: Rule = [(value) => isFunction(value) && !isSurelyClass(value), 'a function, such as () => new YourClass()'];

const CONSTRUCTORS = {
  ctor: [areArbitraries, 'an array of arbitraries'],
  ctors: [(value) => hasOnly(value, areArbitraries), 'an object with an array of arbitraries for each name'],
} satisfies Record<string, Rule>;

export function optionsFor({ form, name }: Outline, options: Bag): ExerciseOptions {
  const given = checkedOptions('exercise', options, {
    ...(form === 'protocol' ? { make: MAKE } : CONSTRUCTORS),
    args: form === 'function' ? ARGS_OF_FUNCTION : ARGS_OF_MEMBERS,
    skip: [Array.isArray, 'an array of names'],
    runs: COUNT,
    overlap: COUNT,
    repeat: COUNT,
    repeatTime: [(value) => typeof value === 'number' && value > 0, 'a number of milliseconds above 0'],
    seed: [Number.isInteger, 'a whole number'],
  });
  if (form === 'protocol' && !given.make) throw needsMake(name);
  return { ...DEFAULTS, ...given };
}
