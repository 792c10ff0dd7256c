/** A fast-check arbitrary. Described here, so that these types compile where fast-check is not installed. */
export interface Arbitrary<T = unknown> {
  generate(...args: never[]): { value: T };
}

/** One arbitrary for each argument. */
export type Arbitraries<Args extends readonly unknown[] = unknown[]> = {
  readonly [Index in keyof Args]: Arbitrary<Args[Index]>;
};

interface RunOptions {
  /** How many random sequences are tried; 200 by default. */
  runs?: number;
  /** Repeats an earlier run. */
  seed?: number;
  /** How many async calls may be in flight at once; 1 by default. */
  overlap?: number;
}

/** The options of `exercise` for a class. */
export interface ClassExercise<
  Args extends readonly unknown[] = unknown[],
  Instance = Record<string, unknown>,
  Class = unknown,
> extends RunOptions {
  /** For the arguments of `new`. */
  ctor?: Arbitraries<Args>;
  /** For the arguments of named constructors. With these and no `ctor`, `new` is not used. */
  ctors?: Record<string, Arbitraries>;
  /** For the arguments of methods, and the values of setters. Those that are not listed are drawn from `takes`. */
  args?: {
    readonly [Name in keyof Instance]?: unknown extends Instance[Name]
      ? Arbitraries
      : Instance[Name] extends (...args: infer Params) => unknown
        ? Arbitraries<Params>
        : Arbitraries<[Instance[Name]]>;
  };
  /** Members and named constructors that are not to be called. */
  skip?: readonly (keyof Instance | keyof Class)[];
}

/** The options of `exercise` for a function. */
export interface FunctionExercise<Args extends readonly unknown[] = unknown[]> extends RunOptions {
  /** For the arguments. */
  args?: Arbitraries<Args>;
}

/** For each member, how many calls met its preconditions, and how many were dropped for failing them. */
export type Tally = Record<string, { accepted: number; dropped: number }>;
