/**
 * The contract of the interface `T`, as `protocol` gives it. It is also a protocol for any type that fits `T`, so
 * `Protocol<never>` stands for every protocol.
 */
export interface Protocol<in T> {
  readonly name: string;
  /** Exists in types only. */
  readonly '~accepts': (implementation: T) => void;
}

/** Any object but a protocol. */
export type NoProtocol = object & { readonly '~accepts'?: undefined };
