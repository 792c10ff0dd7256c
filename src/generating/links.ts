// Each generated class has #private links of its own, which shared code finds through the prototype.
import { LONGEST_CHAIN } from '../language/look-up.ts';
import { isObject } from '../language/values.ts';
import type { Storage } from '../objects/runtime.ts';
import { ownLinks } from '../objects/storage.ts';

type Find = Storage['find'];

const ofInsides = new WeakMap<object, Find>();
const ofHandles = new WeakMap<object, Find>();

const finderIn =
  (finders: WeakMap<object, Find>, longest: number): Find =>
  (value) => {
    if (!isObject(value)) return undefined;
    try {
      let prototype = Object.getPrototypeOf(value);
      for (let depth = 1; prototype !== null && prototype !== Object.prototype; depth++) {
        const find = finders.get(prototype);
        if (find || depth === longest) return find?.(value);
        prototype = Object.getPrototypeOf(prototype);
      }
    } catch {
      // A revoked Proxy throws when it is asked for its prototype.
    }
    return undefined;
  };

export function registerInsides(prototype: object, find: Find): void {
  ofInsides.set(prototype, find);
  ownLinks.ofInside ??= finderIn(ofInsides, 1);
}

export function registerHandles(prototype: object, find: Find): void {
  ofHandles.set(prototype, find);
  ownLinks.ofHandle ??= finderIn(ofHandles, LONGEST_CHAIN);
}
