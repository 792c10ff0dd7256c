// While a promise of an ordinary object is pending, a call on it may come from that method's own body, with the object
// rightly between two steps. So its invariants wait for the last pending call, and until then can only be warned of.
import { warnOfSuspect, warnOnce } from '../reports/warnings.ts';
import type { Plan } from './plan.ts';
import { isBusy } from './running.ts';
import { labelOfSpec, type RoutineSpec } from './spec.ts';

interface Pending {
  calls: number;
  /** The member that found the invariants true meanwhile, and left them false. */
  suspect: string | undefined;
  /** Another call has settled meanwhile, with its invariants put off. */
  isShared?: true;
  /** The latest outside call did not find the invariants true. */
  wasBrokenAtEntry?: boolean;
  /** The async call that first left them false, for as long as no call has found them true again. */
  doubted?: RoutineSpec | undefined;
  /** Under sampling or a budget: how many calls in a row have found them false, with no call to suspect. */
  unexplained?: number;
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

/** A call, as this file sees it. */
interface WatchedCall {
  readonly spec: RoutineSpec;
  readonly plan: Plan;
  readonly self: unknown;
  readonly skipsClauses: boolean;
  invariantsHold(): boolean;
}

const haveStarted = ({ atRest }: Plan, self: unknown): boolean =>
  atRest.length > 0 && atRest.every(({ invariant }) => invariant?.hasStarted?.(self) ?? true);

const wantsWarnings = ({ atRest }: Plan): boolean => atRest.some(({ settings }) => settings.warnings);

/** So many that a pending method is unlikely to be merely between two steps. */
const MOST_UNEXPLAINED = 20;

/** Sampling or a budget may have skipped the call that broke a busy object, and then no call is seen to do so. */
function noteBrokenAtEntry({ spec, plan }: WatchedCall, state: Pending): void {
  const mayHaveSkipped = plan.atRest.some(({ account, settings }) => account?.cost.isCostly || settings.sample < 1);
  if (!mayHaveSkipped || state.suspect || state.doubted || !wantsWarnings(plan)) return;
  state.unexplained = (state.unexplained ?? 0) + 1;
  if (state.unexplained < MOST_UNEXPLAINED) return;
  warnOnce(
    spec.subject,
    `${spec.className}: the invariants of an object have been false at the last ${MOST_UNEXPLAINED} looks, so a call that ` +
      'sampling or the budget skipped may have broken them. They are not checked while another call on the object is pending.',
  );
}

/** Called as a call starts on an object that has pending ones. The result is called as its body ends. */
export function watchWhilePending(call: WatchedCall): (() => void) | undefined {
  const { spec, plan, self } = call;
  const state = byObject.get(self as object) as Pending;
  const isWatched = haveStarted(plan, self);
  state.wasBrokenAtEntry = !isWatched || !call.invariantsHold();
  if (isWatched && state.wasBrokenAtEntry) noteBrokenAtEntry(call, state);
  if (state.wasBrokenAtEntry) return undefined;
  // A call that sampling or a budget has spared cannot clear an earlier call of suspicion.
  if (!call.skipsClauses && plan.atRest.some(({ settings }) => settings.sample >= plan.below)) {
    state.suspect = undefined;
    state.doubted = undefined;
    state.unexplained = 0;
  }
  return () => {
    if (call.invariantsHold()) return;
    state.suspect = spec.member;
    // Not queueMicrotask, which fake timers replace.
    Promise.resolve().then(() => {
      if (call.invariantsHold()) state.suspect = undefined;
      else if (wantsWarnings(plan)) warnOfSuspect(spec.subject, labelOfSpec(spec));
    });
  };
}

// Taken now, as fake timers replace it later: a test must not find a timer of ours among its own.
const { setTimeout: afterTimerTurn } = globalThis;

export const timerTurn = (): Promise<void> => new Promise((resolve) => afterTimerTurn(resolve));

/** Called as a body returns its promise. The result is called once that has settled, and no longer counts as pending. */
export function watchUntilSettled(call: WatchedCall): (() => void) | undefined {
  const { spec, plan, self } = call;
  // If nothing was pending, the invariants were checked at entry. A call from the object's own body has not tested them.
  const foundThemTrue = !isBusy(self) && !byObject.get(self as object)?.wasBrokenAtEntry && haveStarted(plan, self);
  if (!foundThemTrue || !wantsWarnings(plan)) return undefined;
  return () => {
    const state = byObject.get(self as object);
    if (!state?.calls || state.doubted || call.invariantsHold()) return;
    state.doubted = spec;
    afterTimerTurn(() => {
      if (state.doubted !== spec) return;
      state.doubted = undefined;
      // Once no call is pending, the invariants have been checked in earnest.
      if (state.calls === 0 || call.invariantsHold()) return;
      warnOnce(
        spec.subject,
        `${labelOfSpec(spec)} may have broken the invariants: it found them true and settled with them false, and they ` +
          'are false still. They are not checked while another call on the object is pending, and must hold at each await.',
      );
    });
  };
}
