// When conditions and bodies are looked at for traps: not before they are needed, and not with warnings off.
import type { Clause, Declaration } from '../dsl/definition.ts';
import type { Side } from '../objects/runtime.ts';
import type { ClausePlace } from '../reports/traps.ts';
import { warnOfBody } from '../reports/traps.ts';
import { labelOfSpec, type RoutineSpec } from './spec.ts';
import { clock, settingsFor } from './switches.ts';

export const placeOf = (spec: RoutineSpec, { statement }: Clause): ClausePlace => ({
  at: statement === 'invar' ? spec.className : labelOfSpec(spec),
  takesSelf: spec.model.takesSelf,
  hasHandle: spec.model.takesSelf && !spec.method,
});

const seenBodies = new WeakSet<Declaration>();

/** Those of the class and of its ancestors, static or not. */
export function lookAtBodies(side: Side): void {
  const last = side.memo('bodies', () => ({ epoch: -1 }));
  if (last.epoch === clock.epoch) return;
  last.epoch = clock.epoch;
  const { flat } = side.owner;
  for (const { definition } of flat.lineage) {
    if (!settingsFor(flat.definition, definition).warnings) continue;
    for (const declaration of definition.members) {
      if (!seenBodies.has(declaration)) warnOfBody(declaration, flat.members);
      seenBodies.add(declaration);
    }
  }
}
