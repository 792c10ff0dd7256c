// The clauses that ordinary classes and functions have been given, by where they stand.
import type { Invariant, RoutineSpec } from '../checks/spec.ts';
import { type Clause, type Declaration, isPrecondition, isRaises, type MemberKind } from '../dsl/definition.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import { type Bag, chainOf, isFunction } from '../language/values.ts';

/** What one `retrofit` or one decorator adds to a holder: a prototype or, for static members, a class. */
export interface Terms {
  readonly members: readonly Declaration[];
  readonly invariants: readonly Invariant[];
  /** From a decorator: never taken back, so subclasses may be patched for it too. */
  readonly isPermanent: boolean;
  /** False where its members' clauses do not bind overrides. */
  readonly isInherited?: boolean;
  /** Told the prototype of each class whose objects reach a site. */
  readonly onClass?: (prototype: Bag) => void;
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

const hasPrecondition = ({ clauses }: Declaration): boolean => clauses.some(isPrecondition);

const withClauses = (member: Declaration, isKept: (clause: Clause) => boolean): Declaration => ({
  ...member,
  clauses: member.clauses.filter(isKept),
});

const membersIn = (list: Terms[], key: PropertyKey, kind: MemberKind): Declaration[] =>
  list.flatMap(({ members }) => members.filter((each) => each.name === key && each.kind === kind));

const isGrouped = (clause: Clause): boolean => isPrecondition(clause) || isRaises(clause);

/** The preconditions of one class form one group, and its `raises` one list, however many times it was given some. */
function grouped(own: Declaration[]): Declaration[] {
  const together = own.flatMap(({ clauses }) => clauses.filter(isGrouped));
  return own.map((member, index) => ({
    ...member,
    clauses: [...(index === 0 ? together : []), ...member.clauses.filter((clause) => !isGrouped(clause))],
  }));
}

/** Ancestors' first. */
export const declarationsOf = (holder: object | null, key: PropertyKey, kind: MemberKind): Declaration[] =>
  chainOf(holder)
    .reverse()
    .flatMap((at) =>
      grouped(
        membersIn(
          ownTerms(at).filter(({ isInherited = true }) => isInherited),
          key,
          kind,
        ),
      ),
    );

/**
 * What one site checks. Somebody else's wrapper between two sites may change arguments and results, so a decorator's
 * clauses are checked only where it stands, and the others at the outermost site.
 */
export function declarationsAt(
  holder: object,
  key: PropertyKey,
  kind: MemberKind,
  decorated: Declaration | undefined,
  isOutermost: boolean,
): Declaration[] {
  const all = membersIn(ownTerms(holder), key, kind);
  const retrofitted = membersIn(
    ownTerms(holder).filter((terms) => !terms.isPermanent),
    key,
    kind,
  );
  const own = all.filter((each) => each === decorated || (isOutermost && retrofitted.includes(each)));
  // Inherited preconditions are an alternative to the class's own, so they go where those are.
  const takesPreconditions = own.some(hasPrecondition) || (isOutermost && !all.some(hasPrecondition));
  const isTaken = (clause: Clause): boolean => (isPrecondition(clause) ? takesPreconditions : isOutermost);
  const inherited = declarationsOf(Object.getPrototypeOf(holder), key, kind);
  return [...inherited.map((member) => withClauses(member, isTaken)), ...grouped(own)];
}
