// Warns of traps, the common mistakes in a clause: at once where its text is proof enough, and otherwise in the first
// call whose values prove one.

import type { Values } from '../analysis/live.ts';
import type { Source } from '../analysis/provenance.ts';
import { leaksIn } from '../analysis/traps/bodies.ts';
import { changes } from '../analysis/traps/changes.ts';
import { comparisons } from '../analysis/traps/comparisons.ts';
import { iterators } from '../analysis/traps/iterators.ts';
import { privateFields } from '../analysis/traps/private-fields.ts';
import { testedPromises } from '../analysis/traps/promises.ts';
import type { Trap } from '../analysis/traps/trap.ts';
import { uncalledMethods } from '../analysis/traps/uncalled.ts';
import { captureOf } from '../dsl/conditions.ts';
import { type Clause, type Declaration, declarationLabel } from '../dsl/definition.ts';
import type { FlatClass } from '../hierarchy/flatten.ts';
import type { Fn } from '../language/values.ts';
import { printBare } from '../reading/print.ts';
import { read } from '../reading/reading.ts';
import type { Node } from '../reading/tree.ts';
import { warnOfCondition, warnOnce } from './warnings.ts';

type Watch = (values: Values) => void;

/** Where a clause stands. */
export interface ClausePlace {
  readonly at: string;
  /** Whether conditions get `self` as their first parameter, and not as `this`. */
  readonly takesSelf: boolean;
  /** Whether `self` is the inside of a handle. */
  readonly hasHandle: boolean;
}

/** The user's functions in a clause, each with its number of parameters before `self`. The test comes first. */
function functionsOf({ statement, terms }: Clause): [fn: Fn, leading: number][] {
  if (statement === 'raises') return terms[1] ? [[terms[1] as Fn, 0]] : [];
  const capture = captureOf(terms[0]);
  if (!capture) return [[terms[0] as Fn, 0]];
  return [
    [capture.test, 1],
    [capture.take, 0],
  ];
}

function sourceFor(fn: Fn, leading: number, { takesSelf }: ClausePlace): Source | undefined {
  const { syntax } = read(fn);
  return syntax && { syntax, selfAt: takesSelf ? leading : undefined, argumentsAt: leading + Number(takesSelf) };
}

const textOf = (node: Node): string =>
  node.type === 'ForOfStatement' ? `the loop over ${printBare(node.right)}` : printBare(node);

function hasSprung({ isSprung }: Trap, values: Values): boolean {
  try {
    return !!isSprung?.(values);
  } catch {
    return false; // a Proxy that is revoked, or whose trap throws
  }
}

function watchFor(clause: Clause, traps: Trap[], { at }: ClausePlace): Watch | undefined {
  const warnOf = ({ node, advice }: Trap): void => warnOfCondition(clause, at, `${textOf(node)} ${advice}`);
  for (const trap of traps) if (!trap.isSprung) warnOf(trap);
  const unsprung = new Set(traps.filter(({ isSprung }) => isSprung));
  if (unsprung.size === 0) return undefined;
  return (values) => {
    for (const trap of unsprung) if (hasSprung(trap, values) && unsprung.delete(trap)) warnOf(trap);
  };
}

/** A clause is looked at once, however many classes inherit it and however often it is planned. */
function oncePerClause(find: (clause: Clause, place: ClausePlace) => Trap[]) {
  const watches = new WeakMap<Clause, Watch | undefined>();
  return (clause: Clause, place: ClausePlace): Watch | undefined => {
    if (!watches.has(clause)) watches.set(clause, watchFor(clause, find(clause, place), place));
    return watches.get(clause);
  };
}

/** Warns of the traps that a clause's text proves. If others depend on values, gives a function to run in each call. */
export const watchCondition = /* @__PURE__ */ oncePerClause((clause, place) =>
  functionsOf(clause).flatMap(([fn, leading]) => {
    const finders = [changes, iterators, place.hasHandle ? comparisons : privateFields];
    const source = sourceFor(fn, leading, place);
    return source ? finders.flatMap((find) => find(source, read(fn).nodes)) : [];
  }),
);

/**
 * Gives a function that looks for tested promises. It is for the first call only: so many conditions test a method's
 * result that looking in every call would be costly.
 */
export const watchFirstCall = /* @__PURE__ */ oncePerClause((clause, place) =>
  functionsOf(clause).flatMap(([fn, leading]) => {
    const source = sourceFor(fn, leading, place);
    return source ? testedPromises(source, read(fn).nodes) : [];
  }),
);

/** Gives a function that looks for an uncalled method, to be run when the condition has returned a function. */
export const watchResult = /* @__PURE__ */ oncePerClause((clause, place) => {
  const [verdict] = functionsOf(clause);
  const source = verdict && sourceFor(...verdict, place);
  return source ? uncalledMethods(source) : [];
});

/** Warns where a body leaks `self` or a result of `peer`. `members` are those of the class whose objects run it. */
export function warnOfBody(declaration: Declaration, members: FlatClass['members']): void {
  const { ofSelf, ofPeers } = leaksIn(declaration, members);
  const warnOf = (leak: Node, what: string, mend: string): void =>
    warnOnce(
      declaration,
      `${declarationLabel(declaration)}: in its body, ${printBare(leak)} gives ${what} away, ` +
        `and whoever gets it can change the state unchecked. ${mend}`,
    );
  for (const leak of ofSelf) warnOf(leak, 'self', 'Use outer(self) there.');
  for (const leak of ofPeers)
    warnOf(leak, 'a result of peer()', 'Keep or return the object itself, or pass the result to outer().');
}
