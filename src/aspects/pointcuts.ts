import { wrongArgument } from '../errors/usage.ts';
import { isFunction, isObject } from '../language/values.ts';
import type { CompoundPointcut, Pointcut } from '../types/aspect.ts';

const isCompound = (pointcut: unknown): pointcut is CompoundPointcut => isObject(pointcut) && '~operator' in pointcut;

export const isPointcut = (value: unknown): boolean =>
  ['string', 'symbol', 'function'].includes(typeof value) ||
  isCompound(value) ||
  (isObject(value) && Symbol.search in value);

function combine(operator: CompoundPointcut['~operator'], parts: Pointcut[]): CompoundPointcut {
  if (!parts.every(isPointcut)) throw wrongArgument(operator, 'pointcuts: names, RegExps, predicates or combinations');
  return { '~operator': operator, '~parts': parts };
}

/** Matches what every one of `pointcuts` matches. */
export const allOf = (...pointcuts: Pointcut[]): Pointcut => combine('allOf', pointcuts);

/** Matches what any of `pointcuts` matches. */
export const anyOf = (...pointcuts: Pointcut[]): Pointcut => combine('anyOf', pointcuts);

/** Matches what `pointcut` does not. */
export const not = (pointcut: Pointcut): Pointcut => combine('not', [pointcut]);

/** Matches only while a method of the target that `pointcut` matches is on the synchronous stack. */
export const within = (pointcut: Pointcut): Pointcut => combine('within', [pointcut]);

/**
 * Whether `pointcut` matches the method `name`. `stack` holds the names of the running methods, for `within`. Without
 * it, the answer is `undefined` if it would depend on them.
 */
export function matches(pointcut: Pointcut, name: PropertyKey, stack?: readonly PropertyKey[]): boolean | undefined {
  if (!isCompound(pointcut)) {
    if (typeof name !== 'string' || typeof pointcut === 'string' || typeof pointcut === 'symbol')
      return pointcut === name;
    return isFunction(pointcut) ? !!pointcut(name) : name.search(pointcut) >= 0;
  }
  const { '~operator': operator, '~parts': parts } = pointcut;
  if (operator === 'within')
    return stack?.some((running, depth) => matches(parts[0] as Pointcut, running, stack.slice(0, depth)));
  const answers = parts.map((part) => matches(part, name, stack));
  if (operator !== 'not' && answers.includes(operator === 'anyOf')) return operator === 'anyOf';
  if (answers.includes(undefined)) return undefined;
  return operator === 'not' ? !answers[0] : operator === 'allOf';
}

/** The pointcuts that stand directly inside a `within`. */
export function contextsOf(pointcut: Pointcut): Pointcut[] {
  if (!isCompound(pointcut)) return [];
  const parts = pointcut['~parts'];
  return [...(pointcut['~operator'] === 'within' ? parts : []), ...parts.flatMap(contextsOf)];
}

/**
 * Whether `pointcut` mentions `key` itself. A method with a symbol key is advised only then, or `not` and `within`
 * would catch `Symbol.iterator` too.
 */
export const names = (pointcut: Pointcut, key: PropertyKey): boolean =>
  isCompound(pointcut) ? pointcut['~parts'].some((part) => names(part, key)) : pointcut === key;
