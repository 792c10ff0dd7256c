import { UsageError } from '../errors/classes.ts';
import { asyncCondition } from '../errors/usage.ts';
import { type Fn, isFunction, isThenable } from '../language/values.ts';
import { assertionFailure, raiseWith } from '../reports/violation.ts';
import { disown } from '../wrapping/relay.ts';
import { capture, locationOf } from '../wrapping/stack.ts';
import { isConditionRunning, unchecked } from './running.ts';
import { clock, type Settings, settingsFor } from './switches.ts';

let settings: Settings;
let settledAt = -1;

/** Checks something inside a body. A function is called only if the check is made. Obeys the settings of `'*'`. */
export function assert(condition: unknown, message?: string): asserts condition {
  if (settledAt !== clock.epoch) {
    settings = settingsFor();
    settledAt = clock.epoch;
  }
  if (condition === true || !settings.optional || isConditionRunning()) return;
  if (settings.sample < 1 && Math.random() >= settings.sample) return;
  let verdict = condition;
  let thrown: { cause: unknown } | undefined;
  try {
    if (isFunction(condition)) verdict = unchecked(condition as Fn);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    thrown = { cause: error };
  }
  if (isThenable(verdict)) {
    disown(verdict);
    throw asyncCondition('assert()', locationOf(capture(assert, 1)));
  }
  if (verdict && !thrown) return;
  const violation = assertionFailure(condition, message, assert, thrown);
  unchecked(() => raiseWith(violation, settings.action));
}
