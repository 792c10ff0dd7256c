// The statements of a block, sorted by what stripping does with them.
import type { CallExpression } from '@babel/types';
import type { ParsedScript } from './script.ts';
import { isPrimitive, unwrapped } from './syntax.ts';

const words = (text: string): ReadonlySet<string | undefined> => new Set(text.split(' '));

/** For each clause, the shortest arguments that are still valid. */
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

/** These add to the clause before them, and throw if there is none. */
export const AFTER_CLAUSE = words('failmsg optional');

export const MEMBERS = words('attr attrs method methods getter setter ctor dtor clon');

/** The calls of a chain that shape the class, and so must stay. */
export const BEHAVIOUR = words('impl forward private static abstract readable writable immutable opaque mayBeAbsent');

/** In a block of `retrofit` or `protocol`, these only say where clauses go or come from. */
export const PLACES = words('method getter setter static abstract mayBeAbsent inherits');

/** The functions whose blocks declare members that a checked class can inherit. */
export const HERITABLE = words('contract protocol');

const OTHER_STATEMENTS = words('impl inherits friend');

export const isClausePart = (name: string | undefined): boolean =>
  EMPTY_CLAUSES.has(name) || INVARIANTS.has(name) || AFTER_CLAUSE.has(name);

export const isStatement = (name: string | undefined): boolean =>
  isClausePart(name) || MEMBERS.has(name) || OTHER_STATEMENTS.has(name);

const TAKE_TEXT = words('failmsg snapshot');
const MAY_BE_EMPTY = words('takes raises throws snapshot optional');

/** Why the call of a clause or a decorator must stay, if it must. */
export function objectionTo(
  name: string,
  { arguments: args }: CallExpression,
  { purity }: ParsedScript,
): string | undefined {
  if (!purity.all(args)) return `an argument of ${name}() is not evidently pure`;
  const isMistake = args[0] ? isPrimitive(unwrapped(args[0])) && !TAKE_TEXT.has(name) : !MAY_BE_EMPTY.has(name);
  // A mistaken clause stays, so that the production build can refuse it.
  return isMistake ? `${name}() lacks a valid argument` : undefined;
}
