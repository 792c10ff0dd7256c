// What must be taken before a call, so that one condition can read it from `old` afterwards.
import { indexOfRoot, type OldExpression, SELF } from '../../reading/facts.ts';
import type { Reading } from '../../reading/reading.ts';

/** A value, and those of its properties that are read. */
export class Need {
  /** The value itself is used, so it must be copied. */
  whole = false;
  readonly parts = new Map<PropertyKey, Need>();

  part(key: PropertyKey): Need {
    const part = this.parts.get(key) ?? new Need();
    this.parts.set(key, part);
    return part;
  }
}

export interface Setting {
  readonly takesSelf: boolean;
  /** What `snapshot()` lists. */
  readonly listed: readonly PropertyKey[] | undefined;
  hasMember(key: PropertyKey): boolean;
  hasHelpers(): boolean;
}

// Minifiers give names of one or two letters.
const mayBeMinified = ({ callee }: OldExpression): boolean => callee.length <= 2;

export function leadingKeys(steps: OldExpression['steps']): string[] {
  const end = steps.findIndex(({ kind }) => kind !== 'property');
  return steps.slice(0, end < 0 ? undefined : end).flatMap((step) => (step.kind === 'property' ? step.key : []));
}

export class Needs {
  /** By `SELF`, or by the index of an argument. */
  roots = new Map<number, Need>();
  /** The text does not settle it, so everything is taken until the condition has been seen to run. */
  isLearning: boolean;
  /** Uses `old` or `value`, so as an invariant it is checked only after a call returns. */
  looksBack: boolean;
  /** Uses `old` only in the forms that its text shows. */
  isLiteral = true;
  readonly reading: Reading;
  readonly setting: Setting;

  constructor(reading: Reading, setting: Setting) {
    this.reading = reading;
    this.setting = setting;
    this.isLearning = !reading.isSettled || setting.hasHelpers();
    this.looksBack = reading.usesValue || reading.usesOld;
    this.#plan(reading.oldExpressions);
  }

  root(index: number): Need {
    const root = this.roots.get(index) ?? new Need();
    this.roots.set(index, root);
    return root;
  }

  #plan(recalls: OldExpression[]): void {
    const { takesSelf, listed, hasMember } = this.setting;
    this.roots = new Map();
    for (const { callee, root, steps, method } of recalls) {
      const keys = leadingKeys(steps);
      const index = indexOfRoot(root, takesSelf);
      if (index === SELF && listed) this.root(SELF);
      else if (
        index !== SELF ||
        callee === 'old' ||
        hasMember(steps[0] && 'key' in steps[0] ? steps[0].key : (method ?? ''))
      ) {
        keys.reduce((need, key) => need.part(key), this.root(index)).whole = true;
      }
    }
  }

  /** The condition has run to a verdict with everything at hand. */
  learned(hasCalledOld: boolean): void {
    if (!hasCalledOld && this.isLiteral) {
      this.#plan(this.reading.oldExpressions.filter((recall) => recall.callee === 'old' || mayBeMinified(recall)));
    }
    this.isLearning = false;
  }
}
