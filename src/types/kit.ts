import type * as free from '../dsl/statements.ts';
import type { AnyClass, Untyped } from '../language/values.ts';
import type { AttributeChain, ConstructorChain, DestructorChain, Invar, RoutineChain, StepChain } from './chains.ts';
import type { NoProtocol, Protocol } from './protocol.ts';
import type {
  ArgsOf,
  ContractClass,
  CtorArgs,
  LooseClass,
  ObjectMembers,
  SectionOf,
  Self,
  Shape,
  StaticMembers,
  StaticSelf,
} from './shape.ts';

type AllMembers<S> = ObjectMembers<S> & StaticMembers<S>;

type SelfFor<S extends Shape, Name> = Name extends keyof StaticMembers<S> ? StaticSelf<S> : Self<S>;

export type MethodNames<T> = {
  [Name in keyof T]-?: NonNullable<T[Name]> extends (...args: never) => unknown ? Name : never;
}[keyof T];

export type ParamsOf<Method> = NonNullable<Method> extends (...args: infer Args) => unknown ? Args : never;

export type ReturnOf<Method> = NonNullable<Method> extends (...args: never) => infer Returns ? Returns : never;

/** A function is called for each object, so a function that is itself the value needs one around it. */
type Initial<Value> =
  | Exclude<Value, (...args: never) => unknown>
  | (Value & NotCallable)
  | (() => Value)
  | (new () => Value)
  | (bigint extends Value ? BigIntConstructor : never);

/** No `string` here: being iterable, it would make a bare `new Set()` a set of strings too. */
type NotCallable = { readonly call?: never; valueOf?(): unknown };

/** A generic class, and one that was given no shape, carry none: `Other` is then `never`, and the inside untyped. */
type ClassOf<Other> = AnyClass & { readonly '~shape'?: Other };

type HandleFor<Other> = [Other] extends [never] ? object : SectionOf<Other, 'public'>;

type InsideFor<Other extends Shape> = [Other] extends [never] ? Untyped : Self<Other>;

/** The statements that need no types of their own. */
export type SharedStatements = Pick<typeof free, 'pre' | 'post' | 'takes' | 'returns' | 'failmsg' | 'snapshot'>;

/** The argument of a block: every statement, typed for the shape `S`. */
export interface Kit<S extends Shape> extends SharedStatements, Pick<typeof free, 'raises' | 'impl' | 'friend'> {
  /** Names the parents, which must be contract classes, and the protocols, whose interfaces the public part must fit. */
  inherits(...parents: (Protocol<SectionOf<S, 'public'>> | NoProtocol)[]): void;
  /** Declares an attribute. A literal is copied, a class constructed and a function called for each object. */
  attr<Name extends keyof AllMembers<S>>(
    name: Name,
    initial?: Initial<AllMembers<S>[Name]>,
  ): AttributeChain<SelfFor<S, Name>, AllMembers<S>[Name]>;
  /** Declares several attributes. */
  attrs(initials: { [Name in keyof ObjectMembers<S>]?: Initial<ObjectMembers<S>[Name]> }): void;
  /** Declares a method. Without `impl`, it adds clauses to the inherited body. */
  method<Name extends MethodNames<AllMembers<S>>>(
    name: Name,
  ): RoutineChain<SelfFor<S, Name>, ParamsOf<AllMembers<S>[Name]>, ReturnOf<AllMembers<S>[Name]>>;
  /** Declares several methods with their bodies. */
  methods(
    bodies: {
      [Name in MethodNames<ObjectMembers<S>>]?: (
        self: Self<S>,
        ...args: ParamsOf<ObjectMembers<S>[Name]>
      ) => ReturnOf<ObjectMembers<S>[Name]>;
    },
  ): void;
  /** Declares the reading half of an accessor. */
  getter<Name extends keyof AllMembers<S>>(name: Name): RoutineChain<SelfFor<S, Name>, [], AllMembers<S>[Name]>;
  /** Declares the writing half of an accessor. */
  setter<Name extends keyof AllMembers<S>>(
    name: Name,
  ): RoutineChain<SelfFor<S, Name>, [value: AllMembers<S>[Name]], unknown>;
  /** Declares what `new` runs. */
  ctor(): ConstructorChain<Self<S>, StaticSelf<S>, ArgsOf<S>>;
  /** Declares the constructor `Class.name(...)`. */
  ctor<Name extends keyof SectionOf<S, 'ctors'>>(
    name: Name,
  ): ConstructorChain<Self<S>, StaticSelf<S>, CtorArgs<SectionOf<S, 'ctors'>[Name]>>;
  /** Declares a static constructor that can be called again as `Class.name(...)`. */
  ctor<Name extends MethodNames<SectionOf<S, 'static'>>>(
    name: Name,
  ): Pick<ConstructorChain<Self<S>, StaticSelf<S>, ParamsOf<SectionOf<S, 'static'>[Name]>>, 'static'>;
  /** Declares the destructor. */
  dtor(): DestructorChain<Self<S>, StaticSelf<S>>;
  /** Declares what runs on a fresh copy made by `clone`. */
  clon(): StepChain<Self<S>, []>;
  /** Adds an invariant, which holds whenever the object is visible from outside. */
  invar: Invar<Self<S>, StaticSelf<S>>;
  /** The inside of an object of `Class`, which has named this class as its friend. */
  peer<Other extends Shape = never>(other: NoInfer<HandleFor<Other>>, Class: ClassOf<Other>): InsideFor<Other>;
  /** The inside of another object of this class or of a descendant. Its invariants are checked with this one's. */
  peer(other: SectionOf<S, 'public'>): Self<S>;
}

/** The kit of a block that was given no shape. */
export interface LooseKit extends Omit<typeof free, 'statements'> {
  /** The inside of an object of this class, of a descendant, or of a class that has named this one as its friend. */
  peer(other: unknown, Class?: unknown): Untyped;
}

export interface Contract {
  /** Builds a class from the statements of `block`, which runs once, at once. */
  (name: string, block: (kit: LooseKit) => void): LooseClass;
  /** Builds a class, named `Anonymous`, from the statements of `block`. */
  (block: (kit: LooseKit) => void): LooseClass;
  /** Builds a class of shape `S` from the statements of `block`, which runs once, at once. */
  <S extends Shape>(name: string, block: (kit: Kit<S>) => void): ContractClass<S>;
  /** Builds a class of shape `S`, named `Anonymous`, from the statements of `block`. */
  <S extends Shape>(block: (kit: Kit<S>) => void): ContractClass<S>;
}
