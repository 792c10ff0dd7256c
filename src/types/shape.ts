// The type-level model of a class. The `~` keys exist in types only; being strings, they can be written into a
// user's declaration files.
import type { IsAny, Merge, Simplify, Writable } from 'type-fest';
import type { Untyped } from '../language/values.ts';

/** Describes a contract class to the compiler. Each part is optional. */
export interface Shape {
  /** What outsiders see of an object. */
  public?: object;
  /** What only `self` has. */
  private?: object;
  /** What outsiders see of the class. */
  static?: object;
  /** The class's own members that only `self` has. */
  privateStatic?: object;
  /** The arguments of `new`. */
  args?: unknown[];
  /** The arguments of each named constructor; for an async one, `Promise<[...]>`. */
  ctors?: object;
  /** Makes `new` a compile error. */
  abstract?: boolean;
}

type Empty = Record<never, never>;

export type SectionOf<S, Key extends keyof Shape, Otherwise = Empty> = Key extends keyof S ? S[Key] & {} : Otherwise;

/** The shape of a subclass: what `Parent` has and what `Own` adds. `args` is inherited, and `abstract` is not. */
export type Extend<Parent extends Shape, Own extends Shape = Empty> = {
  public: SectionOf<Own, 'public'> & SectionOf<Parent, 'public'>;
  private: SectionOf<Own, 'private'> & SectionOf<Parent, 'private'>;
  static: SectionOf<Own, 'static'> & SectionOf<Parent, 'static'>;
  privateStatic: SectionOf<Own, 'privateStatic'> & SectionOf<Parent, 'privateStatic'>;
  args: ArgsOf<'args' extends keyof Own ? Own : Parent>;
  ctors: Merge<SectionOf<Parent, 'ctors'>, SectionOf<Own, 'ctors'>>;
  abstract: Own extends { abstract: true } ? true : false;
};

export type ArgsOf<S> = S extends { args: infer Args extends unknown[] } ? Args : [];

export type CtorArgs<Declared> = Awaited<Declared> extends infer Args extends unknown[] ? Args : never;

/** Marks an inside, so that a handle is not accepted for one. */
export interface IsSelf<Handle = unknown> {
  readonly '~handle': Handle;
}

/** Marks the `self` of a postcondition, and carries the type of the result. */
export interface Returned<Result = unknown> {
  readonly '~result': Result;
}

export type StaticMembers<S> = Writable<SectionOf<S, 'static'>> & SectionOf<S, 'privateStatic'>;

export type ObjectMembers<S> = Writable<SectionOf<S, 'public'>> & SectionOf<S, 'private'>;

/** The `self` of an object of shape `S`: for typing helpers that bodies and conditions share. */
export type Self<S extends Shape> = ObjectMembers<S> & StaticMembers<S> & IsSelf<SectionOf<S, 'public'>>;

export type StaticSelf<S extends Shape> = StaticMembers<S> & IsSelf<ContractClass<S>>;

type NamedConstructors<S, Ctors = SectionOf<S, 'ctors'>> = {
  readonly [Name in keyof Ctors]: (
    ...args: CtorArgs<Ctors[Name]>
  ) => Ctors[Name] extends Promise<unknown> ? Promise<SectionOf<S, 'public'>> : SectionOf<S, 'public'>;
};

/** What `contract<S>` returns. */
export type ContractClass<S extends Shape> = (S extends { abstract: true }
  ? abstract new (
      ...args: ArgsOf<S>
    ) => SectionOf<S, 'public'>
  : (new (...args: ArgsOf<S>) => SectionOf<S, 'public'>) & NamedConstructors<S>) &
  SectionOf<S, 'static'> & { readonly prototype: SectionOf<S, 'public'>; readonly '~shape'?: S };

/** What `contract` returns when it is given no shape. */
export interface LooseClass {
  new (...args: Untyped[]): Untyped;
  [member: string]: Untyped;
}

export type HandleOf<T> = IsAny<T> extends true ? Untyped : T extends IsSelf<infer Handle> ? Handle : T;

export type SelfOfClass<Class> = Class extends LooseClass
  ? string extends keyof Class
    ? Untyped
    : TypedSelfOfClass<Class>
  : TypedSelfOfClass<Class>;

type TypedSelfOfClass<Class> = '~shape' extends keyof Class
  ? ObjectMembers<Class['~shape'] & {}> & StaticMembers<Class['~shape'] & {}>
  : Class extends abstract new (
        ...args: Untyped[]
      ) => infer Instance
    ? Instance
    : Untyped;

// A conditional type is stuck while its input is a generic `T`, and nothing can be assigned to it. So each
// collection also keeps methods that take `T` itself.
type Unlocked<T> = T extends readonly (infer Item)[]
  ? number extends T['length']
    ? Pick<Item[], 'push' | 'unshift' | 'splice' | 'fill' | 'includes' | 'indexOf'> & Unlocked<Item>[]
    : Writable<T>
  : T extends ReadonlyMap<infer Key, infer Value>
    ? Map<Key, Unlocked<Value>> & Map<Key, Value>
    : T extends ReadonlySet<infer Item>
      ? Set<Item>
      : T extends ((...args: never) => unknown) | Date | RegExp
        ? T
        : T extends object
          ? { -readonly [Key in keyof T]: Unlocked<T[Key]> }
          : T;

/** What the recipe of `edit` gets. */
export type Draft<T> =
  IsAny<T> extends true ? Untyped : Simplify<{ -readonly [Key in Exclude<keyof T, '~handle'>]: Unlocked<T[Key]> }>;
