// The commonest use of `old` by far reads a few primitives: `old(self).balance`, `old(self).items.length`.
// That needs no copier and no Proxy: one picture for each condition, made once, whose getters find the values of
// the running call. The general way, in recollection.ts, costs several times a whole checked call.
import { type Bag, isObject } from '../../common/functions.ts';
import { AFTER_CALL, current } from '../../dsl/queries.ts';
import { notTaken, oldIsReadOnly, outsideCondition } from '../../errors/usage.ts';
import { SELF } from '../../reading/facts.ts';
import type { StateModel } from './model.ts';
import type { Need, Needs } from './needs.ts';
import { readOnlyView } from './view.ts';

/** One path that is read. */
export interface Leaf {
  readonly first: PropertyKey;
  readonly others: PropertyKey[];
  /** What `old(self)` gives. */
  picture: object | undefined;
  readonly next: Leaf | undefined;
}

/** The running call, as the getters need it. */
export interface LeafReader {
  readLeaf(leaf: Leaf): unknown;
  miss(what: string): void;
}

const reader = (): LeafReader => {
  if (current.call === undefined) throw outsideCondition('old', AFTER_CALL);
  return current.call as unknown as LeafReader;
};

const endsInLeaves = (need: Need): boolean =>
  need.whole ? need.parts.size === 0 : need.parts.size > 0 && [...need.parts.values()].every(endsInLeaves);

function pictureOf(need: Need, path: PropertyKey[], leaves: Leaf[], at: string): object {
  const miss = (wanted: Need, keys: PropertyKey[]): never => {
    const what = ['old(self)', ...keys].map(String).join('.');
    reader().miss(what);
    wanted.whole = true;
    throw notTaken(at, what);
  };
  const unplanned = readOnlyView(
    at,
    (key) => (path.length > 0 ? miss(need, path) : miss(need.part(key), [key])),
    () => miss(need, path),
  );
  const picture = Object.create(unplanned);
  for (const [key, part] of need.parts) {
    const [first, ...others] = [...path, key];
    const leaf: Leaf = { first: first as PropertyKey, others, picture: undefined, next: leaves.at(-1) };
    if (part.whole) leaves.push(leaf);
    const next = part.whole ? undefined : pictureOf(part, [...path, key], leaves, at);
    Object.defineProperty(picture, key, {
      get: next ? () => next : () => reader().readLeaf(leaf),
      set() {
        throw oldIsReadOnly(at);
      },
    });
  }
  return picture;
}

export function quickFor(needs: Needs, model: StateModel, at: string): Leaf | undefined {
  const root = needs.roots.get(SELF);
  if (!root || root.whole || needs.roots.size > 1 || !needs.isLiteral || !endsInLeaves(root)) return undefined;
  if ([...root.parts.keys()].some(model.isOpaque)) return undefined;
  const leaves: Leaf[] = [];
  const picture = pictureOf(root, [], leaves, at);
  for (const leaf of leaves) leaf.picture = picture;
  return leaves.at(-1);
}

/** Stands for a leaf that does not end in a primitive. */
export const NOT_QUICK = {};

export function takeLeaf(self: Bag, { first, others }: Leaf): unknown {
  try {
    let value = self[first];
    for (let index = 0; index < others.length; index++) {
      // `old(self).next?.id` must find the null itself.
      if (value === undefined || value === null) return NOT_QUICK;
      value = value[others[index] as PropertyKey];
    }
    return isObject(value) ? NOT_QUICK : value;
  } catch {
    return NOT_QUICK;
  }
}
