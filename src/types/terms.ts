import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { AnyClass, Untyped } from '../language/values.ts';

/** What `takes` and `returns` check against: a Standard Schema, a class, or a predicate. */
export type Type = StandardSchemaV1 | AnyClass | ((value: Untyped) => unknown) | MaybeType;

/** Made by `maybe`. */
export interface MaybeType {
  readonly '~maybe': Type;
}

/** Made by `rest`. */
export interface RestType {
  readonly '~rest': Type;
}
