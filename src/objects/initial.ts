// What an attribute's initial value means for each new object.

import { Copier, kindOfData } from '../copying/copier.ts';
import { LIST, RECORD } from '../copying/shallow.ts';
import { type Bag, isClass, isFunction, isObject } from '../language/values.ts';
import { copyDeep } from './clone.ts';

function copyPlainTree(value: unknown): unknown {
  if (!isObject(value)) return value;
  const kind = Array.isArray(value) ? LIST : RECORD;
  const copy = kind.shallow(value, Object);
  kind.relink(copy, copyPlainTree);
  return copy;
}

// Far below the depth at which recursion would overflow the stack.
const LARGEST_TREE = 500;

/** Plain objects and arrays, none met twice, with no key that rfdc would mistreat. */
function isPlainTree(value: unknown, seen = new Set<object>()): boolean {
  if (!isObject(value)) return true;
  if (seen.has(value) || seen.add(value).size > LARGEST_TREE || Object.isFrozen(value)) return false;
  const kind = kindOfData(value);
  return (
    (kind === RECORD || kind === LIST) &&
    Object.keys(value).every((key) => !(key in Object.prototype) && isPlainTree(value[key], seen))
  );
}

export function initialMaker(
  initial: unknown,
  opaque: boolean | undefined,
  copyTree = copyPlainTree,
): (() => unknown) | undefined {
  if (initial === BigInt) return () => 0n;
  if (isFunction(initial)) {
    const isPrimitive = ([String, Number, Boolean, Symbol] as unknown[]).includes(initial);
    return isPrimitive || !isClass(initial) ? () => initial() : () => Reflect.construct(initial, []);
  }
  if (!isObject(initial)) return undefined;
  // Proved plain once, here, and then copied several times faster than by the general copier.
  if (isPlainTree(initial)) {
    const template = copyTree(initial);
    return () => copyTree(template);
  }
  return opaque ? () => new Copier((part: Bag) => kindOfData(part, true)).copy(initial) : () => copyDeep(initial);
}
