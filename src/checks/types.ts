// The meaning of `takes` and `returns`.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { type Bag, type Fn, isClass, isThenable } from '../common/functions.ts';
import type { Mismatch } from '../reports/failure.ts';
import { typeText } from '../reports/type-text.ts';

type Matcher = (value: unknown) => Mismatch | undefined;

const PRIMITIVES = new Map<unknown, string>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Symbol, 'symbol'],
  [Function, 'function'],
]);

function matcherFor(term: unknown): Matcher {
  const type = term as Bag;
  if (type['~maybe']) {
    const inner = matcherFor(type['~maybe']);
    return (value) => (value === undefined ? undefined : inner(value));
  }
  const standard: StandardSchemaV1.Props | undefined = type['~standard'];
  if (standard) {
    return (value) => {
      const result: Bag = standard.validate(value);
      if (result.then !== undefined) return { value, expected: '', pending: result };
      return result.issues ? { value, expected: `valid for its ${typeText(type)}`, issues: result.issues } : undefined;
    };
  }
  const primitive = PRIMITIVES.get(type);
  if (primitive) return (value) => (typeof value === primitive ? undefined : { value, expected: `a ${primitive}` });
  if (term === Array) return (value) => (Array.isArray(value) ? undefined : { value, expected: 'an array' });
  const fn = term as Fn;
  if (isClass(fn))
    return (value) => (value instanceof fn ? undefined : { value, expected: `an instance of ${fn.name}` });
  return (value) => {
    const verdict = fn(value);
    if (isThenable(verdict)) return { value, expected: '', pending: verdict };
    return verdict ? undefined : { value, expected: `accepted by ${typeText(fn)}` };
  };
}

export const resultMatcher = (terms: readonly unknown[]): Matcher => matcherFor(terms[0]);

export function argumentsMatcher(terms: readonly unknown[]): (args: readonly unknown[]) => Mismatch | undefined {
  const restTerm = (terms.at(-1) as Bag | undefined)?.['~rest'];
  const matchers = (restTerm ? terms.slice(0, -1) : terms).map(matcherFor);
  const count = matchers.length;
  const further: Matcher = restTerm
    ? matcherFor(restTerm)
    : (value) => ({ value, expected: `absent, as it takes ${count} argument${count === 1 ? '' : 's'}` });
  return (args) => {
    for (let index = 0; index < count || index < args.length; index++) {
      const mismatch = (index < count ? (matchers[index] as Matcher) : further)(args[index]);
      if (mismatch !== undefined) return Object.assign(mismatch, { index });
    }
    return undefined;
  };
}
