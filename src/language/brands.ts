// A program may load two copies of this library. They share no state, and recognise each other's classes and errors by
// a brand: a property whose key comes from `Symbol.for`.
import { type AnyClass, type Bag, chainOf, define, type Fn, isObject, ownValue } from './values.ts';

const CONTRACT_CLASS = /* @__PURE__ */ Symbol.for('class-contract.class');
const THIS_COPY = /* @__PURE__ */ Symbol();

/** Marks the prototype of a contract class as made by this copy of the library. */
export const brandAsContract = (prototype: object): void => void define(prototype, CONTRACT_CLASS, THIS_COPY);

export const isOwnContract = (prototype: object): boolean => ownValue(prototype, CONTRACT_CLASS) === THIS_COPY;

/** Recognises a contract class of version 0.1, which has no brand, by the members that it puts on each prototype. */
const isUnbrandedContract = (prototype: object): boolean =>
  !!Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.set &&
  Object.hasOwn(prototype, 'toJSON') &&
  Object.hasOwn(prototype, Symbol.for('nodejs.util.inspect.custom'));

/** Whether it is a contract class from another copy of the library, whose state we cannot reach. */
export const isForeignContract = ({ prototype }: Fn): boolean =>
  isObject(prototype) &&
  (Object.hasOwn(prototype, CONTRACT_CLASS) ? !isOwnContract(prototype) : isUnbrandedContract(prototype));

const ERROR_CLASS = /* @__PURE__ */ Symbol.for('class-contract.error');

/** The names of our error classes that `value` is an instance of, whichever copy of the library made it. */
function errorNamesOf(value: Bag): unknown[] {
  if (ERROR_CLASS in value) return chainOf(Object.getPrototypeOf(value)).map((at) => ownValue(at, ERROR_CLASS));
  // Version 0.1 has no brand. Only its violations have fields that no other library's errors are likely to have.
  const isViolation =
    value instanceof Error && ['blame', 'className', 'member', 'condition'].every((key) => key in value);
  return isViolation ? [value.name, 'ContractViolation', 'ContractError'] : [];
}

/**
 * Makes `instanceof` recognise the errors of another copy of the library. Classes are matched by their keys in
 * `classes`, since a minifier may change their `name`.
 */
export function brandErrors(classes: Record<string, AnyClass>): void {
  for (const [name, Class] of Object.entries(classes)) {
    define(Class.prototype, ERROR_CLASS, name);
    define(Class, Symbol.hasInstance, function (this: AnyClass, value: unknown): boolean {
      // A subclass of the user's inherits this method, and has no counterpart in another copy.
      const isOwn = Object.prototype.isPrototypeOf.call(this.prototype, value as object);
      return isOwn || (this === Class && isObject(value) && errorNamesOf(value).includes(name));
    });
  }
}

/** Under this key a contract object inherits the `equal` of the copy of the library that made it. */
export const OWN_EQUAL = /* @__PURE__ */ Symbol.for('class-contract.equal');

/**
 * Holds this copy's `equal`, for test runners to find under `OWN_EQUAL`. It is set in `objects/equal.ts`, not imported,
 * so that a bundle which never uses `equal` can leave it out.
 */
export const ownEqual: { compare?: (a: unknown, b: unknown) => boolean } = {};

const DRAFT_STATE = /* @__PURE__ */ Symbol.for('immer-state');

/** Whether `value` is a live draft of any copy of immer. Asking immer would bring it into every bundle. */
export function isLiveDraft(value: Bag): boolean {
  try {
    // A mock's Proxy may give a value for any key, so also look for the `base_` that immer's draft state has.
    return isObject(value[DRAFT_STATE]) && Object.hasOwn(value[DRAFT_STATE], 'base_');
  } catch {
    return false;
  }
}
