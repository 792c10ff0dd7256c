import type { MemberKind } from '../dsl/definition.ts';
import type { Fn } from '../language/values.ts';
import type { Protocol } from './protocol.ts';
import type { ClassLike } from './retrofit.ts';

/** What can be described: a class, a protocol or a function. */
export type Describable = ClassLike | Protocol<never> | Fn;

/** One clause of a `Description`. */
export interface ClauseDescription {
  /** Its source text. */
  condition: string;
  /** The class or the protocol that declared it. */
  from: string;
  /** Where it was declared, as `file:line`. */
  location: string;
  optional: boolean;
  /** What `failmsg` gave it, unless that is a function. */
  message?: string;
}

/** One `raises` of a `Description`. */
export interface RaisesDescription extends ClauseDescription {
  /** The name of the error class; absent for `raises()`. */
  error?: string;
  /** The source text of its condition, if it has one. */
  when?: string;
}

/** One member of a `Description`. */
export interface MemberDescription {
  name: string;
  /** A constructor, `clon` or destructor is listed once for each class that declares one, since they all run. */
  kind: MemberKind;
  /** The class whose body or initial value is used. */
  from: string;
  /** The names of its parameters, without `self`. */
  parameters: string[];
  /** Whether outsiders can use it. */
  public: boolean;
  static: boolean;
  abstract: boolean;
  /** Present for a member of a protocol that an implementation need not have. */
  mayBeAbsent?: true;
  async: boolean;
  /** Whether outsiders can assign it; false for all but a `.writable()` attribute. */
  writable: boolean;
  immutable: boolean;
  opaque: boolean;
  /** A call may go on if all the clauses of any one group hold. */
  preconditions: ClauseDescription[][];
  postconditions: ClauseDescription[];
  /** One list for each class that declares any, ancestors' first. An error must be allowed by every list. */
  raises: RaisesDescription[][];
}

/** A contract as plain data, with no bodies and no state. */
export interface Description {
  name: string;
  kind: 'class' | 'protocol' | 'function';
  /** False where the clauses are absent: it comes from the production build, or has no contract. */
  checked: boolean;
  abstract: boolean;
  /** Its parent classes, and then the protocols that it names. */
  parents: string[];
  /** In the order in which their constructors run. */
  ancestors: string[];
  /** The classes that it or an ancestor names with `friend`; absent if there are none. */
  friends?: string[];
  /** A function has one: itself. */
  members: MemberDescription[];
  invariants: ClauseDescription[];
  staticInvariants: ClauseDescription[];
}
