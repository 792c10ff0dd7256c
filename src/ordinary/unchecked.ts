// `func`, the decorators, `retrofit` and `protocol` in production: they refuse a bad definition, and change nothing.

import { undoOf } from '../language/undo.ts';
import type { Untyped } from '../language/values.ts';
import type { Func, InvariantClause, MemberClause, ThrowsClause } from '../types/ordinary.ts';
import type { Constructed, DefineProtocol, Retrofit } from '../types/retrofit.ts';
import { type DecoratorName, declareClause, declareFunction, requireTarget } from './declare.ts';
import { declareProtocol, declareRetrofit } from './declare-retrofit.ts';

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
export const retrofit: Retrofit = (target: unknown, contract: unknown) => {
  declareRetrofit(target, contract);
  return undoOf();
};

/** A contract with no class. In this build no condition of it runs. */
export const protocol: DefineProtocol = (name: string, block: unknown) => declareProtocol(name, block);

/** In this build, does nothing. */
export const constructed: Constructed = () => {};

/** In this build, changes nothing. */
export const requires: MemberClause = /* @__PURE__ */ inert('requires');

/** In this build, changes nothing. */
export const ensures: MemberClause = /* @__PURE__ */ inert('ensures');

/** In this build, changes nothing. */
export const throws: ThrowsClause = /* @__PURE__ */ inert('throws');

/** In this build, changes nothing. */
export const invariant: InvariantClause = /* @__PURE__ */ inert('invariant');
