// An object with #private members cannot be copied, but its public fields can be saved and put back in place.
import { isPlatformPrototype, natureOf } from '../copying/classify.ts';
import { isForeignContract } from '../language/brands.ts';
import { chainOf, isFunction, isObject, ownValue } from '../language/values.ts';
import { linkOf } from '../objects/storage.ts';

function isOrdinaryPrototype(prototype: object): boolean {
  if (Object.getPrototypeOf(prototype) === null) return true;
  const maker = ownValue(prototype, 'constructor');
  if (isFunction(maker) && isForeignContract(maker)) return false;
  return !isPlatformPrototype(prototype);
}

/** Whether `value` has hidden state and is of somebody's class. The fields of a platform's object are its own affair. */
export function isPartlyPublic(value: unknown): boolean {
  if (!isObject(value) || natureOf(value).type || linkOf(value)) return false;
  try {
    return chainOf(Object.getPrototypeOf(value)).every(isOrdinaryPrototype);
  } catch {
    return false; // A revoked Proxy answers no question.
  }
}
