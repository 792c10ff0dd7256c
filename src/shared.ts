// What the checked and the production entry export alike.

export { capture, only } from './dsl/conditions.ts';
export { callstate, implies, old, value } from './dsl/queries.ts';
export {
  attr,
  attrs,
  clon,
  ctor,
  dtor,
  failmsg,
  friend,
  getter,
  impl,
  inherits,
  invar,
  method,
  methods,
  post,
  pre,
  raises,
  returns,
  setter,
  snapshot,
  takes,
} from './dsl/statements.ts';
export { maybe, rest } from './dsl/type-terms.ts';
export {
  AssertionFailure,
  ContractError,
  ContractViolation,
  DefinitionError,
  InvariantError,
  PostconditionError,
  PreconditionError,
  UsageError,
} from './errors/classes.ts';
export type { Undo } from './language/undo.ts';
export { destroy } from './objects/destroy.ts';
export { edit } from './objects/edit.ts';
export { equal } from './objects/equal.ts';
export { outer } from './objects/expose.ts';
export { generic } from './objects/generic.ts';
export { inherited } from './objects/inherited.ts';
export type { Kit, LooseKit } from './types/kit.ts';
export type { ClauseOptions, FuncKit } from './types/ordinary.ts';
export type { Protocol } from './types/protocol.ts';
export type { ProtocolKit, RetrofitKit } from './types/retrofit.ts';
export type { ContractClass, Extend, LooseClass, Self, Shape } from './types/shape.ts';
export type { CheckOptions, CheckTarget } from './types/switches.ts';
export type { Type } from './types/terms.ts';
