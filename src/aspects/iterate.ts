// With `iterate`, a call that gives a generator ends when that generator does.
import { type Bag, define, isIterator, isPromise } from '../language/values.ts';
import type { StepName } from '../wrapping/relay.ts';

export const isGeneratorObject = (value: unknown): value is Bag =>
  isIterator(value) && /Generator$/.test((value as Bag)[Symbol.toStringTag]);

/** The call's result, or a further generator that takes over from the one that has ended. */
export type Sequel = IteratorResult<Bag, unknown>;

/**
 * A generator that yields what `first` does, and calls `onEnd` or `onError` when `first` ends or throws. `isClosed`
 * tells them that the consumer stopped early, as `break` does.
 */
export function followSteps(
  first: Bag,
  onEnd: (value: unknown, isClosed: boolean) => Sequel,
  onError: (error: unknown, isClosed: boolean) => Sequel,
): object {
  let current = first;
  let isOver = false;

  function step(name: StepName, input: unknown): unknown {
    const source = current;
    const settle = (handler: typeof onEnd, outcome: unknown, asItIs: () => unknown): unknown => {
      // Steps of an async generator can be queued, and so arrive after its end.
      if (source !== current) return step(name, input);
      if (isOver) return asItIs();
      isOver = true;
      const sequel = handler(outcome, name === 'return');
      if (sequel.done) return { value: sequel.value, done: true };
      [current, isOver] = [sequel.value, false];
      return step('next', undefined);
    };
    const stepped = (state: IteratorResult<unknown>): unknown =>
      state.done ? settle(onEnd, state.value, () => state) : state;
    const failed = (error: unknown): unknown =>
      settle(onError, error, () => {
        throw error;
      });
    let state: IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
    try {
      state = source[name](input);
    } catch (error) {
      return failed(error);
    }
    return isPromise(state) ? state.then(stepped, failed) : stepped(state);
  }

  const steps: Bag = Object.create(Object.getPrototypeOf(first));
  for (const name of ['next', 'return', 'throw'] as const) define(steps, name, (input: unknown) => step(name, input));
  return steps;
}
