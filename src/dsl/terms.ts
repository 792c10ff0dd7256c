// What each kind of clause may be given.

import { badArgument } from '../errors/definition.ts';
import { isFunction, isSurelyClass } from '../language/values.ts';
import { requirePlain } from './conditions.ts';
import { type ClauseStatement, statesTypes } from './definition.ts';
import { areTypes } from './type-terms.ts';

/** A second class here is a likely slip, and would be called as a condition. */
const isWhen = (term: unknown): boolean => term === undefined || (isFunction(term) && !isSurelyClass(term));

/** What `terms` should have been, if they are not. */
function neededFor(statement: ClauseStatement, terms: readonly unknown[]): string | false {
  const [first, when] = terms;
  if (statesTypes(statement) && terms.includes(undefined)) return 'types, not undefined; do the imports form a circle?';
  if (statesTypes(statement)) {
    return (
      !areTypes(terms, statement === 'takes') && 'schemas, classes or predicates, with rest() only last in takes()'
    );
  }
  if (statement !== 'raises') return !isFunction(first) && 'a function';
  // Only `raises()` with no argument means "never throws". A class whose import is still undefined must not mean that.
  const areRight = terms.length < 3 && isFunction(first) && first.prototype && isWhen(when);
  return terms.length > 0 && !areRight && 'one error class, then at most a condition';
}

/** `word` is what the user wrote, where that is not the statement, as with a decorator. */
export function requireTerms(
  at: string,
  statement: ClauseStatement,
  terms: readonly unknown[],
  word: string = statement,
): void {
  if (statement !== 'post') requirePlain(at, terms);
  const needed = neededFor(statement, terms);
  if (needed) throw badArgument(at, word, needed);
}
