// Warnings of the checked build, each given once for its place.

import type { Clause } from '../dsl/definition.ts';
import { warn } from '../errors/warn.ts';
import type { Snapshot } from '../old/snapshot.ts';
import { locationOf } from '../wrapping/stack.ts';

const given = new WeakMap<object, Set<string>>();

export function warnOnce(place: object, text: string): void {
  const texts = given.get(place) ?? new Set<string>();
  if (texts.has(text)) return;
  given.set(place, texts.add(text));
  warn(text);
}

/** The condition asked for `what`, which was not taken, and so goes unjudged this once. */
export function warnOfMiss(clause: Clause, at: string, what: string): void {
  warnOnce(
    clause,
    `${at}: the condition at ${locationOf(clause.origin)} read ${what}, which was not taken before the call, so it was ` +
      'not judged this time. It is taken from now on. To have it taken from the start, list it in snapshot(), or use capture().',
  );
}

export function warnOfCondition(clause: Clause, at: string, trouble: string): void {
  warnOnce(clause, `${at}: in the condition at ${locationOf(clause.origin)}, ${trouble}.`);
}

const NOTICES = {
  writes:
    'runs before the call on the live object, which cannot be copied, and it changes something. Use a query that only reads',
  large:
    'copies more than 10,000 objects in a call. Read less of it, take what you need with capture(), or make it .immutable()',
};

export function warnOfNotices(clause: Clause, { use, notices = [] }: Snapshot): void {
  for (const [kind, text] of notices) warnOfCondition(clause, use.at, `${text} ${NOTICES[kind]}`);
}

export function warnOfSuspect(Class: object, at: string): void {
  warnOnce(
    Class,
    `${at} found the invariants true and left them false, while another call on the object was pending. ` +
      'They are checked when the last pending call ends, and must hold at each await.',
  );
}
