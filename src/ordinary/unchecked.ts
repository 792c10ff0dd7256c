// `func`, the decorators and `retrofit` in production: they refuse a bad definition, and change nothing.
import type { Untyped } from '../common/functions.ts';
import { undoOf } from '../common/undo.ts';
import type { ClauseOptions, Func, InvariantClause, MemberClause, Retrofit } from '../types/ordinary.ts';
import { declareClause, declareFunction, declareRetrofit, requireTarget } from './declare.ts';

const inert =
  (decorator: string) =>
  (condition: unknown, options?: ClauseOptions): Untyped => {
    declareClause(decorator, condition, options);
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
export const invariant: InvariantClause = /* @__PURE__ */ inert('invariant');
