// The types of `retrofit`, `protocol` and `constructed`.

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

/** The statements that are the same for a class, a single object and a protocol. `T` is the type of the objects. */
interface CommonKit<T> extends SharedStatements, Pick<typeof free, 'raises'> {
  /** Takes on the clauses of protocols, whose interfaces the objects must fit. */
  inherits(...protocols: Protocol<T>[]): void;
}

/** The argument of the block of `retrofit`, for a class. */
export interface RetrofitKit<Class extends ClassLike> extends CommonKit<ObjectOf<Class>> {
  /** Adds clauses to a method; with `.static()`, to one of the class. */
  method<Name extends MethodNames<ObjectAndStatics<Class>>>(
    name: Name,
  ): RetrofitChain<
    ReceiverOf<Class, Name>,
    ParamsOf<ObjectAndStatics<Class>[Name]>,
    ReturnOf<ObjectAndStatics<Class>[Name]>
  >;
  /** Adds clauses to the reading half of an accessor. */
  getter<Name extends keyof ObjectAndStatics<Class>>(
    name: Name,
  ): RetrofitChain<ReceiverOf<Class, Name>, [], ObjectAndStatics<Class>[Name]>;
  /** Adds clauses to the writing half of an accessor. */
  setter<Name extends keyof ObjectAndStatics<Class>>(
    name: Name,
  ): RetrofitChain<ReceiverOf<Class, Name>, [ObjectAndStatics<Class>[Name]], unknown>;
  /** Adds an invariant, which starts at `constructed`, or else at the first call that finds it true. */
  invar: Invar<ObjectOf<Class>, Class>;
}

/** The argument of the block of `protocol`, and of `retrofit` for a single object. */
export interface ProtocolKit<T> extends CommonKit<T> {
  /** Adds clauses to a method. */
  method<Name extends MethodNames<T>>(name: Name): MemberChain<T, ParamsOf<T[Name]>, ReturnOf<T[Name]>>;
  /** Adds clauses to the reading of a property. */
  getter<Name extends keyof T>(name: Name): MemberChain<T, [], T[Name]>;
  /** Adds clauses to the writing half of an accessor. */
  setter<Name extends keyof T>(name: Name): MemberChain<T, [T[Name]], unknown>;
  /** Adds an invariant. */
  invar(condition: (self: T) => unknown): ClauseChain<[self: T]>;
}

/** An object that is no class, and no other function. */
type SingleObject = object & { readonly prototype?: undefined };

export interface Retrofit {
  /** Puts one object under a protocol, whose interface it must fit. */
  <T extends SingleObject>(target: T, protocol: Protocol<NoInfer<T>>): Undo;
  /** Puts a class under a protocol, whose interface its objects must fit. */
  <Class extends ClassLike>(target: Class, protocol: Protocol<NoInfer<ObjectOf<Class>>>): Undo;
  /** Puts one object under the clauses of `block`. */
  <T extends SingleObject>(target: T, block: (kit: ProtocolKit<T>) => void): Undo;
  /** Puts a class under the clauses of `block`. */
  <Class extends ClassLike>(target: Class, block: (kit: RetrofitKit<Class>) => void): Undo;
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
