// immer swaps drafts for their results only in unfrozen plain data. Anywhere else a draft stays, dead, for good.
import { isDraft } from 'immer';
import { natureOf } from '../copying/classify.ts';
import { isInert } from '../copying/freeze.ts';
import { entriesOf } from '../copying/shallow.ts';
import { type Bag, isObject } from '../language/values.ts';
import { linkOf } from './storage.ts';

/** A finished draft is a revoked Proxy, which throws at any question. */
function isOrWasDraft(value: object): boolean {
  try {
    return isDraft(value);
  } catch (error) {
    return /revoked/.test(String(error));
  }
}

function childrenOf(value: Bag): unknown[] {
  const { type } = natureOf(value);
  if (type === 'View') return [];
  // Listing the keys of a long list would cost more than the edit.
  if (Array.isArray(value) && value.length > 100) return Object.values(value);
  const link = linkOf(value);
  return [
    ...(link?.stage.side.attributes.map(({ name }) => link.self[name]) ?? []),
    ...(type === 'Map' || type === 'Set' ? entriesOf(value, type).flat() : []),
    ...Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value),
  ];
}

/** Whether a draft can be reached from `root`. What earlier edits have frozen is not walked again. */
export function holdsDraft(root: unknown): boolean {
  const found = new Set<Bag>();
  const add = (value: unknown): unknown => isObject(value) && !isInert(value) && found.add(value);
  add(root);
  for (const value of found) {
    if (isOrWasDraft(value)) return true;
    try {
      for (const child of childrenOf(value)) add(child);
    } catch {
      // Somebody's Proxy that will not be read: no draft, as those can be.
    }
  }
  return false;
}
