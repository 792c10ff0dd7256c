// `func`, the decorators and `retrofit` in production: they refuse a bad definition, and change nothing.

import { undoOf } from '../language/undo.ts';
import type { Untyped } from '../language/values.ts';
import type { Func, InvariantClause, MemberClause, Retrofit, ThrowsClause } from '../types/ordinary.ts';
import { type DecoratorName, declareClause, declareFunction, declareRetrofit, requireTarget } from './declare.ts';

const inert =
  (decorator: DecoratorName) =>
  (...given: unknown[]): Untyped => {
    declareClause(decorator, given);
    return (...args: unknown[]) => {
      requireTarget(decorator, args);
      return decorator === 'invariant' ? args[0] : undefined;
    };
  };

/** In this build, gives `fn` itself. */
export const func: Func = (...args: unknown[]): Untyped => declareFunction(args)[0];

/** In this build, changes nothing. */
export const retrofit: Retrofit = (target, block) => {
  declareRetrofit(target, block);
  return undoOf();
};

/** In this build, changes nothing. */
export const requires: MemberClause = /* @__PURE__ */ inert('requires');

/** In this build, changes nothing. */
export const ensures: MemberClause = /* @__PURE__ */ inert('ensures');

/** In this build, changes nothing. */
export const throws: ThrowsClause = /* @__PURE__ */ inert('throws');

/** In this build, changes nothing. */
export const invariant: InvariantClause = /* @__PURE__ */ inert('invariant');
