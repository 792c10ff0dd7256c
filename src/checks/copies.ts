// `atomically` and `clone` as the checked build has them. They do the same as in production, and say what they missed.
import { natureOf } from '../copying/classify.ts';
import { copyProperties } from '../copying/shallow.ts';
import { sameProperties } from '../copying/unchanged.ts';
import type { Bag } from '../language/values.ts';
import { type Atomically, atomicallyWith, type RollbackWatcher } from '../objects/atomically.ts';
import { type Clone, type CloneWatcher, cloneWith } from '../objects/clone.ts';
import { isDestroyed } from '../objects/runtime.ts';
import { linkOf } from '../objects/storage.ts';
import { classNameOf, warnOfBoundFields, warnOfHiddenPart, warnOfHiddenState } from '../reports/hidden-state.ts';
import { warnOnce } from '../reports/warnings.ts';

const NOT_PUT_BACK = 'a change to that object is not put back';
const SHARED = 'the clone shares that object with the original';

/** A test of whether the visible properties of `part` have changed since now. */
function watchProperties(part: Bag): () => boolean {
  try {
    const before = copyProperties(part, {});
    return () => !sameProperties(part, before);
  } catch {
    return () => false; // A revoked Proxy answers no question.
  }
}

/** `ask()`, or nothing where it meets a Proxy that has been revoked. */
function unlessRevoked<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

const watchRollback: RollbackWatcher = (saved) => {
  warnOfHiddenState(saved, 'atomically()', NOT_PUT_BACK);
  // A class that never writes to its objects may still have public fields, which others write to.
  const watched = saved
    .passedOver()
    .filter((part) => !linkOf(part))
    .map((part) => ({ part, hasChanged: watchProperties(part) }));
  return (stuck) => {
    for (const { part, hasChanged } of watched) {
      if (unlessRevoked(hasChanged)) warnOfHiddenPart(saved, part, 'atomically()', NOT_PUT_BACK);
    }
    for (const part of stuck) {
      // That a destroyed object stays so is what the action asked for.
      const name = linkOf(part) ? undefined : unlessRevoked(() => classNameOf(part));
      if (name === undefined) continue;
      warnOnce(
        watchRollback,
        `atomically(): a changed ${name} could not be put back, as the action froze or sealed it, gave it a property ` +
          'that is not configurable, or detached its buffer. Do that after the last step that can fail.',
      );
    }
  };
};

const watchClone: CloneWatcher = (copier) => {
  warnOfHiddenState(copier, 'clone()', SHARED);
  warnOfBoundFields(copier);
  for (const part of copier.passedOver()) {
    // A contract object to which a subclass adds #private fields is shared whole, with all of its attributes.
    const link = linkOf(part);
    if (link?.handle !== part || isDestroyed(link) || natureOf(part).type) continue;
    if (link.stage.side.attributes.length > 0) warnOfHiddenPart(copier, part, 'clone()', SHARED);
  }
};

/**
 * Runs the synchronous `action` and gives its result. If it throws, the state of `targets` and of all that they hold
 * is put back in place, and the error goes on. A target is a `self`, a `peer(other)` or an ordinary object.
 */
export const atomically: Atomically = /* @__PURE__ */ atomicallyWith(watchRollback);

/** A deep copy of a contract object. Its `clon` bodies run on the copy, ancestors' first. */
export const clone: Clone = /* @__PURE__ */ cloneWith(watchClone);
