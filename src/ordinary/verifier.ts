import { Routine } from '../checks/routine.ts';
import type { Invariant, RoutineSpec } from '../checks/spec.ts';
import type { Bag, Fn } from '../language/values.ts';
import { ordinaryModel } from '../old/model.ts';

/** What all the routines for the objects of one class have alike. */
export type SpecOfClass = Pick<RoutineSpec, 'subject' | 'className' | 'model'>;

export const specOfClass = (Class: Fn, prototype: Bag): SpecOfClass => ({
  subject: Class,
  className: Class.name || 'Anonymous',
  model: ordinaryModel(prototype),
});

/** Checks `invariants` of an object that has just been completed, even where a call on it is under way. */
export function verifierFor(spec: SpecOfClass, member: string, invariants: readonly Invariant[]): Routine {
  const dueNow = invariants.map((invariant) => ({ ...invariant, waitsForRest: false, startsNow: undefined }));
  const body = (): void => {};
  return new Routine({ ...spec, member, declarations: [], invariants: () => dueNow, body, method: body });
}
