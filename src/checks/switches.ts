// Which checks are on: every setting in force, and the order of precedence among them.

import type { Subject } from '../dsl/definition.ts';
import { getOrMake } from '../language/tables.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import type { CheckOptions } from '../types/switches.ts';

export type Settings = Required<Omit<CheckOptions, 'all'>>;

/** Advances whenever a plan may have become stale. */
export const clock = { epoch: 0 };

export const replan = (): void => void clock.epoch++;

/** A class or function, a name, a RegExp on names, or `'*'`. */
export type SwitchTarget = { readonly subject: Subject } | { readonly pattern: RegExp } | string;

interface Switch {
  readonly key: string;
  readonly value: unknown;
  /** Of two switches that match, the later one wins. */
  readonly order: number;
}

/** For each key, the switches of one target that have not been undone, oldest first. */
type Switches = Map<string, Switch[]>;

const DEFAULTS: Settings = {
  optional: true,
  pre: true,
  post: true,
  invar: true,
  sample: 1,
  budget: 1,
  action: 'throw',
  limit: Number.POSITIVE_INFINITY,
  values: true,
  warnings: true,
};

// Kept by target, so that finding the settings takes no longer however many switches were never undone.
const bySubject = new WeakMap<Subject, Switches>();
const byName = new Map<string, Switches>();
const byPattern = new Map<string, { readonly pattern: RegExp; readonly switches: Switches }>();
let switchesMade = 0;

const aliases = new WeakMap<object, Subject>();

/** Makes a switch on `other` a switch on `subject`. */
export const aliasSubject = (other: object, subject: Subject): void => void aliases.set(other, subjectOf(subject));

export const subjectOf = (target: Subject): Subject => aliases.get(target) ?? target;

function switchesOf(target: SwitchTarget): Switches {
  const fresh = (): Switches => new Map();
  if (typeof target === 'string') return getOrMake(byName, target, fresh);
  if ('subject' in target) return getOrMake(bySubject, target.subject, fresh);
  const { pattern } = target;
  return getOrMake(byPattern, String(pattern), () => ({ pattern, switches: fresh() })).switches;
}

export function addSwitch(options: CheckOptions, target: SwitchTarget): Undo {
  const removals = Object.entries(options).map(([key, value]) =>
    push(
      getOrMake(switchesOf(target), key, () => []),
      { key, value, order: ++switchesMade },
    ),
  );
  replan();
  return undoOf(...removals);
}

/** Gives what takes it out again. Apart from `addSwitch`, so that an Undo does not keep its target alive. */
function push(list: Switch[], added: Switch): () => void {
  list.push(added);
  return () => {
    list.splice(list.lastIndexOf(added), 1);
    replan();
  };
}

function matching(subject: Subject): (Switches | undefined)[] {
  const { name } = subject;
  // search(), since test() on a global RegExp remembers where it stopped.
  const found = [...byPattern.values()].filter(({ pattern }) => name.search(pattern) >= 0);
  return [
    bySubject.get(subject),
    name === '*' ? undefined : byName.get(name),
    ...found.map(({ switches }) => switches),
  ];
}

/** Of each target's switches, the one in force for each key; all of them oldest first. */
const inForce = (targets: (Switches | undefined)[]): Switch[] =>
  targets
    .flatMap((switches) => [...(switches?.values() ?? [])])
    .flatMap((list) => list.at(-1) ?? [])
    .sort((a, b) => a.order - b.order);

/** For each key, the first of `subjects` that has a setting decides, and then `'*'`. The latest setting wins. */
export function settingsFor(...subjects: Subject[]): Settings {
  const settings = { ...DEFAULTS };
  if (switchesMade === 0) return settings;
  const ranks = [...subjects.map((subject) => matching(subjectOf(subject))), [byName.get('*')]];
  for (const { key, value } of ranks.reverse().flatMap(inForce)) Reflect.set(settings, key, value);
  return settings;
}
