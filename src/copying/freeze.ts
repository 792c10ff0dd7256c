// Deep freezing for `.immutable()` attributes, within immer's limits. Not immer's own `freeze`: importing that
// would put all of immer into bundles that never call `edit`.
import { type Bag, define, isObject } from '../language/values.ts';
import { natureOf } from './classify.ts';
import { entriesOf } from './shallow.ts';

/** Nothing in the value can change. */
export const INERT = 0;
/** It holds instances, which can change, but which `.readable()` hands out as they are. */
const HOLDS_INSTANCES = 1;
/** It holds Dates or other data that cannot be frozen. */
export const HOLDS_MUTABLE_DATA = 2;

const levels = new WeakMap<object, number>();

/** Whether `value` is known to be frozen through and through. */
export const isInert = (value: object): boolean => levels.get(value) === INERT;

function refuseChange(): never {
  throw new TypeError('Cannot change a frozen Map or Set; use edit()');
}

/** Freezes `root` deeply, and says what in it can still change. `isExposed` marks what must never be handed out. */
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
    const children = isCollection
      ? entriesOf(value, type).flat()
      : Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value);
    for (const child of children) if (isObject(child) && levels.get(child) !== INERT) found.add(child);
    if (isCollection && Object.isExtensible(value)) {
      for (const name of [type === 'Map' ? 'set' : 'add', 'delete', 'clear']) define(value, name, refuseChange);
      // immer drafts only the Maps and Sets of this realm.
      Object.setPrototypeOf(value, globalThis[type].prototype);
    }
    Object.freeze(value);
  }
  // So that after an edit only the new parts are walked.
  for (const value of level === INERT ? found : [root]) levels.set(value, level);
  return level;
}
