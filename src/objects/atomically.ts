import { natureOf } from '../copying/classify.ts';
import { draftTarget, hiddenTarget } from '../errors/data.ts';
import { asyncAction, destroyed, wrongArgument } from '../errors/usage.ts';
import { isLiveDraft } from '../language/brands.ts';
import { isAsync, isFunction, isGenerator, isObject, isPromise, isThenable } from '../language/values.ts';
import { disown } from '../wrapping/relay.ts';
import { isDestroyed } from './runtime.ts';
import { SavedState } from './saved.ts';
import { linkOf } from './storage.ts';

/** Where the state of `target` starts. An object's `self` reaches the static attributes too. */
function rootsOf(target: unknown): object[] {
  const link = linkOf(target);
  if (!isObject(target) || (link && link.self !== target)) {
    throw wrongArgument('atomically', 'self, peer(other), an ordinary object, or an array of these; never a handle');
  }
  if (!link) {
    if (!natureOf(target).type) throw isLiveDraft(target) ? draftTarget() : hiddenTarget();
    return [target];
  }
  const { owner } = link.stage.side;
  if (isDestroyed(link)) throw destroyed(owner.name);
  return [target, owner.link.self];
}

export type Atomically = <Result>(targets: object | readonly object[], action: () => Result) => Result;

/** Sees the state as it is saved. After a rollback, what it returns is given the objects that could not be put back. */
export type RollbackWatcher = (saved: SavedState) => (stuck: object[]) => void;

export function atomicallyWith(watch?: RollbackWatcher): Atomically {
  return function atomically(targets, action) {
    // The `this` of a class that extends Array is one target, and so is a draft.
    const isList = Array.isArray(targets) && !natureOf(targets).isInstance && !isLiveDraft(targets);
    const roots = (isList ? [...targets] : [targets]).flatMap(rootsOf);
    if (!isFunction(action)) throw wrongArgument('atomically', 'an action function');
    // It is not even started, since what follows its first await would run after the state was put back.
    if (isAsync(action) || isGenerator(action)) throw asyncAction();
    const saved = new SavedState();
    // The array is saved too, as it may itself be what the caller wants put back.
    for (const root of isList ? [...roots, targets] : roots) saved.add(root);
    if (saved.originals.some(isLiveDraft) || saved.passedOver().some(isLiveDraft)) throw draftTarget();
    const afterRollback = watch?.(saved);
    try {
      const result = action();
      if (!isThenable(result)) return result;
      if (isPromise(result)) disown(result);
      throw asyncAction();
    } catch (error) {
      const stuck = saved.putBack();
      afterRollback?.(stuck.map((place) => saved.originals[place] as object));
      throw error;
    }
  };
}

/**
 * Runs the synchronous `action` and gives its result. If it throws, the state of `targets` and of all that they hold
 * is put back in place, and the error goes on. A target is a `self`, a `peer(other)` or an ordinary object.
 */
export const atomically: Atomically = /* @__PURE__ */ atomicallyWith();
