// Which checks are on: every setting in force, and the order of precedence among them.

import type { Subject } from '../dsl/definition.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import type { CheckOptions } from '../types/switches.ts';

export type Settings = Required<Omit<CheckOptions, 'all'>>;

/** Advances whenever a plan may have become stale. */
export const clock = { epoch: 0 };

export const replan = (): void => void clock.epoch++;

interface Entry {
  readonly value: unknown;
  /** Absent for `'*'`. */
  readonly matches: ((subject: Subject) => boolean) | undefined;
}

const DEFAULTS: Settings = {
  optional: true,
  pre: true,
  post: true,
  invar: true,
  sample: 1,
  action: 'throw',
  values: true,
  warnings: true,
};

const entries = new Map<string, Entry[]>();
const aliases = new WeakMap<object, Subject>();

/** Makes a switch on `other` a switch on `subject`. */
export const aliasSubject = (other: object, subject: Subject): void => void aliases.set(other, subjectOf(subject));

export const subjectOf = (target: Subject): Subject => aliases.get(target) ?? target;

export function addSwitch(options: CheckOptions, matches: Entry['matches']): Undo {
  const removals = Object.entries(options).map(([key, value]) => {
    const entry = { value, matches };
    const list = entries.get(key) ?? [];
    entries.set(key, list);
    list.push(entry);
    return () => {
      list.splice(list.lastIndexOf(entry), 1);
      replan();
    };
  });
  replan();
  return undoOf(...removals);
}

/** For each key, the first of `subjects` that has a setting decides, and then `'*'`. The latest setting wins. */
export function settingsFor(...subjects: Subject[]): Settings {
  const settings = { ...DEFAULTS };
  for (const [key, list] of entries) {
    let found: Entry | undefined;
    for (const subject of subjects) found ??= list.findLast(({ matches }) => matches?.(subjectOf(subject)));
    found ??= list.findLast(({ matches }) => !matches);
    if (found) Reflect.set(settings, key, found.value);
  }
  return settings;
}
