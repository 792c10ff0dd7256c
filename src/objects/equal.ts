import { deepEqual, type Opener } from '../copying/equal.ts';
import { isLiveDraft, ownEqual } from '../language/brands.ts';
import { open } from './storage.ts';

const pairAttributes: Opener = (one, other) => {
  const [left, right] = [open(one), open(other)];
  if (!left && !right) return undefined;
  if (!left || !right || left.side !== right.side) return false;
  const pairs: [unknown, unknown][] = [];
  for (const { name, member } of left.side.attributes) {
    if (!member.opaque) pairs.push([left.self[name], right.self[name]]);
    else if (!Object.is(left.self[name], right.self[name])) return false;
  }
  // What a subclass made with `extends` adds is on the handles.
  if (left.self !== one && right.self !== other) {
    pairs.push([Object.getPrototypeOf(one) === Object.getPrototypeOf(other), true], [{ ...one }, { ...other }]);
  }
  return pairs;
};

/** The draft of a Map or a Set inherits from one, but keeps its contents elsewhere. */
function contentsOf(value: object): object {
  if (!isLiveDraft(value)) return value;
  return value instanceof Map ? new Map(value) : value instanceof Set ? new Set(value) : value;
}

const pairHidden: Opener = (one, other) => {
  const [left, right] = [contentsOf(one), contentsOf(other)];
  return left === one && right === other ? pairAttributes(one, other) : [[left, right]];
};

type Equal = (a: unknown, b: unknown) => boolean;

function offerToTestRunners(compare: Equal): Equal {
  ownEqual.compare = compare;
  return compare;
}

/** Compares deeply, cycles and contract objects included. What cannot be copied is equal only to itself. */
export const equal: Equal = /* @__PURE__ */ offerToTestRunners(function equal(a, b) {
  return deepEqual(a, b, pairHidden);
});
