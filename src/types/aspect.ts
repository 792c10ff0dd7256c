import type { AnyClass, Fn, Untyped } from '../language/values.ts';

/** One call, as advice sees it. */
export interface Call<F extends Fn = Fn, Result = Awaited<ReturnType<F>>> {
  /** The call's `this`. */
  readonly self: F extends (this: infer This, ...args: never) => unknown
    ? unknown extends This
      ? Untyped
      : This
    : Untyped;
  /** The object or class that was patched; `undefined` for `wrap(fn, advice)`. */
  readonly owner: Untyped;
  /** The method's or the function's name. */
  readonly name: string | symbol;
  /** Change or replace these before the function runs. */
  args: Parameters<F>;
  /** Setting it in `before` skips the function, in `after` replaces the result, and in `error` recovers. */
  result: Result;
  /** What was thrown, in `error` and `finally`. */
  readonly error: Untyped;
}

/** One call, as `around` sees it. */
export interface AroundCall<F extends Fn = Fn> extends Call<F> {
  /** Runs the function; with no arguments given, on `call.args`. */
  proceed(...args: Parameters<F> | []): ReturnType<F>;
}

export interface ObjectAdvice<F extends Fn = Fn, Result = Awaited<ReturnType<F>>> {
  /** Runs before the function. */
  before?(call: Call<F>): unknown;
  /** Runs in its place, and returns the result. The only hook that may be async. */
  around?(call: AroundCall<F>): ReturnType<F> | Awaited<ReturnType<F>>;
  /** Runs when it has returned, or its promise has been fulfilled. */
  after?(call: Call<F, Result>): unknown;
  /** Runs when it has thrown, or its promise has been rejected. */
  error?(call: Call<F, Result>): unknown;
  /** Runs last, either way. */
  finally?(call: Call<F, Result>): unknown;
}

/** Yields arguments to proceed, gets the result or has the error thrown in, and returns the final result. */
export type GeneratorAdvice<F extends Fn = Fn, Result = Awaited<ReturnType<F>>> = (
  call: Call<F>,
  // biome-ignore lint/suspicious/noConfusingVoidType: a generator with no return statement returns void
) => Generator<Parameters<F> | undefined, Result | void, Result>;

/** Code that runs around a call. In an array, the first is outermost. */
export type Advice<F extends Fn = Fn, Result = Awaited<ReturnType<F>>> =
  ObjectAdvice<F, Result> | GeneratorAdvice<F, Result> | readonly Advice<F, Result>[];

type EndOf<Returned> = Returned extends Generator<unknown, infer End, never> | AsyncGenerator<unknown, infer End, never>
  ? End
  : Awaited<Returned>;

/** Where a generator is followed, the result that advice sees is what that generator returns. */
export type AdviceFor<F extends Fn, Iterates> = Advice<
  F,
  Iterates extends true ? EndOf<ReturnType<F>> : Awaited<ReturnType<F>>
>;

/** The options of `wrap`. */
export interface WrapOptions<Iterates extends boolean = boolean> {
  /** A call that gives a generator lasts until that ends, so that advice sees its end and its error. */
  iterate?: Iterates;
}

/** Made by `allOf`, `anyOf`, `not` and `within`. */
export interface CompoundPointcut {
  readonly '~operator': 'allOf' | 'anyOf' | 'not' | 'within';
  readonly '~parts': readonly Pointcut[];
}

/** Chooses methods: a name, a RegExp, a predicate on the name, or a combination. */
export type Pointcut = string | symbol | RegExp | ((name: string) => unknown) | CompoundPointcut;

/** The options of `weave`. */
export interface WeaveOptions extends WrapOptions {
  /** Which methods; by default all whose names are strings. */
  match?: Pointcut;
  /** Classes whose overrides are woven too. */
  subclasses?: readonly AnyClass[];
}
