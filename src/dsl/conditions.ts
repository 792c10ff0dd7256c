// Conditions that need something from before the call. Each is a function, so that it goes wherever a condition
// goes, but it is never called: the engine reads its parts.

import { badArgument, doesNotFit, onlyInPost, unknownMember } from '../errors/definition.ts';
import { calledDirectly } from '../errors/usage.ts';
import { type Fn, isFunction, type Untyped } from '../language/values.ts';
import type {
  Captured,
  FieldOf,
  FrameCondition,
  KnownField,
  ParamsAfter,
  ParamsBefore,
  Take,
} from '../types/conditions.ts';
import { isBlockRunning } from './block.ts';
import { type Clause, type Declaration, declarationLabel, isName } from './definition.ts';
import { current } from './queries.ts';

export interface Capture {
  readonly take: Fn;
  readonly test: Fn;
}

/** The members of a class, inherited ones included. */
type Members = ReadonlyMap<PropertyKey, readonly Pick<Declaration, 'kind' | 'static'>[]>;

/**
 * What the engine reads of a `capture` or an `only`. Each holds its own error messages, so that a bundle without them
 * holds none.
 */
interface Parts {
  readonly capture?: Capture;
  readonly frame?: readonly PropertyKey[];
  refuse(at: string): never;
  requireFit?(member: Declaration, members: Members): void;
}

const partsByCondition = new WeakMap<object, Parts>();

const partsOf = (condition: unknown): Parts | undefined => partsByCondition.get(condition as object);

export const captureOf = (condition: unknown): Capture | undefined => partsOf(condition)?.capture;

/** The function whose result decides a clause. */
export const testOf = ({ terms: [condition] }: Clause): Fn => captureOf(condition)?.test ?? (condition as Fn);

/** The names that `only` was given. */
export const frameOf = (condition: unknown): readonly PropertyKey[] | undefined => partsOf(condition)?.frame;

/** An `only` as it was written. */
export const frameText = (names: readonly PropertyKey[]): string =>
  `only(${names.map((name) => (typeof name === 'string' ? `'${name}'` : String(name))).join(', ')})`;

/** Refuses a `capture` or an `only` among `terms`, for a place that is not a whole postcondition. */
export function requirePlain(at: string, terms: readonly unknown[]): void {
  for (const term of terms) partsOf(term)?.refuse(at);
}

/** Refuses what can be seen to be wrong only once the members of a contract class are known. */
export function requireFit(member: Declaration, members: Members): void {
  for (const { terms } of member.clauses) partsOf(terms[0])?.requireFit?.(member, members);
}

/** The attributes that the `self` of `member` reaches, which are what `only` speaks of: an object's reaches the class's too. */
export const attributesFor = (member: Pick<Declaration, 'static'>, members: Members): PropertyKey[] =>
  [...members].flatMap(([name, [other]]) => (other?.kind === 'attr' && (other.static || !member.static) ? name : []));

/** `length` is how a decorator under `experimentalDecorators` tells a setter's condition from a getter's. */
function conditionOf(maker: string, length: number, parts: Omit<Parts, 'refuse'>): Untyped {
  // A condition may rightly lead to a class being defined.
  if (!isBlockRunning()) current.answerer?.noteNested?.(maker);
  const condition = (): never => {
    throw calledDirectly(maker);
  };
  const refuse = (at: string): never => {
    throw onlyInPost(at, maker);
  };
  partsByCondition.set(condition, { ...parts, refuse });
  return Object.defineProperty(condition, 'length', { value: length });
}

/**
 * A postcondition in two steps. `take` gets what a condition gets, before the body. `test` gets its result, uncopied,
 * and then the same.
 */
export function capture<Before, Wanted extends Fn = Fn, Named extends unknown[] = ParamsBefore<Wanted>>(
  take: Take<Wanted, Named, Before>,
  test: (this: ThisParameterType<Wanted>, before: Before, ...params: ParamsAfter<Wanted, Named>) => unknown,
): Captured<Wanted, Named>;
export function capture(take: Fn, test: Fn): Untyped {
  if (!isFunction(take) || !isFunction(test)) throw badArgument('capture', 'capture', 'two functions');
  requirePlain('capture', [take, test]);
  return conditionOf('capture', Math.max(take.length, test.length - 1), { capture: { take, test } });
}

/** A postcondition: the call changed no attribute but these, however deep. `only()` says that nothing changed. */
export function only<Self = Untyped, Name extends string | symbol = FieldOf<Self>>(
  ...names: KnownField<NoInfer<Self>, Name>[]
): FrameCondition<Self>;
export function only(...names: (string | symbol)[]): Untyped {
  if (!names.every(isName)) throw badArgument('only', 'only', 'the names of attributes');
  return conditionOf('only', names.length > 0 ? 2 : 1, {
    frame: names,
    requireFit(member, members) {
      const at = declarationLabel(member);
      if (member.kind === 'attr') throw doesNotFit(at, 'only()', 'attr');
      const attributes = attributesFor(member, members);
      const stranger = names.find((name) => !attributes.includes(name));
      if (stranger === undefined) return;
      throw unknownMember(at, `${member.static ? 'static ' : ''}attribute ${String(stranger)}, which only() lists`);
    },
  });
}
