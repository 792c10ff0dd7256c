import { ANYTHING, checkedOptions } from '../../errors/options.ts';
import { accessDenied, asyncAdvice } from '../../errors/tools.ts';
import { wrongArgument } from '../../errors/usage.ts';
import { isClass, isFunction, isThenable } from '../../language/values.ts';
import type { Call, ObjectAdvice } from '../../types/aspect.ts';
import { disown } from '../../wrapping/relay.ts';
import { labelOfCall } from '../advised.ts';

/** The options of `guard`. */
export interface GuardOptions {
  /** What a refused call throws: an error, its class, or a function that makes one. */
  error?: Error | (new (message: string) => Error) | ((call: Call) => unknown);
}

/**
 * Advice that lets a call through only if `predicate` holds for it. If `predicate` returns a promise, the call throws.
 */
export function guard(predicate: (call: Call) => unknown, options: GuardOptions = {}): ObjectAdvice {
  if (!isFunction(predicate)) throw wrongArgument('guard', 'a predicate');
  const { error } = checkedOptions('guard', options, { error: ANYTHING });
  const refusalOf = (call: Call): unknown => {
    const denied = accessDenied(labelOfCall(call));
    if (!isFunction(error)) return error ?? denied;
    return isClass(error) ? Reflect.construct(error, [denied.message]) : error(call);
  };
  return {
    before(call) {
      const verdict = predicate(call);
      if (isThenable(verdict)) {
        disown(verdict);
        throw asyncAdvice(labelOfCall(call), "the guard's predicate");
      }
      if (!verdict) throw refusalOf(call);
    },
  };
}
