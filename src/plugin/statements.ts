// The words of a block, by what stripping does with them.
import type { CallExpression } from '@babel/types';
import type { Script } from './script.ts';
import { isPrimitive, unwrapped } from './syntax.ts';

const words = (text: string): ReadonlySet<string | undefined> => new Set(text.split(' '));

/** The arguments that leave each clause valid, with nothing to say. */
export const EMPTY_CLAUSES: ReadonlyMap<string | undefined, string> = new Map([
  ['pre', '() => true'],
  ['post', '() => true'],
  ['returns', '() => true'],
  ['takes', ''],
  ['raises', ''],
  ['snapshot', ''],
]);

export const PRECONDITIONS = words('pre takes');

export const INVARIANTS = words('invar invar.static');

/** They speak of the clause before them, and fail without one. */
export const AFTER_CLAUSE = words('failmsg optional');

export const MEMBERS = words('attr attrs method methods getter setter ctor dtor clon');

/** What stays in a chain. */
export const BEHAVIOUR = words('impl forward private static abstract readable writable immutable opaque');

/** What only tells `retrofit` where a clause goes. */
export const PLACES = words('method getter setter static');

export const isClausePart = (name: string | undefined): boolean =>
  EMPTY_CLAUSES.has(name) || INVARIANTS.has(name) || AFTER_CLAUSE.has(name);

export const isStatement = (name: string | undefined): boolean =>
  isClausePart(name) || MEMBERS.has(name) || name === 'impl' || name === 'inherits';

const TAKE_TEXT = words('failmsg snapshot');
const MAY_BE_EMPTY = words('takes raises throws snapshot optional');

/** Why the call of a clause or a decorator must stay, if it must. */
export function objectionTo(name: string, { arguments: args }: CallExpression, { purity }: Script): string | undefined {
  if (!purity.all(args)) return `an argument of ${name}() is not evidently pure`;
  const isMistake = args[0] ? isPrimitive(unwrapped(args[0])) && !TAKE_TEXT.has(name) : !MAY_BE_EMPTY.has(name);
  // It stays so that the production build can refuse it.
  return isMistake ? `${name}() lacks a valid argument` : undefined;
}
