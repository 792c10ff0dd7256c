import type { Invariant } from '../checks/spec.ts';
import { invariantsOfStored, invariantsWhereField } from '../checks/stored-getters.ts';
import type { Declaration } from '../dsl/definition.ts';
import { isProtocol } from '../dsl/protocol.ts';
import type { Start } from './construction.ts';
import type { Retrofitting } from './declare-retrofit.ts';
import type { Terms } from './terms.ts';

/**
 * The terms that a retrofit adds to objects or, with `isStatic`, to their class. Its invariants all start together. The
 * postconditions of `inheritedGetters` count as invariants of each object that has a field in the getter's place.
 */
export function termsFor(
  { definition, lineage, fields }: Retrofitting,
  isStatic: boolean,
  startOf: (invariants: readonly Invariant[]) => Start,
  inheritedGetters: readonly Declaration[] = [],
): Terms {
  const clauses = lineage.flatMap((each) => (isStatic ? each.staticInvariants : each.invariants));
  const invariants = [
    ...clauses.map((clause) => ({ clause })),
    ...(isStatic ? [] : fields.flatMap(invariantsOfStored)),
    ...inheritedGetters.flatMap(invariantsWhereField),
  ];
  const start = startOf(invariants);
  return {
    members: lineage.flatMap(({ members }) => members).filter((member) => !member.static !== isStatic),
    invariants: invariants.map((invariant) => ({ ...invariant, ...start })),
    protocols: isStatic ? [] : isProtocol(definition) ? [definition] : definition.protocols,
    isPermanent: false,
  };
}
