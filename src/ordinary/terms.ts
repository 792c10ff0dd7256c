// The clauses that ordinary classes and functions have been given, by where they stand.
import type { Invariant, RoutineSpec } from '../checks/spec.ts';
import { type Bag, chainOf, isFunction } from '../common/functions.ts';
import { type Undo, undoOf } from '../common/undo.ts';
import { type Declaration, isPrecondition, type MemberKind } from '../dsl/definition.ts';

/** What one `retrofit` or one decorator adds to a holder: a prototype or, for static members, a class. */
export interface Terms {
  readonly members: readonly Declaration[];
  readonly invariants: readonly Invariant[];
  /** From a decorator: never taken back, so subclasses may be patched for it too. */
  readonly isPermanent: boolean;
}

export const contractedFunctions = new WeakMap<object, RoutineSpec>();

const termsByHolder = new WeakMap<object, Terms[]>();

/** Advances whenever terms come or go. */
export const ledger = { revision: 0 };

const ownTerms = (holder: object): Terms[] => termsByHolder.get(holder) ?? [];

export function addTerms(holder: object, terms: Terms): Undo {
  const revise = (list: Terms[]): void => {
    termsByHolder.set(holder, list);
    ledger.revision++;
  };
  revise([...ownTerms(holder), terms]);
  return undoOf(() => revise(ownTerms(holder).filter((other) => other !== terms)));
}

/** Ancestors' first. */
export const termsOf = (holder: object | null): Terms[] => chainOf(holder).reverse().flatMap(ownTerms);

export const classOf = (holder: Bag): Bag => (isFunction(holder) ? holder : (holder.constructor ?? Object));

/** Ancestors' first. The preconditions of one class form one group, however many times it was given some. */
export function declarationsOf(holder: object, key: PropertyKey, kind: MemberKind): Declaration[] {
  return chainOf(holder)
    .reverse()
    .flatMap((at) => {
      const own = ownTerms(at).flatMap(({ members }) =>
        members.filter((each) => each.name === key && each.kind === kind),
      );
      const preconditions = own.flatMap(({ clauses }) => clauses.filter(isPrecondition));
      return own.map((member, index) => ({
        ...member,
        clauses: [...(index === 0 ? preconditions : []), ...member.clauses.filter((clause) => !isPrecondition(clause))],
      }));
    });
}
