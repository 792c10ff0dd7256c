// What a block declares, as plain data.
import type { Fn } from '../language/values.ts';
import type { Origin } from '../wrapping/stack.ts';

/** A class or function as switches and reports see it. */
export interface Subject {
  readonly name: string;
}

export type ClauseStatement = 'pre' | 'post' | 'invar' | 'takes' | 'returns' | 'raises';

export interface Clause {
  readonly statement: ClauseStatement;
  /** The condition; for `takes` and `returns`, the types; for `raises`, the error class and `when`, if given. */
  readonly terms: readonly unknown[];
  readonly owner: Subject;
  /** Where it was declared. A production class records none, and its clauses count as true. */
  readonly origin: Origin | undefined;
  message?: string | Fn;
  optional?: boolean;
}

export type MemberKind = 'attr' | 'method' | 'getter' | 'setter' | 'ctor' | 'dtor' | 'clon';

export type Modifier =
  'private' | 'static' | 'abstract' | 'readable' | 'writable' | 'immutable' | 'opaque' | 'mayBeAbsent';

export type Modifiers = { [modifier in Modifier]?: boolean };

export interface Declaration extends Modifiers {
  readonly kind: MemberKind;
  /** Absent for `dtor`, `clon` and the unnamed `ctor`. */
  readonly name: PropertyKey | undefined;
  readonly owner: Subject;
  readonly clauses: Clause[];
  /** Empty, or the one initial value, which may be `undefined`. */
  initial?: unknown[];
  body?: Fn;
  /** The body has its name only from the key that it stands under in `methods`. */
  isNamedByKey?: boolean;
  snapshot?: PropertyKey[];
  /** From a parent class to the function that makes its arguments. */
  forwards?: Map<unknown, Fn>;
}

export interface Definition extends Subject {
  /** The classes that `inherits` names. */
  readonly parents: unknown[];
  /** The protocols that `inherits` names. */
  readonly protocols: ProtocolDefinition[];
  readonly members: Declaration[];
  readonly invariants: Clause[];
  readonly staticInvariants: Clause[];
  /** Each gives a class whose block may open this class's objects. */
  friends?: Fn[];
}

export interface ProtocolDefinition extends Definition {
  /** What `protocol` gave the user. */
  readonly protocol: Subject;
}

/** Constructors, destructors and `clon` run for every ancestor in turn, and are never overridden. */
export const isChained = ({ kind }: { kind: MemberKind }): boolean =>
  kind === 'ctor' || kind === 'dtor' || kind === 'clon';

/** A getter and a setter may share a name; no other two members may. */
export const arePaired = (one: { kind: MemberKind }, other: { kind: MemberKind }): boolean =>
  one.kind !== other.kind && one.kind.endsWith('etter') && other.kind.endsWith('etter');

export const isPrecondition = ({ statement }: Clause): boolean => statement === 'pre' || statement === 'takes';

export const isRaises = ({ statement }: Clause): boolean => statement === 'raises';

export const statesTypes = (statement: ClauseStatement): boolean => statement === 'takes' || statement === 'returns';

export const isName = (name: unknown): boolean => typeof name === 'string' || typeof name === 'symbol';

export const memberName = ({ kind, name }: { kind: MemberKind; name: PropertyKey | undefined }): string =>
  String(name ?? (kind === 'ctor' ? 'constructor' : kind));

export const declarationLabel = (member: Declaration): string => `${member.owner.name}.${memberName(member)}`;
