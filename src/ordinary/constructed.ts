import type { Routine } from '../checks/routine.ts';
import { wrongArgument } from '../errors/usage.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, chainOf, type Fn, isFunction, isObject } from '../language/values.ts';
import type { Constructed } from '../types/retrofit.ts';
import { originals } from './stand-in.ts';
import { classOf, invariantsIn, ledger, termsOf } from './terms.ts';
import { specOfClass, verifierFor } from './verifier.ts';

/** What `constructed` does for the objects of one prototype. It is cached until any class gains or loses clauses. */
interface Completion {
  readonly revision: number;
  readonly starts: ((self: object) => void)[];
  readonly verifier: Routine;
}

const completions = new WeakMap<object, WeakMap<object, Completion>>();

const originalOf = (Class: Bag): Bag => originals.get(Class) ?? Class;

const refusal = (): Error => wrongArgument('constructed', 'an object, and then its class or an ancestor of that');

function completionOf(prototype: Bag, Class: Bag): Completion {
  // `@invariant` replaces a class with a subclass, and code inside the class may name either. The subclass is found
  // first, and has the invariants of both.
  const holder = chainOf(prototype).find(
    (each) =>
      each === Class.prototype ||
      (Object.hasOwn(each, 'constructor') && originalOf(each.constructor) === originalOf(Class)),
  );
  if (!holder) throw refusal();
  const late = invariantsIn(termsOf(holder)).filter(({ start }) => start);
  const spec = specOfClass(classOf(prototype) as Fn, prototype);
  return {
    revision: ledger.revision,
    starts: [...new Set(late.flatMap(({ start }) => start ?? []))],
    verifier: verifierFor(spec, 'constructor', late),
  };
}

/**
 * Says that `object` is complete, as far as `Class` goes: the late and retrofitted invariants that `Class` has or inherits
 * start, and are checked now. Those of a subclass are left for its own constructor.
 */
export const constructed: Constructed = (object: unknown, Class: unknown) => {
  const prototype = isObject(object) && Object.getPrototypeOf(object);
  if (!prototype || !isFunction(Class)) throw refusal();
  const byClass = getOrMake(completions, prototype, () => new WeakMap());
  let completion = byClass.get(Class);
  if (completion?.revision !== ledger.revision) {
    completion = completionOf(prototype, Class);
    byClass.set(Class, completion);
  }
  for (const start of completion.starts) start(object as object);
  completion.verifier.verify(object, 'construction', constructed);
};
