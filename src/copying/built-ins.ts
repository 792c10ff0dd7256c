// Recognises built-in classes from any realm. Under Jest, Node's own modules return objects from another realm.
import { type Bag, type Fn, isNative, isObject, isReference, ownValue } from '../language/values.ts';
import { natureOf } from './classify.ts';

/** The name of the global class whose prototype this is, in some realm. */
export function builtInNameOf(prototype: object): string | undefined {
  const maker: unknown = ownValue(prototype, 'constructor');
  return isNative(maker) && maker.name in globalThis ? maker.name : undefined;
}

/** An `instanceof` test that works across realms. Undefined unless the class is a built-in or a fake timer's Date. */
export function builtInTest({ prototype }: Fn): ((value: unknown) => boolean) | undefined {
  if (!isReference(prototype)) return undefined;
  const isDate = 'setUTCDate' in prototype && !natureOf(Object.create(prototype)).isInstance;
  const name = isDate ? 'Date' : builtInNameOf(prototype);
  if (name === undefined) return undefined;
  const known = new WeakMap<object, boolean>();
  const leadsToIt = (at: Bag | null): boolean => {
    if (at === null) return false;
    if (!known.has(at)) known.set(at, builtInNameOf(at) === name || leadsToIt(Object.getPrototypeOf(at)));
    return known.get(at) === true;
  };
  return (value) => isReference(value) && leadsToIt(Object.getPrototypeOf(value));
}

/** Whether `collection` is a Map or a Set with `key`, whatever a subclass has overridden. Throws for a Proxy of one. */
export function hasKey(collection: unknown, key: unknown): boolean {
  const type = isObject(collection) ? natureOf(collection).type : undefined;
  return (type === 'Map' || type === 'Set') && (globalThis[type].prototype.has as Fn).call(collection, key);
}
