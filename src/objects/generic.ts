import { wrongArgument } from '../errors/usage.ts';
import { isFunction, type Untyped } from '../language/values.ts';

// The compiler carries the type parameters of `define` over only to a result that is one bare signature. That is why
// the result has no statics and no named constructors in its type. It also does so only where it has inferred something
// from the parameters of `define`, which is all that `None` is for.

/** Makes a class generic: `generic(<T>() => contract<StackShape<T>>(...))`. It calls `define` once. */
export function generic<None extends [], Args extends unknown[], Instance>(
  define: (...none: None) => new (...args: Args) => Instance,
): new (
  ...args: Args
) => Instance;
/** Makes an abstract class generic. It calls `define` once. */
export function generic<None extends [], Args extends unknown[], Instance>(
  define: (...none: None) => abstract new (...args: Args) => Instance,
): abstract new (
  ...args: Args
) => Instance;
export function generic(define: () => unknown): Untyped {
  const Class = isFunction(define) && define();
  if (!isFunction(Class)) throw wrongArgument('generic', 'a function that returns a class');
  return Class;
}
