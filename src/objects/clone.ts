import { Copier } from '../copying/copier.ts';
import { cannotClone, destroyed, wrongArgument } from '../errors/usage.ts';
import type { HandleOf } from '../types/shape.ts';
import type { Draw } from './routine.ts';
import { isDestroyed } from './runtime.ts';
import { complete, runSteps, stepsOfKind } from './steps.ts';
import { linkOf } from './storage.ts';
import { Twins } from './twins.ts';

/** A deep copy in which contract objects are clones: their `clon` bodies have run, and their invariants hold. */
export function copyDeep<T>(root: T, entry: object = copyDeep): T {
  const twins = new Twins();
  const copy = new Copier((value) => twins.kindOf(value)).copy(root);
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

/** A deep copy of a contract object. Its `clon` bodies run on the copy, ancestors' first. */
export function clone<T extends object>(object: T): HandleOf<T> {
  const link = linkOf(object);
  if (!link || link.stage.side.isStatic) throw wrongArgument('clone', 'a contract object');
  if (isDestroyed(link)) throw destroyed(link.stage.side.owner.name);
  const copy = copyDeep(link.handle, clone);
  if (copy === link.handle) throw cannotClone(copy.constructor.name);
  return copy as HandleOf<T>;
}
