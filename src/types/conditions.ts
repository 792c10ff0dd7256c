// The types of `capture` and `only`, which learn what they are about from the place that they are given to.
import type { IsAny, IsNever, IsUnknown } from 'type-fest';
import type { Fn, Untyped } from '../language/values.ts';
import type { Returned } from './shape.ts';

/** Whether the place says nothing of its condition's parameters, as a variable does, or a decorator with its `self` yet to infer. */
type IsOpen<Wanted extends Fn> =
  unknown[] extends Parameters<Wanted> ? true : Parameters<Wanted> extends [never, ...Untyped[]] ? true : false;

type WithoutResult<Self> =
  IsAny<Self> extends true
    ? Self
    : Self extends Returned<infer Result>
      ? Self extends infer Bare & Returned<Result>
        ? Bare
        : Self
      : Self;

/** What a postcondition of the type `Wanted` gets, as it is before the call. */
export type ParamsBefore<Wanted extends Fn> =
  IsOpen<Wanted> extends true
    ? Untyped[]
    : Parameters<Wanted> extends [infer Self, ...infer Args]
      ? [self: WithoutResult<Self>, ...args: Args]
      : Parameters<Wanted>;

/** `Named` are the parameters that `take` names, which must be the first of those that the place gives. */
export type Take<Wanted extends Fn, Named extends unknown[], Before> = ((
  this: ThisParameterType<Wanted>,
  ...params: Named
) => Before) &
  (IsOpen<Wanted> extends true
    ? unknown
    : (this: ThisParameterType<Wanted>, ...params: ParamsBefore<Wanted>) => unknown);

export type ParamsAfter<Wanted extends Fn, Named extends unknown[]> =
  IsOpen<Wanted> extends true ? [...Named, ...Untyped[]] : Parameters<Wanted>;

export type Captured<Wanted extends Fn, Named extends unknown[]> =
  IsOpen<Wanted> extends true ? (...params: ParamsAfter<Wanted, Named>) => boolean : Wanted;

type Marks = '~handle' | '~result';

export type FieldOf<Self> = Exclude<keyof Self, number | Marks>;

type Probe = { '~probe': true };

/** `keyof` omits these. But a private field makes the intersection `never`, and a protected one narrows the probe. */
type HasNonPublic<Self, Name extends PropertyKey, Probed = Self & Record<Name, Probe>> =
  IsNever<Probed> extends true
    ? true
    : Probe extends Probed[Name & keyof Probed]
      ? IsAny<Probed[Name & keyof Probed]>
      : true;

/** `Name` if it is a field of `Self`; otherwise the public ones, for the compiler to suggest. */
export type KnownField<Self, Name extends PropertyKey> =
  IsUnknown<Self> extends true
    ? Name
    : Name extends Marks
      ? FieldOf<Self>
      : Name extends keyof Self
        ? Name
        : HasNonPublic<Self, Name> extends true
          ? Name
          : FieldOf<Self>;

/** Made by `only`. A decorator whose `self` is yet to infer offers `never`, and takes any names. */
export type FrameCondition<Self> = IsNever<Self> extends true ? () => boolean : (self: Self) => boolean;
