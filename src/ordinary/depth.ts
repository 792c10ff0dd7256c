// An ordinary object has no inside, so an outside call is one made while no other call on that object is under way.
import { callMethod } from '../common/frames.ts';
import { type Bag, type Fn, isPromise, isReference } from '../common/functions.ts';
import { follow, relay } from '../common/relay.ts';

interface Activity {
  calls: number;
}

const activities = new WeakMap<object, Activity>();

export const isAtRest = (self: unknown): boolean => isReference(self) && !activities.get(self)?.calls;

function begin(self: object): Activity {
  const activity = { calls: 0 };
  activities.set(self, activity);
  return activity;
}

function counted(activity: Activity, fn: Fn, self: unknown, args: readonly unknown[]): unknown {
  let result: unknown;
  activity.calls++;
  try {
    result = callMethod(fn, self, args);
  } finally {
    if (!isPromise(result)) activity.calls--;
  }
  if (!isPromise(result)) return result;
  return follow(
    result,
    (value) => {
      activity.calls--;
      return value;
    },
    (error) => {
      activity.calls--;
      throw error;
    },
  );
}

/** Calls `fn`, with `self` counted as busy until it ends. A generator is busy during each of its steps. */
export function callBusy(fn: Fn, self: unknown, args: readonly unknown[], generates: boolean): unknown {
  if (!isReference(self)) return callMethod(fn, self, args);
  const activity = activities.get(self) ?? begin(self);
  const result = counted(activity, fn, self, args);
  return generates ? relay(result as Bag, (step) => counted(activity, step, undefined, [])) : result;
}
