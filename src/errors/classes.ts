import { brandErrors } from '../language/brands.ts';
import { define } from '../language/values.ts';

/** The root of every error that this library throws. */
export class ContractError extends Error {
  override name = 'ContractError';
  /** Stable across releases; the manual lists every code. */
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A contract was written wrongly. Thrown while it is being defined, by both builds. */
export class DefinitionError extends ContractError {
  override name = 'DefinitionError';
}

/** The library, or an object made with it, was used in a way that it does not allow. */
export class UsageError extends ContractError {
  override name = 'UsageError';
}

export interface ViolationFacts {
  readonly blame: 'caller' | 'implementation';
  readonly className: string;
  readonly member: string;
  readonly condition: string;
  readonly location: string;
  readonly suppressed?: number;
}

/** A clause did not hold: the program has a bug, and `blame` says on which side of the call. */
export class ContractViolation extends ContractError {
  override name = 'ContractViolation';
  /** Who broke the contract. */
  declare readonly blame: 'caller' | 'implementation';
  /** The class of the object that was called; empty for a function or an assertion. */
  declare readonly className: string;
  /** The member or function that was called; empty for an assertion. */
  declare readonly member: string;
  /** The source text of the condition. */
  declare readonly condition: string;
  /** Where the clause was declared, as `file:line`. */
  declare readonly location: string;
  /** How many reports of this clause `limit` has left out since the last one. */
  declare readonly suppressed: number;

  static {
    // On the prototype, so that a logger prints it only where there were some.
    define(ContractViolation.prototype, 'suppressed', 0);
  }

  constructor(code: string, message: string, facts: ViolationFacts, options?: { cause?: unknown }) {
    super(code, message, options);
    Object.assign(this, facts);
  }
}

/** A call was made that its preconditions do not allow. */
export class PreconditionError extends ContractViolation {
  override name = 'PreconditionError';
}

/** A call returned without doing what its postconditions promise. */
export class PostconditionError extends ContractViolation {
  override name = 'PostconditionError';
}

/** An object was in a state that its invariants do not allow. */
export class InvariantError extends ContractViolation {
  override name = 'InvariantError';
}

/** An `assert` inside a body did not hold. */
export class AssertionFailure extends ContractViolation {
  override name = 'AssertionFailure';
}

brandErrors({
  ContractError,
  DefinitionError,
  UsageError,
  ContractViolation,
  PreconditionError,
  PostconditionError,
  InvariantError,
  AssertionFailure,
});
