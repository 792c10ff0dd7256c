// What a clause `only(...)` takes before the body.
import type { Clause, Declaration } from '../dsl/definition.ts';
import { type FindChange, type FrameSpec, watchFrame } from '../frame/watch.ts';
import { warnOfUnwatched } from '../reports/unsure.ts';
import { labelOfSpec, type RoutineSpec } from './spec.ts';
import { settingsFor } from './switches.ts';

export function frameTaker(
  spec: RoutineSpec,
  clause: Clause,
  member: Declaration,
  names: readonly PropertyKey[],
): (self: object) => FindChange {
  const at = labelOfSpec(spec);
  const attributes = spec.model.attributesOf(member);
  const frame: FrameSpec = { names, attributes, at, origin: clause.origin, onHiddenState: undefined };
  if (settingsFor(spec.subject, clause.owner).warnings) {
    frame.onHiddenState = (path, hidden) => {
      frame.onHiddenState = undefined;
      warnOfUnwatched(clause, at, { path, hidden, isAttribute: !!attributes });
    };
  }
  return (self) => watchFrame(self, frame);
}
