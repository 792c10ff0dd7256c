// Who may open whose objects: the `peer` of a block.

import type { Definition } from '../dsl/definition.ts';
import { notAFriend } from '../errors/friends.ts';
import { destroyed, wrongArgument } from '../errors/usage.ts';
import type { FlatClass } from '../hierarchy/flatten.ts';
import type { Bag } from '../language/values.ts';
import { isDestroyed, runtimeClasses, type Side } from './runtime.ts';
import { linkOf, open } from './storage.ts';

/**
 * The classes that `flat` and its ancestors name as friends. One that is still being defined, or whose module has not
 * run yet, cannot be named at present: reading its variable throws, or gives nothing.
 */
export const friendsOf = (flat: FlatClass): (FlatClass | undefined)[] =>
  [...flat.lineage]
    .flatMap(({ definition }) => definition.friends ?? [])
    .map((giveClass) => {
      try {
        return runtimeClasses.get(giveClass())?.flat;
      } catch {
        return undefined;
      }
    });

/** The `peer` of the block of `definition`. It takes `Class` for the sake of types, and `map` passes an index there. */
export function peerFor(definition: Definition): (other: unknown, Class?: unknown) => Bag {
  const admitted = new WeakSet<Side>();
  const isOurs = (flat: FlatClass | undefined): boolean => flat?.definition === definition;
  const admit = (side: Side): void => {
    const { flat, name } = side.owner;
    if (![...flat.lineage].some(isOurs)) {
      const friends = friendsOf(flat);
      if (!friends.some(isOurs)) throw notAFriend(definition.name, name, friends.includes(undefined));
    }
    admitted.add(side);
  };
  return (other, Class) => {
    const { side, self } = open(other) ?? {};
    const named = runtimeClasses.get(Class as object);
    if (!self || !side || side.isStatic || (named && !side.owner.flat.lineage.has(named.flat))) {
      throw wrongArgument('peer', `an object of ${(named ?? definition).name} or of a descendant`);
    }
    if (!admitted.has(side)) admit(side);
    const link = linkOf(self);
    if (link && isDestroyed(link)) throw destroyed(side.owner.name);
    if (link) side.owner.build.checker?.peered(link, definition);
    return self;
  };
}
