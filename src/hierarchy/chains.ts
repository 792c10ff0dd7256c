// The order in which constructors, destructors and `clon` bodies run, and the arguments that each one gets.

import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { wrongArgument } from '../errors/usage.ts';
import { type Fn, labelOf } from '../language/values.ts';
import type { FlatClass } from './flatten.ts';

/** The declarations of one kind, ancestors' first. */
export const chained = (flat: FlatClass, kind: MemberKind, isStatic = false): Declaration[] =>
  [...flat.lineage].flatMap(({ definition }) =>
    definition.members.filter((member) => member.kind === kind && !member.static !== isStatic),
  );

/** The constructor that `flat` and each of its ancestors runs: its own one called `name`, or else its unnamed one. */
export function constructorsOf(flat: FlatClass, name: PropertyKey | undefined): Map<FlatClass, Declaration> {
  const found = new Map<FlatClass, Declaration>();
  for (const ancestor of flat.lineage) {
    const own = ancestor.definition.members.filter((member) => member.kind === 'ctor' && !member.static);
    const chosen = own.find((member) => member.name === name) ?? own.find((member) => member.name === undefined);
    if (chosen) found.set(ancestor, chosen);
  }
  return found;
}

/** The arguments of each of `constructors`, in their order, for a call of the constructor `name` with `args`. */
export function argumentsFor(
  flat: FlatClass,
  constructors: Map<FlatClass, Declaration>,
  name: PropertyKey | undefined,
  args: unknown[],
): unknown[][] {
  const given = new Map<FlatClass, unknown[]>();
  const forwards = new Map<FlatClass, () => unknown[]>();
  const visit = (at: FlatClass, inherited: unknown[], wasForwarded: boolean): void => {
    if (given.has(at)) return;
    const forward = forwards.get(at);
    const passed = forward ? forward() : inherited;
    const isForwarded = wasForwarded || !!forward;
    const own = constructors.get(at);
    const ownArgs = isForwarded || own?.name === name ? passed : [];
    given.set(at, ownArgs);
    // Note the `forward` of every parent before visiting any, since a later parent may be an ancestor of an earlier
    // one.
    at.parents.forEach((parent, index) => {
      const make = own?.forwards?.get(at.definition.parents[index]);
      if (make) forwards.set(parent, () => forwarded(make, ownArgs, at));
    });
    for (const parent of at.parents) visit(parent, passed, isForwarded);
  };
  visit(flat, args, false);
  return [...constructors.keys()].map((ancestor) => given.get(ancestor) as unknown[]);
}

function forwarded(make: Fn, args: unknown[], from: FlatClass): unknown[] {
  const made = make(...args);
  if (Array.isArray(made)) return made;
  throw wrongArgument(labelOf(from.definition.name, 'forward'), 'a function that returns an array');
}
