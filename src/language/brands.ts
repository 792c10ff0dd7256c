// A program may hold two copies of this library. They know each other's objects by a brand, and share no state.
import { type AnyClass, type Bag, chainOf, define, type Fn, isObject, ownValue } from './values.ts';

const CONTRACT_CLASS = /* @__PURE__ */ Symbol.for('class-contract.class');
const THIS_COPY = /* @__PURE__ */ Symbol();

/** Marks the prototype of a contract class as made by this copy of the library. */
export const brandAsContract = (prototype: object): void => void define(prototype, CONTRACT_CLASS, THIS_COPY);

export const isOwnContract = (prototype: object): boolean => ownValue(prototype, CONTRACT_CLASS) === THIS_COPY;

/** Version 0.1 has no brand, but gives each of its classes a tag behind a getter, and these other members. */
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

/** Makes `instanceof` recognise the errors of another copy of the library. The keys are names that no minifier changes. */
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

/** This copy's `equal`. A bundle that never uses `equal` leaves it out, and test runners, which need it, do not bundle. */
export const ownEqual: { compare?: (a: unknown, b: unknown) => boolean } = {};

const DRAFT_STATE = /* @__PURE__ */ Symbol.for('immer-state');

/** Whether `value` is a live draft of any copy of immer. Asking immer would bring it into every bundle. */
export function isLiveDraft(value: Bag): boolean {
  try {
    // A Proxy that answers every question, as a mock does, has no such record.
    return isObject(value[DRAFT_STATE]) && Object.hasOwn(value[DRAFT_STATE], 'base_');
  } catch {
    return false;
  }
}
