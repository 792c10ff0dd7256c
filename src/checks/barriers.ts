// What outsiders meet in place of a member that is not theirs.
import { labelOf } from '../common/functions.ts';
import { notPublic, readOnly } from '../errors/usage.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import type { Side } from '../objects/side.ts';

/** Generic code reads these from any object to find out what it is, and must not be thrown at. */
const PROBED = new Set<PropertyKey>([
  ...['then', 'length', 'name', 'size', 'prototype', 'toJSON'],
  ...['asymmetricMatch', 'nodeType', 'tagName', '$$typeof', 'href'],
]);

const isWellKnown = (name: PropertyKey): boolean =>
  typeof name === 'symbol' && !!name.description?.startsWith('Symbol.');

export function barrier(
  side: Side,
  { name, kind, readable, private: isPrivate }: FlatMember,
): PropertyDescriptor | undefined {
  const at = labelOf(side.owner.name, name);
  const refuse = (): never => {
    throw readable ? readOnly(at) : notPublic(at, kind === 'attr' ? 'attribute' : `private ${kind}`);
  };
  if (readable) return { set: refuse, configurable: true };
  const isProbed =
    PROBED.has(name) || name in (side.isStatic ? Function.prototype : Object.prototype) || isWellKnown(name);
  if ((kind !== 'attr' && !isPrivate) || isProbed) return undefined;
  if (kind === 'getter' || kind === 'setter')
    return { [kind === 'getter' ? 'get' : 'set']: refuse, configurable: true };
  return { get: refuse, set: refuse, configurable: true };
}
