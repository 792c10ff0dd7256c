// Records which clauses each ordinary class, single object and function has been given.
import type { Invariant, RoutineSpec } from '../checks/spec.ts';
import {
  type Clause,
  type Declaration,
  isPrecondition,
  isRaises,
  type MemberKind,
  type ProtocolDefinition,
} from '../dsl/definition.ts';
import { isProtocol } from '../dsl/protocol.ts';
import { ASYNC_DISPOSE, DISPOSE, type Undo, undoOf } from '../language/undo.ts';
import { type Bag, chainOf, isFunction } from '../language/values.ts';
import type { OrdinaryInvariant } from './construction.ts';

/** What one `retrofit` or one decorator adds to a holder: a prototype, a class (for its static members) or one object. */
export interface Terms {
  readonly members: readonly Declaration[];
  readonly invariants: readonly OrdinaryInvariant[];
  /** The protocols named directly, not those inherited. Their members and invariants are included above. */
  readonly protocols?: readonly ProtocolDefinition[];
  /** True for a decorator's terms. Nothing undoes those, so subclasses may be patched for them too. */
  readonly isPermanent: boolean;
  /** False if overrides in subclasses do not inherit the clauses of `members`. */
  readonly isInherited?: boolean;
  /** Is called with the prototype of each class whose objects call a guarded member. */
  readonly onClass?: (prototype: Bag) => void;
}

export const contractedFunctions = new WeakMap<object, RoutineSpec>();

const termsByHolder = new WeakMap<object, Terms[]>();

/**
 * `revision` rises whenever a class gains or loses terms, which tells caches that they are stale. A single object's
 * terms do not raise it, as they concern no other object.
 */
export const ledger = { revision: 0 };

const NO_TERMS: readonly Terms[] = [];

/** Gives the very same list until terms come or go, so a caller can see a change by comparing lists. */
export const ownTerms = (holder: object): readonly Terms[] => termsByHolder.get(holder) ?? NO_TERMS;

export function addTerms(holder: object, terms: Terms, isSingleObject = false): Undo {
  const revise = (list: Terms[]): void => {
    termsByHolder.set(holder, list);
    if (!isSingleObject) ledger.revision++;
  };
  revise([...ownTerms(holder), terms]);
  // The same terms may have been added twice, so remove only one occurrence.
  return undoOf(() => revise(ownTerms(holder).filter((_, at, all) => at !== all.indexOf(terms))));
}

/** The terms that `holder` has or inherits, ancestors' first. */
export const termsOf = (holder: object | null): Terms[] => chainOf(holder).reverse().flatMap(ownTerms);

/** Lists each invariant once, though a protocol may have come by several ways. */
export const invariantsIn = (list: readonly Terms[]): OrdinaryInvariant[] =>
  list
    .flatMap(({ invariants }) => invariants)
    .filter(({ clause }, at, all) => all.findIndex((other) => other.clause === clause) === at);

const isDisposal = (key: PropertyKey): boolean =>
  [DISPOSE, ASYNC_DISPOSE, Symbol.dispose, Symbol.asyncDispose].includes(key as never);

/**
 * The part of a routine's spec that has the member `key` check `invariants`. `[Symbol.dispose]` checks none, like
 * `destroy`: a broken object must still be released, and nothing is promised of it afterwards. It still occupies the
 * object, so the methods that it calls check none either.
 */
export const invariantsAround = (
  key: PropertyKey,
  invariants: readonly Invariant[],
): Pick<RoutineSpec, 'invariants' | 'occupies'> => ({
  invariants: () => (isDisposal(key) ? [] : invariants),
  occupies: invariants.length > 0 ? 'self' : undefined,
});

export const classOf = (holder: Bag): Bag => (isFunction(holder) ? holder : (holder.constructor ?? Object));

const hasPrecondition = ({ clauses }: Declaration): boolean => clauses.some(isPrecondition);

const withClauses = (member: Declaration, isKept: (clause: Clause) => boolean): Declaration => ({
  ...member,
  clauses: member.clauses.filter(isKept),
});

const membersIn = (list: readonly Terms[], key: PropertyKey, kind: MemberKind): Declaration[] =>
  list.flatMap(({ members }) => members.filter((each) => each.name === key && each.kind === kind));

const isGrouped = (clause: Clause): boolean => isPrecondition(clause) || isRaises(clause);

/**
 * Moves all of one class's preconditions and `raises` into its first declaration. They must form one group and one
 * list, even if several decorators or retrofits added them.
 */
function grouped(own: Declaration[]): Declaration[] {
  const together = own.flatMap(({ clauses }) => clauses.filter(isGrouped));
  return own.map((member, index) => ({
    ...member,
    clauses: [...(index === 0 ? together : []), ...member.clauses.filter((clause) => !isGrouped(clause))],
  }));
}

const isFromProtocol = ({ owner }: Declaration): boolean => isProtocol(owner);

/**
 * The declarations of a member that subclasses inherit from `holder`. Its protocols count as ancestors, so their
 * declarations come first and are not grouped with its own.
 */
function inheritableAt(holder: object, key: PropertyKey, kind: MemberKind): Declaration[] {
  const inheritable = ownTerms(holder).filter(({ isInherited = true }) => isInherited);
  const all = membersIn(inheritable, key, kind);
  return [...all.filter(isFromProtocol), ...grouped(all.filter((each) => !isFromProtocol(each)))];
}

/** The declarations of one member that `holder` has or inherits, ancestors' first. */
export const declarationsOf = (holder: object | null, key: PropertyKey, kind: MemberKind): Declaration[] => [
  ...new Set(
    chainOf(holder)
      .reverse()
      .flatMap((at) => inheritableAt(at, key, kind)),
  ),
];

/**
 * The declarations that one site checks. Another library's wrapper between two sites may change arguments and results,
 * so a decorator's clauses are checked only at its own site, and all other clauses at the outermost one.
 */
export function declarationsAt(
  holder: object,
  key: PropertyKey,
  kind: MemberKind,
  decorated: Declaration | undefined,
  isOutermost: boolean,
): Declaration[] {
  const stated = membersIn(ownTerms(holder), key, kind);
  const all = stated.filter((each) => !isFromProtocol(each));
  const retrofitted = membersIn(
    ownTerms(holder).filter((terms) => !terms.isPermanent),
    key,
    kind,
  );
  const own = all.filter((each) => each === decorated || (isOutermost && retrofitted.includes(each)));
  // Inherited preconditions are an alternative to the class's own, so they go where those are.
  const takesPreconditions = own.some(hasPrecondition) || (isOutermost && !all.some(hasPrecondition));
  const isTaken = (clause: Clause): boolean => (isPrecondition(clause) ? takesPreconditions : isOutermost);
  const fromParent = declarationsOf(Object.getPrototypeOf(holder), key, kind);
  const inherited = [...new Set([...fromParent, ...stated.filter(isFromProtocol)])];
  return [...inherited.map((member) => withClauses(member, isTaken)), ...grouped(own)];
}
