// A copy of a guarded object, such as `{ ...fake }`, holds the same guarded functions, and so does an object that
// inherits from it. A function that works on `this` then changes that other object, of which the clauses say nothing.
import { lookUp } from '../language/look-up.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, type Fn, isObject } from '../language/values.ts';
import { read } from '../reading/reading.ts';

function worksOnReceiver(fn: Fn): boolean {
  const reading = read(fn);
  return reading.usesThis && reading.syntax?.tree.type !== 'ArrowFunctionExpression';
}

const PROBE = Symbol('probe');

/**
 * Whether `receiver` is a Proxy of `object`, as Vue's `reactive` gives. A property added to `object` shows as an own
 * property of such a Proxy, but not of a copy or an heir.
 */
function showsChangesOf(receiver: Bag, object: Bag): boolean {
  if (!Reflect.defineProperty(object, PROBE, { configurable: true })) return false;
  try {
    return Object.hasOwn(receiver, PROBE);
  } finally {
    Reflect.deleteProperty(object, PROBE);
  }
}

const proxiesByObject = new WeakMap<object, WeakMap<object, boolean>>();

/** Whether `fn`, the member `key` of `object`, works on a copy or an heir of `object` when it is called on `receiver`. */
export function isCallOnAnother(receiver: unknown, object: Bag, key: PropertyKey, fn: Fn): boolean {
  if (receiver === object || !isObject(receiver) || !worksOnReceiver(fn) || !lookUp(receiver, key)) return false;
  const isProxy = getOrMake(proxiesByObject, object, () => new WeakMap());
  return !getOrMake(isProxy, receiver, () => showsChangesOf(receiver, object));
}
