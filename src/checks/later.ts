// The end of a call whose body has returned a promise or a generator.
import { type Bag, isPromise, isReference } from '../language/values.ts';
import { follow, isLazy, relay, type StepName } from '../wrapping/relay.ts';
import type { CheckedCall } from './call.ts';
import { watchLatePeers } from './peers.ts';
import { startWaiting, watchUntilSettled } from './pending.ts';
import { isConditionRunning } from './running.ts';

/** Once `promise` settles, gives its outcome to one of the handlers. */
function afterSettling(
  call: CheckedCall,
  promise: Promise<unknown>,
  isPending: boolean,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => never,
): Promise<unknown> {
  const claimLatePeers = call.plan.answersForPeers ? watchLatePeers(call) : undefined;
  const stopWaiting = isPending && isReference(call.self) ? startWaiting(call.self) : undefined;
  const resume = (action: () => void): void => {
    claimLatePeers?.();
    if (stopWaiting) stopWaiting(action);
    else action();
  };
  return follow(
    promise,
    (value) => {
      resume(() => onValue(value));
      return value;
    },
    (error) => resume(() => onError(error)),
  );
}

/** The promise that the caller gets. It is the body's own if nothing is left to check once that settles. */
export function awaitEnd(call: CheckedCall, promise: Promise<unknown>): Promise<unknown> {
  const { after, atRest, errorLists, occupies, answersForPeers } = call.plan;
  const isPending = occupies === 'self' && !call.spec.isGetter && !isLazy(promise);
  let remaining = after.length + errorLists.length;
  // An ordinary object that this call does not keep waiting is at rest now.
  if (occupies === 'self' && !isPending) {
    call.checkAtRest('return');
    remaining -= atRest.length;
  }
  if (remaining === 0 && !isPending && !answersForPeers) return promise;
  const settles = isPending ? watchUntilSettled(call) : undefined;
  return afterSettling(
    call,
    promise,
    isPending,
    (value) => {
      settles?.();
      call.finish(value);
    },
    (error) => {
      settles?.();
      return call.fail(error);
    },
  );
}

/** Checks invariants around each step, and postconditions if the generator runs to its end. */
export function stepThrough(call: CheckedCall, generator: Bag): object {
  let isOver = false;
  let isAbandoned = false;
  const afterStep = (step: unknown): void => {
    if (isOver) return;
    const { done, value } = step as IteratorResult<unknown>;
    isOver = !!done;
    if (done && !isAbandoned) call.finish(value);
    else call.checkAtRest('step');
  };
  const runStep = (step: () => unknown, name: StepName, input: unknown): unknown => {
    const fail = (error: unknown): never => {
      isOver = true;
      return call.fail(error, name !== 'throw' || error !== input);
    };
    // Closing a generator must not be refused: its `finally` blocks may release something.
    if (name === 'return') isAbandoned = true;
    else call.checkAtRest('entry');
    let result: unknown;
    try {
      result = call.asBody(step);
    } catch (error) {
      fail(error);
    }
    if (isPromise(result)) return afterSettling(call, result, call.plan.occupies === 'self', afterStep, fail);
    afterStep(result);
    return result;
  };
  return relay(generator, (step, name, entry, input) => {
    if (isOver || isConditionRunning()) return step();
    call.entry = entry;
    try {
      return runStep(step, name, input);
    } catch (error) {
      if (Symbol.asyncIterator in generator) return Promise.reject(error);
      throw error;
    }
  });
}
