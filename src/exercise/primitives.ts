// Arbitraries for primitives. Most values are small, so that they work as indices and amounts, and keys often collide.
// The others are edge values, or come from the whole range.
import type { Constants } from './constants.ts';
import { type Arbitrary, arbitraryOf, type FastCheck } from './fast-check.ts';

/** Both ends belong to the range. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** One of `choices`, by weight. It shrinks towards the first. */
export const mixture = <T>(fc: FastCheck, ...choices: [weight: number, arbitrary: Arbitrary<T>][]): Arbitrary<T> =>
  fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Gives one of the target's own `constants` a quarter of the time. Without any, it is `usual` itself. */
export const orConstants = <T>(fc: FastCheck, usual: Arbitrary<T>, constants: readonly T[]): Arbitrary<T> =>
  constants.length === 0 ? usual : mixture(fc, [3, usual], [1, fc.constantFrom(...constants)]);

const within = ({ min, max }: Range, values: number[]): number[] => values.filter((each) => each >= min && each <= max);

// `+ 0` turns -0 into 0.
const wholeRange = ({ min, max }: Range): Range => ({
  min: Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER) + 0,
  max: Math.min(Math.floor(max), Number.MAX_SAFE_INTEGER) + 0,
});

/** Numbers by weight. Whichever of `choices` made one, it shrinks to a round number, and then towards 0. */
function numberMixture(
  fc: FastCheck,
  range: Range,
  constants: number[],
  ...choices: [number, Arbitrary<number>][]
): Arbitrary<number> {
  const source = orConstants(fc, mixture(fc, ...choices), within(range, constants));
  const { min, max } = wholeRange(range);
  const whole = min <= max ? fc.integer({ min, max }) : undefined;
  function* shrink(value: number, context: unknown): Generator<[number, unknown]> {
    if (whole?.canShrinkWithoutContext(value as unknown)) {
      for (const smaller of whole.shrink(value, context)) yield [smaller.value, smaller.context];
      return;
    }
    const rounded = [Math.sign(value) + 0, Math.trunc(value) + 0, Math.min(Math.max(Math.ceil(value) + 0, min), max)];
    for (const each of within({ min, max }, rounded)) yield [each, undefined];
    const short = Number(value.toPrecision(1));
    if (short !== value) for (const each of within(range, [short])) yield [each, undefined];
  }
  return arbitraryOf(fc, (random, bias) => source.generate(random, bias).value, shrink);
}

export function integers(fc: FastCheck, range: Range, constants: number[] = []): Arbitrary<number> | undefined {
  const { min, max } = wholeRange(range);
  if (min > max) return undefined;
  const simplest = Math.min(Math.max(0, min), max);
  const near = (below: number, above: number): Arbitrary<number> =>
    fc.integer({ min: Math.max(min, simplest - below), max: Math.min(max, simplest + above) });
  return numberMixture(
    fc,
    range,
    constants.filter(Number.isSafeInteger),
    [6, near(1, 3)],
    [8, near(2, 10)],
    [3, near(20, 100)],
    [3, fc.constantFrom(...within({ min, max }, [simplest, min, max, min + 1, max - 1]))],
    [1, fc.integer({ min, max })],
  );
}

const FINITE_EDGES = [0, -0, 0.5, -0.5, 0.1, Number.MIN_VALUE, 2 ** 31, 2 ** 32];

/** Whole numbers and fractions. Both ends of `range` must be finite. */
export function numbers(fc: FastCheck, range: Range, constants: number[]): Arbitrary<number> | undefined {
  const { min, max } = range;
  if (min > max) return undefined;
  const edges = fc.constantFrom(...within(range, [...FINITE_EDGES, min, max]));
  const bounds = fc.constantFrom(min, max);
  const hundredths = integers(fc, { min: min * 100, max: max * 100 })?.map((each) => each / 100);
  const whole = max - min > 1 ? integers(fc, range) : hundredths;
  const any = fc.double({ min, max, noNaN: true });
  return numberMixture(
    fc,
    range,
    constants,
    [14, whole ?? edges],
    [2, hundredths ?? edges],
    [1, edges],
    [1, bounds],
    [1, any],
  );
}

const ODD_TEXTS = ['', ' ', '0', 'A', 'é', '😀', '\n', '__proto__', 'constructor'];

/** Strings whose number of characters is within `length`. */
export function strings(fc: FastCheck, length: Range): Arbitrary<string> | undefined {
  const { min, max } = length;
  if (min > max) return undefined;
  const letters = (minLength: number, maxLength: number): Arbitrary<string> =>
    fc.string({ unit: fc.constantFrom('a', 'b', 'c', 'd'), minLength, maxLength });
  const short = Math.min(Math.max(min, 1), max);
  const odd = ODD_TEXTS.filter((text) => text.length >= min && text.length <= max);
  const longest = max <= 100_000 ? max : min + 100;
  return mixture(
    fc,
    [5, letters(short, short)],
    [3, fc.string({ minLength: min, maxLength: Math.min(max, min + 12) })],
    [1, fc.constantFrom('a'.repeat(min), 'a'.repeat(longest))],
    [1, fc.constantFrom('a'.repeat(min), ...odd)],
  );
}

export const FINITE: Range = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE };

/** The values of each type that `takes` knows by `typeof`, and of `Array`. */
export function builtIns(fc: FastCheck, constants: Constants): Map<unknown, Arbitrary> {
  const number = mixture(
    fc,
    [19, numbers(fc, FINITE, constants.numbers) as Arbitrary<number>],
    [1, fc.constantFrom(Number.NaN, Infinity, -Infinity)],
  );
  return new Map<unknown, Arbitrary>([
    [Number, number],
    [String, orConstants(fc, strings(fc, { min: 0, max: Infinity }) as Arbitrary, constants.strings)],
    [Boolean, fc.boolean()],
    [BigInt, orConstants(fc, mixture(fc, [4, fc.bigInt({ min: -3n, max: 10n })], [1, fc.bigInt()]), constants.bigints)],
    // These symbols are registered, so that the printed code means the same ones.
    [Symbol, fc.constantFrom(...['a', 'b', 'c'].map((name) => Symbol.for(name)))],
    // This function is harmless as a callback, and consistent as a comparator.
    [Function, fc.constant(() => 0)],
    [Array, fc.array(number, { maxLength: 8 })],
  ]);
}

/** Values to try for a type that does not describe its values, such as a predicate. */
export function anyPrimitive(fc: FastCheck, constants: Constants): Arbitrary {
  const types = builtIns(fc, constants);
  const of = (type: unknown): Arbitrary => types.get(type) as Arbitrary;
  return mixture(
    fc,
    [10, of(Number)],
    [6, of(String)],
    [1, of(Boolean)],
    [1, fc.constantFrom(null, undefined)],
    [1, of(BigInt)],
    [1, of(Symbol)],
  );
}
