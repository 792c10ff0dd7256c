// An ordinary object has no inside, so while one of its promises is pending, any call may be that method's own.
import type { Fn } from '../language/values.ts';
import { warnOfSuspect } from '../reports/warnings.ts';
import type { Plan } from './plan.ts';
import { unchecked } from './running.ts';
import { labelOfSpec, type RoutineSpec } from './spec.ts';

interface Pending {
  calls: number;
  /** The member that found the invariants true meanwhile, and left them false. */
  suspect: string | undefined;
  /** Another call has settled meanwhile, with its invariants put off. */
  isShared?: true;
}

const byObject = new WeakMap<object, Pending>();

/** How many calls are pending in all; while there are none, no object need be looked up. */
export const pending = { calls: 0 };

export const isPending = (self: unknown): boolean => pending.calls > 0 && !!byObject.get(self as object)?.calls;

export const suspectIn = (self: unknown): string | undefined => byObject.get(self as object)?.suspect;

export const sharesBlame = (self: unknown): boolean => !!byObject.get(self as object)?.isShared;

/** Counts a call as pending. The result counts it as settled, and then runs its checks. */
export function startWaiting(self: object): (check: () => void) => void {
  const state = byObject.get(self) ?? { calls: 0, suspect: undefined };
  byObject.set(self, state);
  state.calls++;
  pending.calls++;
  return (check) => {
    state.calls--;
    pending.calls--;
    try {
      check();
    } finally {
      if (state.calls === 0) byObject.delete(self);
      else state.isShared = true;
    }
  };
}

function holds({ atRest }: Plan, self: unknown): boolean {
  try {
    return unchecked(() => atRest.every(({ test }) => (test as Fn)(self)));
  } catch {
    return false;
  }
}

/** Called as a call starts on an object that has pending ones. The result is called as its body ends. */
export function watchWhilePending(spec: RoutineSpec, plan: Plan, self: unknown): (() => void) | undefined {
  const state = byObject.get(self as object) as Pending;
  const hasStarted = plan.atRest.every(({ invariant }) => invariant?.hasStarted?.(self) ?? true);
  if (plan.atRest.length === 0 || !hasStarted || !holds(plan, self)) return undefined;
  state.suspect = undefined;
  return () => {
    if (holds(plan, self)) return;
    state.suspect = spec.member;
    // Not queueMicrotask, which fake timers replace.
    Promise.resolve().then(() => {
      if (holds(plan, self)) state.suspect = undefined;
      else if (plan.atRest.some(({ settings }) => settings.warnings)) warnOfSuspect(spec.subject, labelOfSpec(spec));
    });
  };
}
