// fast-check, which the user installs, and what differs between its versions 4 and 5.
import type * as Library from 'fast-check';
import { needsFastCheck } from '../errors/exercise.ts';

export type FastCheck = typeof Library;
export type Arbitrary<T = unknown> = Library.Arbitrary<T>;
export type Random = Library.Random;
export type Value<T = unknown> = Library.Value<T>;

export async function loadFastCheck(): Promise<FastCheck> {
  try {
    return await import('fast-check');
  } catch (error) {
    throw needsFastCheck(error);
  }
}

/**
 * Makes a fast-check arbitrary from two functions. `shrink` yields simpler values, each with a context that comes back
 * when that value is shrunk in turn. A freshly generated value has no context.
 */
export function arbitraryOf<T, Context>(
  fc: FastCheck,
  generate: (random: Random, bias: number | undefined) => T,
  shrink: (value: T, context: Context | undefined) => Iterable<[T, Context]>,
): Arbitrary<T> {
  function* shrunk(value: T, context: Context | undefined): Generator<Value<T>> {
    for (const [smaller, next] of shrink(value, context)) yield new fc.Value(smaller, next);
  }
  return new (class extends fc.Arbitrary<T> {
    generate(random: Random, bias: number | undefined): Value<T> {
      return new fc.Value(generate(random, bias), undefined);
    }

    canShrinkWithoutContext(_value: unknown): _value is T {
      return false;
    }

    shrink(value: T, context: unknown): Library.Stream<Value<T>> {
      const values = shrunk(value, context as Context | undefined);
      // Version 5 has no Stream, and uses the iterator's own helpers.
      return 'Stream' in fc ? new fc.Stream(values) : (values as never);
    }
  })();
}
