// What the engine is told of a routine.

import type { Clause, Declaration, Subject } from '../dsl/definition.ts';
import { type Fn, labelOf } from '../language/values.ts';
import type { StateModel } from '../old/model.ts';
import type { Scope } from '../old/reads.ts';

export interface Invariant {
  readonly clause: Clause;
  /** It is not checked while a call that `occupies` the same thing is under way. */
  readonly waitsForRest?: boolean;
  /** False for an object that may still be in the making. Runs none of the user's code. */
  readonly hasStarted?: (self: unknown) => boolean;
  /** Asked at each call until the invariant has started for the object. True if it starts with this call. */
  readonly startsNow?: (self: unknown) => boolean;
  /** For an invariant of the class or of an attribute: the `self` and arguments that its condition gets. */
  readonly scope?: (self: unknown) => Scope;
  readonly model?: StateModel;
  /** What is called in place of the clause's own condition. */
  readonly test?: Fn;
  /** The attribute, if this is an attribute's postcondition that is checked again with the invariants. */
  readonly attribute?: Declaration;
}

/** All that the engine knows of a method, an accessor, a constructor, an assignment or a function. */
export interface RoutineSpec {
  /** The object's own class, or the function. */
  readonly subject: Subject;
  /** Empty for a function. */
  readonly className: string;
  readonly member: string;
  /** What each class of the lineage says of the member, ancestors' first. */
  readonly declarations: readonly Declaration[];
  /** Empty for a call that does not come from outside. */
  readonly invariants: () => readonly Invariant[];
  readonly model: StateModel;
  /** As its author wrote it. Gives the routine its kind (async, generator), and reports the names of its parameters. */
  readonly body: Fn;
  /** What is called, with `self` as its `this`. Without it `body` is, with `self` first. */
  readonly method?: Fn | undefined;
  /** What a call keeps busy: an ordinary object, until its promise has settled; a class, while its body is on the stack. */
  readonly occupies?: 'self' | 'class' | undefined;
  /** The call answers for the objects that its body reaches through `peer`. */
  readonly answersForPeers?: boolean | undefined;
  /** A getter's promise is a value, and no call that goes on. */
  readonly isGetter?: boolean | undefined;
  /** Whether a broken invariant of `self` does not count, as `self` is not, or no longer, a finished object. */
  readonly excuses?: ((self: unknown) => boolean) | undefined;
}

export const labelOfSpec = ({ className, member }: RoutineSpec): string =>
  className ? labelOf(className, member) : member;
