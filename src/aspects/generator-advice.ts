// Advice in the form of a generator, which yields arguments to proceed and is resumed with the outcome.

import { wrongArgument } from '../errors/usage.ts';
import { type Bag, type Fn, isPromise } from '../language/values.ts';
import { callMethod } from '../wrapping/frames.ts';
import { drive, isLazy, withExtrasOf } from '../wrapping/relay.ts';
import { AdvisedCall } from './advised.ts';
import { followSteps, isGeneratorObject, type Sequel } from './iterate.ts';

/**
 * Yields the result of each call of the advised function. It is resumed with that result or, for a promise, with its
 * outcome.
 */
type Attempts = Generator<unknown, unknown>;

function* attemptsOf(steps: Generator, call: AdvisedCall): Attempts {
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
      last = yield AdvisedCall.proceedWith(call, args);
      resume = [steps.next, last];
    } catch (error) {
      resume = [steps.throw, error];
    }
    state = callMethod(resume[0], steps, [resume[1]]) as IteratorResult<unknown>;
  }
  return state.value === undefined ? last : state.value;
}

/** Runs `attempts` until it yields a result that must be waited for (`endsLater`), or until it ends. */
function advance(
  attempts: Attempts,
  from: IteratorResult<unknown>,
  endsLater: (result: unknown) => boolean,
): IteratorResult<unknown> {
  let state = from;
  while (!state.done && !endsLater(state.value)) state = attempts.next(state.value);
  return state;
}

function iterated(steps: Generator, attempts: Attempts, generator: Bag): object {
  const sequelOf = (state: IteratorResult<unknown>, isClosed: boolean): Sequel => {
    // The consumer has left its loop, so calling the function again would make items that nobody takes.
    if (isClosed && !state.done) return { done: true, value: steps.return(undefined).value };
    return advance(attempts, state, isGeneratorObject) as Sequel;
  };
  return followSteps(
    generator,
    (value, isClosed) => sequelOf(attempts.next(value), isClosed),
    (error, isClosed) => sequelOf(attempts.throw(error), isClosed),
  );
}

export function runGeneratorAdvice(steps: Generator, call: AdvisedCall): unknown {
  const { iterates } = AdvisedCall.pointOf(call);
  const attempts = attemptsOf(steps, call);
  const endsLater = (result: unknown): boolean => isPromise(result) || (iterates && isGeneratorObject(result));
  const { done, value } = advance(attempts, attempts.next(), endsLater);
  if (done) return value;
  if (!isPromise(value)) return iterated(steps, attempts, value as Bag);
  const goOn = (outcome: Promise<unknown>) => drive(attempts, { value: outcome }) as Promise<unknown>;
  return isLazy(value) ? AdvisedCall.whenAwaited(call, value, goOn) : withExtrasOf(value, goOn(value));
}
