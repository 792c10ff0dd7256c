import type { AnyClass, Fn } from '../language/values.ts';
import type { Protocol } from './protocol.ts';

/** A fast-check arbitrary. Described here, so that these types compile where fast-check is not installed. */
export interface ArbitraryLike<T = unknown> {
  generate(...args: never[]): { value: T };
}

/** One arbitrary for each argument. */
export type Arbitraries<Args extends readonly unknown[] = unknown[]> = {
  readonly [Index in keyof Args]: ArbitraryLike<Args[Index]>;
};

type Falsy = false | 0 | 0n | '' | null | undefined;

/**
 * Chooses the arbitraries before each call; a falsy result skips that call. The numbered keys make the compiler point
 * at a wrong arbitrary in an array that is given in place of this function, and not at the whole array.
 */
type FromSubject<Subject, Args extends readonly unknown[]> = ((subject: Subject) => Arbitraries<Args> | Falsy) & {
  readonly [Index in Extract<keyof Args, `${number}`>]?: never;
};

type ArbitrariesFor<Subject, Args extends readonly unknown[]> = Arbitraries<Args> | FromSubject<Subject, Args>;

/** The arguments of a method, or the one value that is assigned to any other member. */
type ArgumentsOf<Member> = unknown extends Member
  ? unknown[]
  : [Exclude<Member, undefined>] extends [(...args: infer Params) => unknown]
    ? Params
    : [Member];

interface RunOptions {
  /** How many random sequences are tried; 200 by default. */
  runs?: number;
  /** Repeats an earlier run. */
  seed?: number;
  /** How many async calls may be in flight at once; 1 by default. */
  overlap?: number;
  /** After the random sequences, each member and each pair of members is called in a loop of up to this many rounds. */
  repeat?: number;
  /** How many milliseconds all the loops of `repeat` may take together; 3,000 by default. */
  repeatTime?: number;
}

interface ObjectOptions<Instance, Subject = Instance> extends RunOptions {
  /** For the arguments of methods, and the values of setters. Those that are not listed are drawn from `takes`. */
  args?: { readonly [Name in keyof Instance]?: ArbitrariesFor<Subject, ArgumentsOf<Instance[Name]>> };
}

/** The options of `exercise` for a class. */
export interface ClassExercise<
  Args extends readonly unknown[] = unknown[],
  Instance = Record<string, unknown>,
  Class = unknown,
> extends ObjectOptions<Instance> {
  /** For the arguments of `new`. */
  ctor?: Arbitraries<Args>;
  /** For the arguments of named constructors. With these and no `ctor`, `new` is not used. */
  ctors?: Record<string, Arbitraries>;
  /** Members and named constructors that are not to be called. */
  skip?: readonly (keyof Instance | keyof Class)[];
}

/** The options of `exercise` for a protocol of the interface `T`, and an implementation of the type `Made`. */
export interface ProtocolExercise<T = Record<string, unknown>, Made = T> extends ObjectOptions<T, NoInfer<Made>> {
  /** Gives a new object of the implementation for each sequence. */
  make: () => (Made & ThisType<Made>) | Promise<Made & ThisType<Made>>;
  /** Members that are not to be called. */
  skip?: readonly (keyof T)[];
}

/** The options of `exercise` for a function. */
export interface FunctionExercise<Args extends readonly unknown[] = unknown[]> extends RunOptions {
  /** For the arguments. */
  args?: Arbitraries<Args>;
}

/** The options of `exercise` for any kind of target. */
export type ExerciseOf<Target> = Target extends AnyClass
  ? ClassExercise<ConstructorParameters<Target>, InstanceType<Target>, Target>
  : Target extends Fn
    ? FunctionExercise<Parameters<Target>>
    : Target extends Protocol<infer T>
      ? ProtocolExercise<T>
      : never;

/** What `exercise` did with each member. */
export type Tally = Record<
  string,
  {
    /** How many calls of the random sequences met the member's preconditions. */
    accepted: number;
    /** How many failed them. */
    dropped: number;
    /** With `repeat`, the most calls of this member that were accepted in a row. */
    depth?: number;
    /** With `repeat`, the most rounds in which this member took turns with each other member. */
    depthWith?: Record<string, number>;
  }
>;
