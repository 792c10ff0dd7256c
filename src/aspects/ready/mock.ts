import { ANYTHING, checkedOptions, FUNCTION } from '../../errors/options.ts';
import { badSetting } from '../../errors/usage.ts';
import type { Fn } from '../../language/values.ts';
import type { ObjectAdvice } from '../../types/aspect.ts';

/** At most one of these. With none, the result is `undefined`. */
export interface MockOptions {
  /** The result. */
  returns?: unknown;
  /** What is thrown. */
  throws?: unknown;
  /** Runs in place of the function, with its `this` and arguments. */
  impl?: Fn;
}

/** Advice that stands in for the function, which never runs. */
export function mock(options: MockOptions = {}): ObjectAdvice {
  const given = checkedOptions('mock', options, { returns: ANYTHING, throws: ANYTHING, impl: FUNCTION });
  if (Object.keys(given).length > 1) throw badSetting('mock()', 'give only one of returns, throws and impl');
  return {
    around({ self, args }) {
      if ('throws' in given) throw given.throws;
      return given.impl ? given.impl.apply(self, args) : given.returns;
    },
  };
}
