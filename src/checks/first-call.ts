// The traps that are looked for only in the first call under a plan.
import type { Scope } from '../old/reads.ts';
import { watchFirstCall } from '../reports/traps.ts';
import type { Plan } from './plan.ts';
import type { RoutineSpec } from './spec.ts';
import { placeOf } from './traps.ts';

export function lookAtFirstCall(spec: RoutineSpec, plan: Plan, scope: Scope): void {
  if (plan.hasBeenCalled) return;
  plan.hasBeenCalled = true;
  for (const { clause, form, settings, invariant } of [...plan.before, ...plan.alternatives.flat(), ...plan.after]) {
    const isUsersOwn = (form === 'condition' || form === 'capture') && !invariant?.scope && !invariant?.test;
    if (isUsersOwn && settings.warnings) watchFirstCall(clause, placeOf(spec, clause))?.(scope);
  }
}
