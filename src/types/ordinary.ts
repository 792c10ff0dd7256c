// The types of `func` and of the decorators.

import type { AnyClass, Fn, Untyped } from '../language/values.ts';
import type { ResultOf } from './chains.ts';
import type { RestType, Type } from './terms.ts';

type Condition<F extends Fn, Result = unknown> = (this: ThisParameterType<F>, ...args: Parameters<F>) => Result;

/** The statements of a function's block. Each returns a chain with the same statements. */
export interface FuncStatements<F extends Fn> {
  /** Must hold before the call; the caller is to blame. */
  pre(condition: Condition<F>): FuncChain<F>;
  /** Must hold after the call returns; the implementation is to blame. */
  post(condition: Condition<F>): FuncChain<F>;
  /** One type for each argument, and no further arguments. */
  takes(...types: (Type | RestType)[]): FuncChain<F>;
  /** The type of the result. */
  returns(type: Type): FuncChain<F>;
  /** The call never throws. */
  raises(): FuncChain<F>;
  /** The call may throw this error; with `when`, it does so exactly if that held before the call. */
  raises(error: AnyClass, when?: Condition<F>): FuncChain<F>;
  /** Words the clause before it. `%s` stands for where that clause was declared. */
  failmsg(message: string | Condition<F, string>): FuncChain<F>;
}

export interface FuncChain<F extends Fn> extends FuncStatements<F> {
  /** Marks the clause before it as one that `check(target, false)` switches off. */
  optional(): FuncChain<F>;
}

/** The argument of the block of `func`. */
export interface FuncKit<F extends Fn> extends FuncStatements<F> {
  /** In a postcondition, the result of the call, awaited where it was a promise. */
  value(): ResultOf<ReturnType<F>>;
}

export interface Func {
  /** `fn` under the clauses of `block`. */
  <F extends Fn>(fn: F, block: (kit: FuncKit<F>) => void): F;
  /** `fn` under the clauses of `block`, called `name` in reports and switches. */
  <F extends Fn>(name: string, fn: F, block: (kit: FuncKit<F>) => void): F;
}

/** The second argument of a decorator. */
export type ClauseOptions<Self = Untyped, More = unknown> =
  | string
  | ((self: Self, ...args: Untyped[]) => string)
  | ({ message?: string | ((self: Self, ...args: Untyped[]) => string); optional?: boolean } & More);

/**
 * A member whose parameters fit `Args`, those that a condition names. The parameters of a method are compared both ways,
 * so a condition may name a wider or a narrower type than the member does, but not another one.
 */
type MemberTaking<Args extends unknown[]> = { member(...args: [...Args, ...Untyped[]]): unknown }['member'];

export interface MemberDecorator<Self, Args extends unknown[] = Untyped[]> {
  <This extends Self>(
    value: MemberTaking<Args>,
    context: ClassMethodDecoratorContext<This> | ClassGetterDecoratorContext<This> | ClassSetterDecoratorContext<This>,
  ): void;
  (target: Self, key: string | symbol, descriptor: PropertyDescriptor): void;
}

export type MemberClause = <Self = Untyped, Args extends Untyped[] = Untyped[]>(
  condition: (self: Self, ...args: Args) => unknown,
  options?: ClauseOptions<Self>,
) => MemberDecorator<NoInfer<Self>, Args>;

export interface ThrowsClause {
  /** The call never throws. */
  (): MemberDecorator<Untyped>;
  /** The call may throw this error; with `when`, it does so exactly if that held before the call. */
  <Self = Untyped, Args extends Untyped[] = Untyped[]>(
    error: AnyClass,
    when?: (self: Self, ...args: Args) => unknown,
    options?: ClauseOptions<Self>,
  ): MemberDecorator<NoInfer<Self>, Args>;
}

export interface InvariantOptions {
  /** Never replaces the class. The invariant starts at `constructed`, or else at the first call that finds it true. */
  late?: boolean;
}

export type InvariantClause = <Self = Untyped>(
  condition: (self: Self) => unknown,
  options?: ClauseOptions<Self, InvariantOptions>,
) => <Class extends { prototype: NoInfer<Self> }>(target: Class, context?: { kind: 'class' }) => Class;
