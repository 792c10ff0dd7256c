// The types of `retrofit`, `protocol` and `constructed`.

import type { IsEqual, Writable } from 'type-fest';
import type * as free from '../dsl/statements.ts';
import type { Undo } from '../language/undo.ts';
import type { AnyClass, Untyped } from '../language/values.ts';
import type { ClauseChain, Invar, MemberChain, RetrofitChain } from './chains.ts';
import type { MethodNames, ParamsOf, ReturnOf, SharedStatements } from './kit.ts';
import type { Protocol } from './protocol.ts';

/** Any class. `new` says nothing of one whose constructor is private or protected, but its prototype does. */
export type ClassLike = AnyClass | (NewableFunction & { readonly prototype: object });

type ObjectOf<Class extends ClassLike> = Class extends AnyClass
  ? InstanceType<Class>
  : Class extends { readonly prototype: infer Instance }
    ? Instance
    : never;

type ReceiverOf<Class extends ClassLike, Name> = Name extends keyof ObjectOf<Class> ? ObjectOf<Class> : Class;

type ObjectAndStatics<Class extends ClassLike> = ObjectOf<Class> & Omit<Class, keyof ObjectOf<Class>>;

type Absent = { readonly '~absent': true };

/** `keyof` omits private and protected members, but a look-up by name finds them. The index signature lets any name be tried. */
type MemberOf<T, Name extends string> = (T & Record<string, Absent>)[Name];

/** `Name`, if `T` has a member of that name which is not public and which fits `Wanted`. */
type NonPublic<T, Name extends string, Wanted = unknown> = Name extends keyof T
  ? never
  : IsEqual<MemberOf<T, Name>, Absent> extends true
    ? never
    : NonNullable<MemberOf<T, Name>> extends Wanted
      ? Name
      : never;

type AnyMethod = (...args: never) => unknown;

/** The class itself if it has a static member `Name` that is not public, and otherwise its objects. */
type HolderOf<Class extends ClassLike, Name extends string> =
  IsEqual<MemberOf<ObjectOf<Class>, Name>, Absent> extends true ? Class : ObjectOf<Class>;

type NonPublicOfClass<Class extends ClassLike, Name extends string, Wanted = unknown> = NonPublic<
  HolderOf<Class, Name>,
  Name,
  Wanted
>;

type MemberOfClass<Class extends ClassLike, Name extends string> = MemberOf<HolderOf<Class, Name>, Name>;

/** The statements that are the same for a class, a single object and a protocol. `T` is the type of the objects. */
interface CommonKit<T> extends SharedStatements, Pick<typeof free, 'raises'> {
  /** Takes on the clauses of protocols, whose interfaces the objects must fit. */
  inherits(...protocols: Protocol<T>[]): void;
}

/** The argument of the block of `retrofit`, for a class. */
export interface RetrofitKit<Class extends ClassLike> extends CommonKit<ObjectOf<Class>> {
  /** Adds clauses to a private or protected method. */
  method<Name extends string>(
    name: Name & NonPublicOfClass<Class, Name, AnyMethod>,
  ): RetrofitChain<HolderOf<Class, Name>, ParamsOf<MemberOfClass<Class, Name>>, ReturnOf<MemberOfClass<Class, Name>>>;
  /** Adds clauses to a method; with `.static()`, to one of the class. */
  method<Name extends MethodNames<ObjectAndStatics<Class>>>(
    name: Name,
  ): RetrofitChain<
    ReceiverOf<Class, Name>,
    ParamsOf<ObjectAndStatics<Class>[Name]>,
    ReturnOf<ObjectAndStatics<Class>[Name]>
  >;
  /** Adds clauses to the reading half of a private or protected accessor. */
  getter<Name extends string>(
    name: Name & NonPublicOfClass<Class, Name>,
  ): RetrofitChain<HolderOf<Class, Name>, [], MemberOfClass<Class, Name>>;
  /** Adds clauses to the reading half of an accessor. */
  getter<Name extends keyof ObjectAndStatics<Class>>(
    name: Name,
  ): RetrofitChain<ReceiverOf<Class, Name>, [], ObjectAndStatics<Class>[Name]>;
  /** Adds clauses to the writing half of a private or protected accessor. */
  setter<Name extends string>(
    name: Name & NonPublicOfClass<Class, Name>,
  ): RetrofitChain<HolderOf<Class, Name>, [MemberOfClass<Class, Name>], unknown>;
  /** Adds clauses to the writing half of an accessor. */
  setter<Name extends keyof ObjectAndStatics<Class>>(
    name: Name,
  ): RetrofitChain<ReceiverOf<Class, Name>, [ObjectAndStatics<Class>[Name]], unknown>;
  /** Adds an invariant, which starts at `constructed`, or else at the first call that finds it true. */
  invar: Invar<ObjectOf<Class>, Class>;
}

/** The argument of the block of `protocol`, and of `retrofit` for a single object. `Members` are those that it can name. */
export interface ProtocolKit<T, Members = T> extends CommonKit<T> {
  /** Adds clauses to a method. */
  method<Name extends MethodNames<Members>>(
    name: Name,
  ): MemberChain<T, ParamsOf<Members[Name]>, ReturnOf<Members[Name]>>;
  /** Adds clauses to the reading of a property. */
  getter<Name extends keyof Members>(name: Name): MemberChain<T, [], Members[Name]>;
  /** Adds clauses to the writing half of an accessor. */
  setter<Name extends keyof Members>(name: Name): MemberChain<T, [Members[Name]], unknown>;
  /** Adds an invariant. */
  invar(condition: (self: T) => unknown): ClauseChain<[self: T]>;
}

/** An object that is no class, and no other function. */
type SingleObject = object & { readonly prototype?: undefined };

/** An object that fits `T`. The index signature lets a literal have further members, and its methods may write them all. */
type Fitting<T> = T & SingleObject & Record<string, Untyped> & ThisType<Writable<T> & Record<string, Untyped>>;

/**
 * No value has this type: it only infers `Members`. The compiler can work nothing out from the type `this`, but here it
 * sees the members of its class.
 */
type InferMembers<Members> = { [Name in keyof Members]: Members[Name] } & { readonly '~inferred': never };

/** Classes come first, since one of the type `any`, or of a bare `new` signature, would pass for an object too. */
export interface Retrofit {
  /** Puts a class under the clauses of `block`. */
  <Class extends ClassLike>(target: Class, block: (kit: RetrofitKit<Class>) => void): Undo;
  /** Puts a class under a protocol, whose interface its objects must fit. */
  <Class extends ClassLike>(target: Class, protocol: Protocol<NoInfer<ObjectOf<Class>>>): Undo;
  /** Puts one object under a protocol, whose interface it must fit. */
  <T>(target: Fitting<NoInfer<T>>, protocol: Protocol<T>): Undo;
  /** Puts one object under the clauses of `block`. */
  <T extends SingleObject, Members = T>(
    target: (T & ThisType<T>) | InferMembers<Members>,
    block: (kit: ProtocolKit<T, Members>) => void,
  ): Undo;
  /** When a call fits no signature, the compiler explains the last. This one makes it name the member that does not fit. */
  <Target extends ClassLike | SingleObject>(
    target: Target,
    contract: NoInfer<
      Target extends ClassLike
        ? Protocol<ObjectOf<Target>> | ((kit: RetrofitKit<Target>) => void)
        : Protocol<Target> | ((kit: ProtocolKit<Target>) => void)
    >,
  ): Undo;
}

/** The kit of a protocol that was given no interface. */
type LooseProtocolKit = Pick<typeof free, keyof ProtocolKit<unknown>>;

export interface DefineProtocol {
  /** A contract with no class, from the statements of `block`, which runs once, at once. */
  (name: string, block: (kit: LooseProtocolKit) => void): Protocol<Untyped>;
  /** The contract of the interface `T`, from the statements of `block`, which runs once, at once. */
  <T extends object>(name: string, block: (kit: ProtocolKit<T>) => void): Protocol<T>;
}

export type Constructed = <Class extends ClassLike>(object: NoInfer<ObjectOf<Class>>, Class: Class) => void;
