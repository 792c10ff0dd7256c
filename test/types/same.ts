type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(x).is<T>()` compiles only if `x` is exactly a `T`; `any` is not. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: IsSame<Actual, Expected> extends true ? [] : [expected: Expected, actual: Actual]): void;
};
