// The terms of `takes` and `returns`, as data. `checks/types.ts` gives them their meaning.
import { isFunction, isObject } from '../language/values.ts';
import type { MaybeType, RestType, Type } from '../types/terms.ts';

/** A type that also allows `undefined`, as for an optional argument. */
export const maybe = (type: Type): MaybeType => ({ '~maybe': type });

/** The last type of `takes`, which covers all remaining arguments. */
export const rest = (type: Type): RestType => ({ '~rest': type });

const isType = (term: unknown): boolean =>
  isFunction(term) || (isObject(term) && ('~standard' in term || isType(term['~maybe'])));

export const areTypes = (terms: readonly unknown[], mayEndInRest: boolean): boolean =>
  terms.every(
    (term, index) => isType(term) || (mayEndInRest && index === terms.length - 1 && isType(Object(term)['~rest'])),
  );

/** The terms of a `takes` that stand for one argument each, and the type of the remaining arguments. */
export function splitRest(terms: readonly unknown[]): [fixed: readonly unknown[], rest: Type | undefined] {
  const last = (terms.at(-1) as Partial<RestType> | undefined)?.['~rest'];
  return [last ? terms.slice(0, -1) : terms, last];
}
