// The end of a call whose body has returned a promise or a generator.
import { type Bag, isPromise } from '../common/functions.ts';
import { follow, relay, type StepName } from '../common/relay.ts';
import type { Call } from './call.ts';
import { IN_BODY, isConditionRunning } from './running.ts';

/** Once `promise` settles, makes `call` the current one again, and calls `onValue` or checks the invariants. */
export function afterSettling(
  call: Call,
  promise: Promise<unknown>,
  onValue: (this: Call, value: unknown) => void,
): Promise<unknown> {
  const latePeers = call.spec.watchPeers?.(call);
  const resume = (action: () => void): void => {
    for (const [key, peer] of latePeers?.() ?? []) call.peers = (call.peers ?? new Map()).set(key, peer);
    call.within(action);
  };
  call.outer = undefined;
  return follow(
    promise,
    (value) => {
      resume(() => onValue.call(call, value));
      return value;
    },
    (error) => resume(() => call.afterThrow(error)),
  );
}

/** Checks invariants around each step, and postconditions if the generator runs to its end. */
export function stepThrough(call: Call, generator: Bag): object {
  let isOver = false;
  let isAbandoned = false;
  const afterStep = (step: unknown): void => {
    if (isOver) return;
    const { done, value } = step as Bag;
    isOver = done;
    if (done && !isAbandoned) call.afterReturn(value);
    else call.checkAtRest('step');
  };
  const end = (error: unknown): never => {
    isOver = true;
    throw error;
  };
  const runStep = (step: () => unknown, name: StepName): unknown => {
    // Closing a generator must not be refused: its `finally` blocks may release something.
    if (name === 'return') isAbandoned = true;
    else call.checkAtRest('entry');
    let result: unknown;
    try {
      call.phase = IN_BODY;
      result = step();
    } catch (error) {
      isOver = true;
      call.afterThrow(error);
    }
    if (isPromise(result)) return afterSettling(call, result.catch(end), afterStep);
    afterStep(result);
    return result;
  };
  call.outer = undefined;
  return relay(generator, (step, name, entry) => {
    if (isOver || isConditionRunning()) return step();
    call.entry = entry;
    try {
      return call.within(() => runStep(step, name));
    } catch (error) {
      if (Symbol.asyncIterator in generator) return Promise.reject(error);
      throw error;
    }
  });
}
