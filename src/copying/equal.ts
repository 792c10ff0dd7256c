import { type Bag, isObject } from '../language/values.ts';
import { builtInNameOf } from './built-ins.ts';
import { natureOf } from './classify.ts';
import { entriesOf } from './shallow.ts';
import { sameScalars } from './unchanged.ts';

type Pair = [unknown, unknown];

/**
 * Compares objects that keep their state outside their properties, as contract objects do. Gives the pairs of values
 * that must be equal, `false` if the objects differ, or undefined to have them compared as ordinary objects.
 */
export type Opener = (one: object, other: object) => Pair[] | false | undefined;

const visibleKeys = (value: object): PropertyKey[] =>
  Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));

/**
 * Matches the entries of two Maps or Sets by key, and gives the pairs of values still to compare, or `false`. If a key
 * is an object that the other collection lacks, its entry is matched with a deeply equal one.
 */
function pairEntries(ones: Pair[], others: Pair[], areEqual: (one: Pair, other: Pair) => boolean): Pair[] | false {
  if (ones.length !== others.length) return false;
  const unpaired = new Map(others);
  const pairs: Pair[] = [];
  const strays: Pair[] = [];
  for (const [key, value] of ones) {
    if (unpaired.has(key)) pairs.push([value, unpaired.get(key)]);
    else if (isObject(key)) strays.push([key, value]);
    else return false;
    unpaired.delete(key);
  }
  const isPaired = (stray: Pair): boolean => {
    for (const entry of unpaired) if (areEqual(stray, entry)) return unpaired.delete(entry[0]);
    return false;
  };
  return strays.every(isPaired) && pairs;
}

const isSameClass = (one: object, other: object): boolean =>
  one === other || (builtInNameOf(one) ?? one) === builtInNameOf(other);

function pairsOf(one: Bag, other: Bag, areEqual: (one: Pair, other: Pair) => boolean): Pair[] | false {
  const { type, isInstance } = natureOf(one);
  const nature = natureOf(other);
  if (!type || type !== nature.type || isInstance !== nature.isInstance) return false;
  if (isInstance && !isSameClass(Object.getPrototypeOf(one), Object.getPrototypeOf(other))) return false;
  if (!sameScalars(type, one, other)) return false;
  if (type === 'View') return [[one[Symbol.toStringTag], other[Symbol.toStringTag]]];
  const keys = visibleKeys(one);
  const otherKeys = new Set(visibleKeys(other));
  if (keys.length !== otherKeys.size || !keys.every((key) => otherKeys.has(key))) return false;
  if (type === 'Array') keys.push('length');
  if (type === 'Error') keys.push('name', 'message', 'cause');
  const pairs = keys.map((key): Pair => [one[key], other[key]]);
  if (type !== 'Map' && type !== 'Set') return pairs;
  const entries = pairEntries(entriesOf(one, type), entriesOf(other, type), areEqual);
  return entries && pairs.concat(entries);
}

/** Compares without recursion, save for object keys. A pair that is met again counts as equal, which ends cycles. */
export function deepEqual(a: unknown, b: unknown, open: Opener): boolean {
  const assumed = new Map<object, Set<object>>();
  const compare = (start: Pair): boolean => {
    const pending = [start];
    const added: [object, object][] = [];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [one, other] = pair;
      if (one === other || Object.is(one, other)) continue;
      let pairs: Pair[] | false = false;
      if (isObject(one) && isObject(other)) {
        if (assumed.get(one)?.has(other)) continue;
        assumed.set(one, (assumed.get(one) ?? new Set()).add(other));
        added.push([one, other]);
        pairs = open(one, other) ?? pairsOf(one, other, (left, right) => compare([left, right]));
      }
      if (!pairs) {
        // Forget the pairs assumed equal here: `pairEntries` may try another match, which must not rely on them.
        for (const [left, right] of added) assumed.get(left)?.delete(right);
        return false;
      }
      for (const next of pairs) pending.push(next);
    }
    return true;
  };
  return compare([a, b]);
}
