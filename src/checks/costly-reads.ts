// A `.readable()` attribute looks like a field, but each read copies it. This says so once that has cost much.
import { natureOf } from '../copying/classify.ts';
import type { Declaration } from '../dsl/definition.ts';
import { warn } from '../errors/warn.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import { type Bag, labelOf } from '../language/values.ts';
import type { Side } from '../objects/runtime.ts';
import { settingsFor } from './switches.ts';

const MANY_ITEMS = 1000;
const MANY_READS = 1000;

/** By the attribute's first declaration, so that the reads of all subclasses count together. */
const costlyReads = new WeakMap<Declaration, number>();

/** Binary data counts for nothing, as it is copied in one step. */
function itemsIn(copy: Bag): number {
  if (Array.isArray(copy)) return copy.length;
  if (ArrayBuffer.isView(copy)) return 0;
  const { type } = natureOf(copy);
  return type === 'Map' || type === 'Set' ? copy.size : Object.keys(copy).length;
}

/** `copies` are the objects that one read of `member` has made. */
export function countRead({ owner }: Side, member: FlatMember, copies: readonly Bag[]): void {
  let items = 0;
  for (let at = 0; at < copies.length && items < MANY_ITEMS; at++) items += itemsIn(copies[at] as Bag);
  if (items < MANY_ITEMS) return;
  const attribute = member.declarations[0] as Declaration;
  const reads = (costlyReads.get(attribute) ?? 0) + 1;
  costlyReads.set(attribute, reads);
  if (reads !== MANY_READS || !settingsFor(owner.flat.definition, attribute.owner).warnings) return;
  warn(
    `${labelOf(attribute.owner.name, member.name)} has been read 1,000 times, and each read copied 1,000 items or more. ` +
      'Read it once into a variable, add a method that gives only the part that is needed, or make the attribute ' +
      '.immutable() or .opaque().',
  );
}
