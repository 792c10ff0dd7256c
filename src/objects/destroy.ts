import { asyncDestructor, wrongArgument } from '../errors/usage.ts';
import { warn } from '../errors/warn.ts';
import { type Bag, isPromise } from '../language/values.ts';
import { entrance, stay } from '../wrapping/frames.ts';
import { drive } from '../wrapping/relay.ts';
import type { AdmittedCall, Draw } from './routine.ts';
import type { Step } from './runtime.ts';
import { isDestroyed, type Link, runtimeClasses } from './runtime.ts';
import { anyAsync, runStep, stepsOfKind } from './steps.ts';
import { linkOf } from './storage.ts';

/** Classes whose static destructor has yet to run: the only things that the library keeps alive. */
const dueAtExit = new Set<Link>();
let isListening = false;

function* runDestructors(link: Link, steps: Step[], calls: (AdmittedCall | undefined)[]): Generator<unknown, void> {
  const { side } = link.stage;
  const errors: unknown[] = [];
  link.stage = side.closing;
  dueAtExit.delete(link);
  side.owner.build.checker?.released(link);
  for (let index = steps.length - 1; index >= 0; index--) {
    try {
      const call = calls[index];
      const outcome = runStep(steps[index] as Step, call, link.self, []);
      const result = yield call && isPromise(outcome) ? outcome.catch((error) => call.fail(error)) : outcome;
      call?.finish(result);
    } catch (error) {
      errors.push(error);
    }
  }
  link.stage = side.destroyed;
  if (errors.length > 1) throw new AggregateError(errors, `${side.owner.name}: ${errors.length} destructors failed`);
  if (errors.length > 0) throw errors[0];
}

const isEnding = (link: Link): boolean => link.stage === link.stage.side.closing || isDestroyed(link);

/** Gives a promise where there is something to wait for. A failed precondition leaves the object as it was. */
export const release = /* @__PURE__ */ entrance((link: Link, entry: object): unknown => {
  const steps = stepsOfKind(link.stage.side, 'dtor');
  const run = (): unknown => {
    if (isEnding(link)) return;
    const draw: Draw = {};
    const calls = steps.map(({ routine }) => routine?.begin(link.self, [], entry, draw));
    return drive(runDestructors(link, steps, calls));
  };
  return stay(anyAsync(steps) ? (async () => run())() : run());
});

/** Runs destructors where no caller could catch their error, and warns of that error instead. */
function warnOfFailure(link: Link, run: () => unknown): unknown {
  const report = (error: unknown): void => warn(`a destructor of ${link.stage.side.owner.name} failed`, error);
  try {
    const result = run();
    return isPromise(result) && result.catch(report);
  } catch (error) {
    return report(error);
  }
}

/** As a count of finished classes, more than any object has. Not Infinity, which would make V8 box the counter. */
export const ALL_CLASSES = 2 ** 30 - 1;

/** After a failed construction, destroys the parts that were built. Their clauses were not meant for half an object. */
export function unwind(link: Link, finishedClasses: number): unknown {
  if (isEnding(link)) return;
  const steps = stepsOfKind(link.stage.side, 'dtor').filter(({ rank }) => rank < finishedClasses);
  return warnOfFailure(link, () => drive(runDestructors(link, steps, [])));
}

/** What plain `using` does. */
export function releaseNow(link: Link, entry: object): void {
  const { side } = link.stage;
  if (!anyAsync(stepsOfKind(side, 'dtor'))) {
    const result = release(link, entry);
    if (!isPromise(result)) return;
    warnOfFailure(link, () => result);
  } else if (isEnding(link)) return;
  throw asyncDestructor(side.owner.name);
}

export function destroyAtExit(link: Link): void {
  dueAtExit.add(link);
  if (isListening) return;
  isListening = true;
  (globalThis as Bag).process?.on?.('exit', () => {
    for (const due of [...dueAtExit].reverse()) warnOfFailure(due, () => release(due, destroy));
  });
}

/**
 * Runs the destructors of an object, or the static ones of a class, descendants' first. Returns a promise if one of
 * them is async. A second time it does nothing.
 */
export function destroy(target: object): undefined | Promise<void> {
  const link = linkOf(target) ?? runtimeClasses.get(target)?.link;
  if (!link) throw wrongArgument('destroy', 'a contract object or class');
  return stay(release(link, destroy)) as undefined | Promise<void>;
}
