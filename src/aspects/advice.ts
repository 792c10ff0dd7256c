// Whatever form advice is given in, it runs as a flat list of objects with hooks.
import { callMethod } from '../common/frames.ts';
import { type Bag, type Fn, isFunction, isObject, isPromise } from '../common/functions.ts';
import { drive, isLazy, whenAwaited, withExtrasOf } from '../common/relay.ts';
import { wrongArgument } from '../errors/usage.ts';
import type { ObjectAdvice } from '../types/aspect.ts';
import { AdvisedCall } from './advised.ts';

const HOOKS = ['before', 'around', 'after', 'error', 'finally'];

function* attemptsOf(
  steps: Generator,
  call: AdvisedCall,
  proceed: (args: unknown[]) => unknown,
): Generator<unknown, unknown> {
  let last: unknown;
  let state = callMethod(steps.next, steps, []) as IteratorResult<unknown>;
  while (!state.done) {
    const args = state.value ?? call.args;
    if (!Array.isArray(args)) {
      steps.return(undefined);
      throw wrongArgument('yield', 'an array of arguments, or nothing');
    }
    let resume: [Fn, unknown];
    try {
      last = yield proceed(args);
      resume = [steps.next, last];
    } catch (error) {
      resume = [steps.throw, error];
    }
    state = callMethod(resume[0], steps, [resume[1]]) as IteratorResult<unknown>;
  }
  return state.value === undefined ? last : state.value;
}

/** With a lazy promise, the advice goes on only once the caller waits for it. */
function runGenerator(steps: Generator, call: AdvisedCall): unknown {
  let lazy: { promise: unknown; outcome: Promise<unknown> } | undefined;
  const attempts = attemptsOf(steps, call, (args) => {
    const result = AdvisedCall.proceedWith(call, args);
    // The hooked promise now waits for this advice, which must not wait for it in turn.
    return lazy && result === lazy.promise ? lazy.outcome : result;
  });
  let state = attempts.next();
  while (!state.done && !isPromise(state.value)) state = attempts.next(state.value);
  const promise = state.value as Promise<unknown>;
  if (state.done) return promise;
  if (!isLazy(promise)) return withExtrasOf(promise, drive(attempts, state) as Promise<unknown>);
  return whenAwaited(promise, (outcome) => {
    lazy = { promise, outcome: Promise.resolve(outcome) };
    return drive(attempts, { value: lazy.outcome }) as Promise<unknown>;
  });
}

const isGeneratorFunction = (value: unknown): value is Fn =>
  isFunction(value) && (value as Bag)[Symbol.toStringTag] === 'GeneratorFunction';

function hasHooks(advice: unknown): advice is ObjectAdvice {
  return (
    isObject(advice) &&
    HOOKS.some((hook) => advice[hook]) &&
    HOOKS.every((hook) => advice[hook] === undefined || isFunction(advice[hook]))
  );
}

export function listOf(fn: string, advice: unknown): ObjectAdvice[] {
  if (Array.isArray(advice)) return advice.flatMap((each) => listOf(fn, each));
  if (isGeneratorFunction(advice)) return [{ around: (call) => runGenerator(advice(call), call as AdvisedCall) }];
  if (hasHooks(advice)) return [advice];
  throw wrongArgument(
    fn,
    `advice: an object with any of ${HOOKS.join(', ')}, a synchronous generator function, or an array`,
  );
}
