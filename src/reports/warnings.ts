// Warnings of the checked build, each given once for its place.

import type { Clause } from '../dsl/definition.ts';
import { warn } from '../errors/warn.ts';
import type { OldWarning } from '../old/notices.ts';
import type { Refusal } from '../old/queries.ts';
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

const NOTICES: Record<OldWarning, string> = {
  writes:
    'runs before the call on the live object, and may change hidden state, which cannot be put back. ' +
    'Use a query that only reads; if this one does, take its value with capture()',
  'writes later': 'may change hidden state, which a copy shares with the live object. Use a query that only reads',
  reorders:
    'takes entries out of a live Map or Set. They are put back, but a loop over it that is under way meets them again, ' +
    'and may never end. Use a query that only reads',
  'held argument':
    'may be inexact: it runs after the call on a copy, which holds a copy of an argument that the call changed, ' +
    'and so cannot find that argument. Take its value with capture()',
  large:
    'copies more than 10,000 objects in a call. Read less of it, take what you need with capture(), or make it .immutable()',
  argument:
    'may be inexact: it ran before the call, with an argument that the call then changed. Take what you need with capture()',
  query: 'may be inexact: it runs after the call, and reads state that was not copied. Take its value with capture()',
  'live member':
    'may be inexact: it is a copy, and what the condition asks of it reads state that was not copied. ' +
    'Take what you need with capture()',
  hidden:
    'may be inexact: it leads to an object with hidden state, which is not copied and shows its present state. ' +
    'Ask that object in the same chain, as in old(self).store.total(), or use capture()',
  member:
    'may be inexact: it has a Set member or a Map key that the call changed, and no object is both the same one and as it was. ' +
    'Take what you need with capture()',
};

const REFUSALS: Record<Refusal, string> = {
  'never, as it removes': 'takes something out of hidden state, which cannot be put back. Use a query that only reads',
  'never, as it is guarded':
    'stands behind a guard and may write hidden state or loop without end, and its object cannot be copied. Put the guard and the query in capture()',
};

/** The condition asked for a query that is never run, and so goes unjudged. */
export function warnOfDeclined(clause: Clause, at: string, [reason, text]: readonly [Refusal, string]): void {
  warnOnce(
    clause,
    `${at}: the condition at ${locationOf(clause.origin)} is not judged when it asks for ${text}, which ${REFUSALS[reason]}.`,
  );
}

export function warnOfNotices(clause: Clause, { use, notices = [] }: Snapshot): void {
  for (const [kind, text] of notices) {
    if (kind !== 'not copied' && kind !== 'outer object') warnOfCondition(clause, use.at, `${text} ${NOTICES[kind]}`);
  }
}

export function warnOfSuspect(Class: object, at: string): void {
  warnOnce(
    Class,
    `${at} found the invariants true and left them false, while another call on the object was pending. ` +
      'They are checked when the last pending call ends, and must hold at each await.',
  );
}
