// What is running now: a body, whose calls are checked, or a condition, whose calls are not.
import { AFTER_CALL, type Answerer, current } from '../dsl/queries.ts';
import { outsideCondition } from '../errors/usage.ts';
import type { CallScope } from './spec.ts';

/** The phases of a call. In all but the first, whatever is called is unchecked. */
export const IN_BODY = 0;
export const BEFORE_BODY = 1;
/** Invariants where no call has just returned: on entry, after a throw, between the steps of a generator. */
export const AT_REST = 2;
export const RETURNED = 3;

export const runningCall = (): (Answerer & CallScope & { phase: number }) | undefined => current.call as never;

export function isConditionRunning(): boolean {
  const call = runningCall();
  return call !== undefined && call.phase !== IN_BODY;
}

const refuse = (query: string, where: string) => (): never => {
  throw outsideCondition(query, where);
};

/** A condition that belongs to no call. */
export const QUIET = {
  phase: BEFORE_BODY,
  old: /* @__PURE__ */ refuse('old', AFTER_CALL),
  value: /* @__PURE__ */ refuse('value', AFTER_CALL),
  callstate: /* @__PURE__ */ refuse('callstate', 'a condition'),
};

export function runAs<T>(call: typeof current.call, action: () => T): T {
  const outer = current.call;
  current.call = call;
  try {
    return action();
  } finally {
    current.call = outer;
  }
}

export const unchecked = <T>(action: () => T): T => runAs(QUIET, action);
