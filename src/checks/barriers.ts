// What outsiders meet in place of a member that is not theirs.

import { notPublic, readOnly } from '../errors/usage.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import { type Bag, labelOf } from '../language/values.ts';
import type { Side } from '../objects/runtime.ts';

/** Generic code reads these from any object to find out what it is, and must not be thrown at. */
const PROBED = new Set<PropertyKey>([
  ...['then', 'length', 'name', 'size', 'prototype', 'toJSON'],
  ...['asymmetricMatch', 'nodeType', 'tagName', '$$typeof', 'href'],
]);

const isWellKnown = (name: PropertyKey): boolean =>
  typeof name === 'symbol' && !!name.description?.startsWith('Symbol.');

/** Jest 30 asks an object and its prototypes for this list, and reads only the properties in it for a diff. */
const READ_BY_JEST = Symbol.for('@jest/serializableProperties');

/**
 * The refusals of a Proxy above the prototype, by name. Jest reads every getter that it can list, and it cannot list
 * these. A look-up of a public member ends at the prototype, and never meets the Proxy.
 */
const refusalsOf = (side: Side): Map<PropertyKey, () => never> =>
  side.memo(refusalsOf, () => {
    const refusals = new Map<PropertyKey, () => never>();
    // Above the object that holds the class's name, since a debugger looks for that no further than a Proxy.
    const named = Object.getPrototypeOf(side.owner.Class.prototype);
    const isGetter = (key: PropertyKey): boolean =>
      side.members.some(({ name, kind }) => name === key && kind === 'getter');
    const screen = new Proxy<Bag>(Object.create(Object.getPrototypeOf(named)), {
      get(above, key, receiver) {
        if (key === READ_BY_JEST) return Reflect.ownKeys(receiver).filter((own) => !isGetter(own));
        return refusals.get(key)?.() ?? Reflect.get(above, key, receiver);
      },
      set: (above, key, value, receiver) => refusals.get(key)?.() ?? Reflect.set(above, key, value, receiver),
    });
    Object.setPrototypeOf(named, screen);
    return refusals;
  });

/** Bars a member, and gives the property that must stand in its place, if that takes one. */
export function barrier(
  side: Side,
  { name, kind, readable, private: isPrivate }: FlatMember,
): PropertyDescriptor | undefined {
  const at = labelOf(side.owner.name, name);
  const refuse = (): never => {
    throw readable ? readOnly(at) : notPublic(at, kind === 'attr' ? 'attribute' : `private ${kind}`);
  };
  if (readable) return { set: refuse, configurable: true };
  // A public getter needs the Proxy too: its precondition could fail in the middle of a diff.
  const refusals = side.isStatic || (kind === 'method' && !isPrivate) ? undefined : refusalsOf(side);
  const isProbed =
    PROBED.has(name) || name in (side.isStatic ? Function.prototype : Object.prototype) || isWellKnown(name);
  if ((kind !== 'attr' && !isPrivate) || isProbed) return undefined;
  const hasPublicHalf = side.members.some((each) => each.name === name && each.kind !== kind && !each.private);
  if (refusals && !hasPublicHalf) return void refusals.set(name, refuse);
  if (kind === 'getter' || kind === 'setter')
    return { [kind === 'getter' ? 'get' : 'set']: refuse, configurable: true };
  return { get: refuse, set: refuse, configurable: true };
}
