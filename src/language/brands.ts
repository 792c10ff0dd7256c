// A program may hold two copies of this library. They know each other's objects by a brand, and share no state.
import { type Bag, define } from './values.ts';

const CONTRACT_CLASS = /* @__PURE__ */ Symbol.for('class-contract.class');
const THIS_COPY = /* @__PURE__ */ Symbol();

/** Marks the prototype of a contract class as made by this copy of the library. */
export const brandAsContract = (prototype: object): void => void define(prototype, CONTRACT_CLASS, THIS_COPY);

/** Version 0.1 has no brand, but gives each of its classes a tag behind a getter, and these other members. */
const isUnbrandedContract = (prototype: object): boolean =>
  !!Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.set &&
  Object.hasOwn(prototype, 'toJSON') &&
  Object.hasOwn(prototype, Symbol.for('nodejs.util.inspect.custom'));

/** Whether `prototype` is that of a contract class from another copy of the library, whose state we cannot reach. */
export const isForeignContract = (prototype: Bag): boolean =>
  Object.hasOwn(prototype, CONTRACT_CLASS) ? prototype[CONTRACT_CLASS] !== THIS_COPY : isUnbrandedContract(prototype);
