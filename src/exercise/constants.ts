// The constants of the target's own code, as candidates for arguments. A bug at a boundary such as `amount > 10_000`
// shows for just one value, which random numbers would never hit.
import { captureOf, frameOf } from '../dsl/conditions.ts';
import type { Clause } from '../dsl/definition.ts';
import { splitRest } from '../dsl/type-terms.ts';
import type { Outline, OutlinedMember } from '../inspection/outline.ts';
import { type Bag, chainOf, type Fn, isFunction, isSurelyClass } from '../language/values.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import { originals } from '../ordinary/stand-in.ts';
import { writtenOf } from '../wrapping/wrappers.ts';
import { type Literal, literalsOf } from './literals.ts';

/** A value that is listed twice is drawn twice as often. */
export interface Constants {
  readonly numbers: number[];
  readonly bigints: bigint[];
  readonly strings: string[];
}

/** Gives the constants for one member, from that member's own bodies and conditions. */
export type ConstantsFor = (code: Fn[]) => Constants;

/** The conditions and predicates of a clause. A schema or a class among its terms is somebody else's code. */
function conditionsOf({ terms }: Clause): Fn[] {
  return splitRest(terms)
    .flat()
    .map((term) => (term as Bag | undefined)?.['~maybe'] ?? term)
    .flatMap((term) => Object.values(captureOf(term) ?? { term }))
    .filter((term) => isFunction(term) && !('~standard' in term) && !frameOf(term) && !isSurelyClass(term));
}

/** The bodies and conditions of a member, inherited ones included, as their authors wrote them. */
export const functionsOf = ({ declarations, body }: Pick<OutlinedMember, 'declarations' | 'body'>): Fn[] =>
  [body, ...declarations.flatMap((each) => [each.body, ...each.clauses.flatMap(conditionsOf)])]
    .filter(isFunction)
    .map(writtenOf);

/** `Class` and its ancestors, less those that the library made, whose text is not the user's. */
export const writtenClassesOf = (Class: object): Fn[] =>
  chainOf(Class)
    .filter((each) => !runtimeClasses.has(each) && !originals.has(each))
    .filter(isFunction)
    .map(writtenOf);

/** Random arguments are often this small anyway, and nearly all code has such numbers. */
const isCommon = (value: Literal): boolean =>
  typeof value === 'string' ? value === '' : [-1, 0, 1, 2].includes(Number(value));

function withNeighbours(value: Literal): Literal[] {
  if (typeof value === 'string') return [value];
  if (typeof value === 'bigint') return [value, value - 1n, value + 1n];
  return Number.isFinite(value) ? [value, value - 1, value + 1] : [];
}

const candidatesAmong = (literals: Literal[]): Literal[] => [
  ...new Set(literals.filter((each) => !isCommon(each)).flatMap(withNeighbours)),
];

/** `all`, followed by enough repeats of `own` that the values of `own` make up about half of the list. */
const favouring = <T>(own: T[], all: T[]): T[] => [
  ...all,
  ...new Array<T[]>(own.length && Math.floor(all.length / own.length) - 1).fill(own).flat(),
];

/**
 * Reads all the code of `outline`, and the functions and classes in `more`. Each member gets the constants of the whole
 * target, since an argument may be stored and meet its boundary in another member.
 */
export function readConstants(outline: Outline, more: Fn[]): ConstantsFor {
  const { members, invariants, staticInvariants } = outline;
  const conditions = [...invariants, ...staticInvariants].flatMap(conditionsOf).map(writtenOf);
  const literals = literalsOf([...members.flatMap(functionsOf), ...conditions, ...more]);
  // An initial string is left out: it does not stand in a body or a clause, and may come from the environment.
  const initials = members
    .flatMap(({ declarations }) => declarations.flatMap(({ initial = [] }) => initial))
    .filter((value) => typeof value === 'number' || typeof value === 'bigint');
  const all = candidatesAmong([...[...literals.values()].flat(), ...initials]);
  return (code) => {
    const own = candidatesAmong(code.flatMap((fn) => literals.get(fn) ?? []));
    const ofType = <T extends Literal>(type: string): T[] => {
      const isOfType = (value: Literal): value is T => typeof value === type;
      return favouring(own.filter(isOfType), all.filter(isOfType));
    };
    return { numbers: ofType('number'), bigints: ofType('bigint'), strings: ofType('string') };
  };
}
