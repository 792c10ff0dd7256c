// The meaning of `takes` and `returns`.

import type { StandardSchemaV1 } from '@standard-schema/spec';
import { builtInTest } from '../copying/built-ins.ts';
import { splitRest } from '../dsl/type-terms.ts';
import { asyncYup } from '../errors/data.ts';
import { type Bag, type Fn, isClass, isThenable } from '../language/values.ts';
import type { Mismatch } from '../reports/failure.ts';
import { typeText } from '../reports/type-text.ts';
import { disown } from '../wrapping/relay.ts';

/** Gives nothing for a value of its type, and allocates nothing of its own to find that out. */
export type Matcher = (value: unknown) => Mismatch | undefined;

const mismatch = (value: unknown, expected: string): Mismatch => ({ value, expected });

// Each spells its test out, as V8 compiles `typeof` to a plain check only beside a literal.
const SIMPLE = new Map<unknown, Matcher>([
  [String, (value) => (typeof value === 'string' ? undefined : mismatch(value, 'a string'))],
  [Number, (value) => (typeof value === 'number' ? undefined : mismatch(value, 'a number'))],
  [Boolean, (value) => (typeof value === 'boolean' ? undefined : mismatch(value, 'a boolean'))],
  [BigInt, (value) => (typeof value === 'bigint' ? undefined : mismatch(value, 'a bigint'))],
  [Symbol, (value) => (typeof value === 'symbol' ? undefined : mismatch(value, 'a symbol'))],
  [Function, (value) => (typeof value === 'function' ? undefined : mismatch(value, 'a function'))],
  [Array, (value) => (Array.isArray(value) ? undefined : mismatch(value, 'an array'))],
]);

/** A schema has answered with a promise. Throws where there is more to say than that. */
function pendingSchema(schema: Bag, value: unknown, pending: Bag): Mismatch {
  const { vendor } = schema['~standard'];
  disown(pending);
  if (vendor === 'yup') throw asyncYup();
  // Zod turns what a refinement throws into a rejection. Its own synchronous way lets the error through.
  try {
    if (vendor === 'zod') schema.safeParse?.(value);
  } catch (error) {
    if (!/synchronous parse/.test((error as Error | undefined)?.message ?? '')) throw error;
  }
  return { value, expected: '', pending };
}

function schemaMatcher(schema: Bag): Matcher {
  const standard: StandardSchemaV1.Props = schema['~standard'];
  const explain = (value: unknown, result: Bag): Mismatch =>
    result.then === undefined
      ? { value, expected: `valid for its ${typeText(schema)}`, issues: result.issues }
      : pendingSchema(schema, value, result);
  return (value) => {
    const result: Bag = standard.validate(value);
    return result.then === undefined && !result.issues ? undefined : explain(value, result);
  };
}

function classMatcher(Class: Fn): Matcher {
  const isForeign = builtInTest(Class);
  const lookFurther: Matcher = (value) =>
    isForeign?.(value) ? undefined : mismatch(value, `an instance of ${Class.name}`);
  return (value) => (value instanceof Class ? undefined : lookFurther(value));
}

function predicateMatcher(predicate: Fn): Matcher {
  const lookFurther = (value: unknown, verdict: Bag): Mismatch | undefined => {
    if (isThenable(verdict)) return { value, expected: '', pending: verdict };
    return verdict ? undefined : mismatch(value, `accepted by ${typeText(predicate)}`);
  };
  return (value) => {
    const verdict = predicate(value);
    return verdict === true ? undefined : lookFurther(value, verdict);
  };
}

function matcherFor(term: unknown): Matcher {
  const type = term as Bag & Fn;
  if (type['~maybe']) {
    const inner = matcherFor(type['~maybe']);
    return (value) => (value === undefined ? undefined : inner(value));
  }
  if (type['~standard']) return schemaMatcher(type);
  return SIMPLE.get(type) ?? (isClass(type) ? classMatcher(type) : predicateMatcher(type));
}

/** The matchers of a `takes`, term by term. Without `rest`, no further argument is allowed. */
export function termMatchers(terms: readonly unknown[]): { fixed: Matcher[]; rest: Matcher | undefined } {
  const [fixed, rest] = splitRest(terms);
  return { fixed: fixed.map(matcherFor), rest: rest && matcherFor(rest) };
}

export const resultMatcher = (terms: readonly unknown[]): Matcher => matcherFor(terms[0]);

export function argumentsMatcher(terms: readonly unknown[]): (args: readonly unknown[]) => Mismatch | undefined {
  const { fixed, rest } = termMatchers(terms);
  const count = fixed.length;
  const further: Matcher =
    rest ?? ((value) => mismatch(value, `absent, as it takes ${count} argument${count === 1 ? '' : 's'}`));
  return (args) => {
    for (let index = 0; index < count || index < args.length; index++) {
      const found = (index < count ? (fixed[index] as Matcher) : further)(args[index]);
      if (found !== undefined) return Object.assign(found, { index });
    }
    return undefined;
  };
}
