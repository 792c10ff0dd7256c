import { Copier } from '../copying/copier.ts';
import { cannotClone, destroyed, wrongArgument } from '../errors/usage.ts';
import type { HandleOf } from '../types/shape.ts';
import type { Draw } from './routine.ts';
import { isDestroyed } from './runtime.ts';
import { complete, runSteps, stepsOfKind } from './steps.ts';
import { linkOf } from './storage.ts';
import { Twins } from './twins.ts';

export type Clone = <T extends object>(object: T) => HandleOf<T>;

/** Sees the copier, once it has walked the original. */
export type CloneWatcher = (copier: Copier) => void;

/** A deep copy in which contract objects are clones: their `clon` bodies have run, and their invariants hold. */
export function copyDeep<T>(root: T, entry: object = copyDeep, watch?: CloneWatcher): T {
  const twins = new Twins();
  const copier = new Copier((value) => twins.kindOf(value));
  copier.add(root);
  // An object that was met only as a `self` has a handle too, which may have fields, or be a member of a Set.
  for (const { handle } of twins.links.keys()) copier.add(handle);
  const copy = copier.copy(root);
  if (copy !== root) watch?.(copier);
  const partsFirst = [...twins.links.values()].reverse();
  const draw: Draw = {};
  for (const twin of partsFirst) {
    const { side } = twin.stage;
    side.owner.build.checker?.allocated(twin);
    runSteps(twin, stepsOfKind(side, 'clon'), [], entry, draw);
  }
  for (const twin of partsFirst) complete(twin, 'clon', entry, draw);
  return copy;
}

export function cloneWith(watch?: CloneWatcher): Clone {
  return function clone<T extends object>(object: T): HandleOf<T> {
    const link = linkOf(object);
    if (!link || link.stage.side.isStatic) throw wrongArgument('clone', 'a contract object');
    if (isDestroyed(link)) throw destroyed(link.stage.side.owner.name);
    const copy = copyDeep(link.handle, clone, watch);
    if (copy === link.handle) throw cannotClone(copy.constructor.name);
    return copy as HandleOf<T>;
  };
}

/** A deep copy of a contract object. Its `clon` bodies run on the copy, ancestors' first. */
export const clone: Clone = /* @__PURE__ */ cloneWith();
