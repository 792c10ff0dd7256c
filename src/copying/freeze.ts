// Deep freezing for `.immutable()` attributes, within immer's limits. Not immer's own `freeze`: importing that
// would put all of immer into bundles that never call `edit`.
import { MAP_WRITERS, SET_WRITERS } from '../language/collections.ts';
import { type Bag, define, isObject } from '../language/values.ts';
import { natureOf } from './classify.ts';
import { entriesOf } from './shallow.ts';

/** Nothing in the value can change. */
export const INERT = 0;
/** The value holds class instances. They can change, but `.readable()` hands them out as they are. */
const HOLDS_INSTANCES = 1;
/** The value holds Dates or other data that cannot be frozen. */
export const HOLDS_MUTABLE_DATA = 2;

const levels = new WeakMap<object, number>();

/** Whether `value` is known to be frozen through and through. */
export const isInert = (value: object): boolean => levels.get(value) === INERT;

function refuseChange(): never {
  throw new TypeError('Cannot change a frozen Map or Set; use edit()');
}

/**
 * Shadows `set`, `add` and the like with methods that throw, since `Object.freeze` does not stop them. Gives false if
 * it cannot, because other code has frozen the collection already.
 */
function refuseWrites(collection: Bag, type: 'Map' | 'Set'): boolean {
  // immer drafts only the Maps and Sets of this realm.
  Reflect.setPrototypeOf(collection, globalThis[type].prototype);
  const writers = (type === 'Map' ? MAP_WRITERS : SET_WRITERS).filter((name) => name in collection);
  if (Object.isExtensible(collection)) for (const name of writers) define(collection, name, refuseChange);
  return writers.every((name) => Object.hasOwn(collection, name));
}

/**
 * Freezes `root` deeply, and gives one of the three levels above. An instance for which `isExposed` is true must never
 * be handed out as it is, so it counts as mutable data.
 */
export function freeze(root: unknown, isExposed: (value: object) => unknown): number {
  if (!isObject(root)) return INERT;
  let level = levels.get(root);
  if (level !== undefined) return level;
  level = INERT;
  const found = new Set<Bag>([root]);
  for (const value of found) {
    const { type, isInstance } = natureOf(value);
    const isCollection = type === 'Map' || type === 'Set';
    if (isInstance || !(isCollection || type === 'Object' || type === 'Array')) {
      level = Math.max(level, isInstance && !isExposed(value) ? HOLDS_INSTANCES : HOLDS_MUTABLE_DATA);
      continue;
    }
    const own = Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value);
    const children = isCollection ? own.concat(entriesOf(value, type).flat()) : own;
    for (const child of children) if (isObject(child) && levels.get(child) !== INERT) found.add(child);
    if (isCollection && !refuseWrites(value, type)) level = HOLDS_MUTABLE_DATA;
    Object.freeze(value);
  }
  // Remember the result, so that after an `edit` only the new parts are walked.
  for (const value of level === INERT ? found : [root]) levels.set(value, level);
  return level;
}
