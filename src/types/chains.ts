// What statements return. The runtime has one Chain class; these say which of its methods fit where.
import type { AnyClass, Untyped } from '../language/values.ts';
import type { Returned } from './shape.ts';
import type { RestType, Type } from './terms.ts';

/** Follows a clause. `Params` are those of its condition. */
export interface ClauseChain<Params extends unknown[]> {
  /** Words the clause before it. `%s` stands for where that clause was declared. */
  failmsg(message: string | ((...params: Params) => string)): this;
  /** Marks the clause before it as one that `check(target, false)` switches off. */
  optional(): this;
}

interface Clauses<Self, Args extends unknown[], Result> extends ClauseChain<[self: Self, ...args: Args]> {
  /** Must hold before the call; the caller is to blame. */
  pre(condition: (self: Self, ...args: Args) => unknown): this;
  /** Must hold after the call returns; the implementation is to blame. */
  post(condition: (self: Self & Returned<Result>, ...args: Args) => unknown): this;
  /** One type for each argument, and no further arguments. */
  takes(...types: (Type | RestType)[]): this;
  /** Lists all that the member's conditions read from `old`. */
  snapshot(...names: (keyof Self & (string | symbol))[]): this;
}

/** The clauses of a member that has a body. */
interface BodyClauses<Self, Args extends unknown[], Result> extends Clauses<Self, Args, Result> {
  /** The call never throws. */
  raises(): this;
  /** The call may throw this error; with `when`, it does so exactly if that held before the call. */
  raises(error: AnyClass, when?: (self: Self, ...args: Args) => unknown): this;
}

export type ResultOf<Returns> =
  Returns extends Promise<infer Result>
    ? Result
    : Returns extends Generator<unknown, infer Result, never> | AsyncGenerator<unknown, infer Result, never>
      ? Result
      : Returns;

/** The chain of a method or an accessor. */
export interface RoutineChain<Self, Args extends unknown[], Returns>
  extends BodyClauses<Self, Args, ResultOf<Returns>> {
  /** The body. */
  impl(body: (self: Self, ...args: Args) => Returns): this;
  /** The type of the result. */
  returns(type: Type): this;
  /** For the class and its descendants only. */
  private(): this;
  /** Belongs to the class. */
  static(): this;
  /** Has clauses but no body. */
  abstract(): this;
}

/** The chain of a method or an accessor of a protocol or of a single object, which gives it clauses and no body. */
export interface MemberChain<Self, Args extends unknown[], Returns> extends BodyClauses<Self, Args, ResultOf<Returns>> {
  /** The type of the result. */
  returns(type: Type): this;
  /** An implementation need not have this member. Where it has, the clauses apply. */
  mayBeAbsent(): this;
}

/** The chain of a method or an accessor of a retrofitted class. */
export interface RetrofitChain<Self, Args extends unknown[], Returns> extends MemberChain<Self, Args, Returns> {
  /** Belongs to the class. */
  static(): this;
  /** The class has no body for it. The clauses are for the subclasses that come under the contract. */
  abstract(): this;
}

/** The chain of an attribute, whose clauses get the value that is assigned. */
export interface AttributeChain<Self, Value> extends Clauses<Self, [value: Value], undefined> {
  /** Adds a public getter, which hands out copies of plain data. */
  readable(): this;
  /** Adds a public getter, as `.readable()` does, and a public setter. */
  writable(): this;
  /** Holds a deeply frozen value; change it by assignment or with `edit`. */
  immutable(): this;
  /** Is never copied: `old`, `clone` and `.readable()` give the very value. */
  opaque(): this;
  /** Belongs to the class. */
  static(): this;
  /** Changes nothing: an attribute is private unless it is `.readable()`. */
  private(): this;
}

/** The chain of `clon`, and the base of the other bodies that run for each ancestor in turn. */
export interface StepChain<Self, Args extends unknown[]> extends BodyClauses<Self, Args, unknown> {
  /** The body. */
  impl(body: (self: Self, ...args: Args) => unknown): this;
}

export interface DestructorChain<Self, StaticSelf, Args extends unknown[] = []> extends StepChain<Self, Args> {
  /** Runs for the class, not for its objects. */
  static(): StepChain<StaticSelf, Args>;
}

export interface ConstructorChain<Self, StaticSelf, Args extends unknown[]> extends StepChain<Self, Args> {
  /** Runs for the class when its `contract` call ends. */
  static(): StepChain<StaticSelf, Partial<Args>>;
  /** Gives `parent` other arguments. */
  forward<Parent extends AnyClass>(
    parent: Parent,
    makeArguments: (...args: Args) => [...ConstructorParameters<Parent>] | NamedArguments<Parent>,
  ): this;
}

type NamedArguments<Parent> = Parent extends { '~shape'?: { ctors: infer Ctors } }
  ? Awaited<Ctors[keyof Ctors]>
  : never;

export interface Invar<Self, StaticSelf> {
  (condition: (self: Self) => unknown): ClauseChain<[self: Self]>;
  /** An invariant of the class's own state. */
  static(condition: (self: StaticSelf) => unknown): ClauseChain<[self: StaticSelf]>;
}

export type LooseClauseChain = ClauseChain<Untyped[]>;

export type LooseInvar = Invar<Untyped, Untyped>;

/** The chain of a free statement, which cannot know its member. */
export interface LooseChain extends RoutineChain<Untyped, Untyped[], Untyped> {
  /** In a protocol or a retrofit: an implementation need not have this member. */
  mayBeAbsent(): this;
  /** Adds a public getter, which hands out copies of plain data. */
  readable(): this;
  /** Adds a public getter, as `.readable()` does, and a public setter. */
  writable(): this;
  /** Holds a deeply frozen value; change it by assignment or with `edit`. */
  immutable(): this;
  /** Is never copied: `old`, `clone` and `.readable()` give the very value. */
  opaque(): this;
  /** Gives `parent` other arguments. */
  forward(parent: object, makeArguments: (...args: Untyped[]) => unknown[]): this;
}
