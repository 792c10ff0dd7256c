// What a report says under a failed clause: the problem, the values and the hints.
import { frameOf } from '../dsl/conditions.ts';
import type { Change } from '../frame/watch.ts';
import { issueLines, mismatchSubject } from './arguments.ts';
import { errorName } from './condition-text.ts';
import type { Breach, FailedCall, Failure, Mismatch } from './failure.ts';
import { cacheHints, hintsFor } from './hints.ts';
import { namedValues } from './named-values.ts';
import { clip, render } from './render.ts';
import { Replay } from './replay.ts';

export type Row = [label: string, text: string];

const hintRow = (hint: string): Row => ['hint', hint];

function mismatchRows(call: FailedCall, mismatch: Mismatch, showsValues: boolean): Row[] {
  const subject = mismatchSubject(call, mismatch);
  const rows: Row[] = [['problem', `${subject} must be ${clip(mismatch.expected, 160)}`]];
  for (const line of issueLines(mismatch, showsValues)) rows.push(['', line]);
  return showsValues ? [...rows, ['values', `${subject} = ${render(mismatch.value)}`]] : rows;
}

function changeRows({ path, before, after }: Change, showsValues: boolean): Row[] {
  // With values off, only the first key of the path is shown: deeper ones, such as a Map's keys, may be user data.
  if (!showsValues) return [['problem', `the call changed ${/self(\.[\p{ID_Continue}$]+)?/u.exec(path)?.[0]}`]];
  const now = clip(path, 160);
  return [
    ['problem', `the call changed ${now}`],
    ['values', `${now} = ${render(after)}, ${now.replace('self', 'old(self)')} = ${render(before)}`],
  ];
}

function breachText(breach: Breach, showsValues: boolean): string {
  if (breach.kind === 'returned') return 'the call returned, though it had to throw';
  const threw = `the call threw${showsValues ? ` ${render(breach.error)}` : ''}`;
  if (breach.kind === 'unwarranted') return `${threw}, though the condition for that did not hold`;
  const names = [...new Set(breach.clauses.flatMap((clause) => errorName(clause) ?? []))];
  return `${threw}, and may throw ${names.length > 0 ? `only ${names.join(' or ')}` : 'nothing'}`;
}

function problemRows(call: FailedCall, { settings, outcome, threw, mismatch, change, breach }: Failure): Row[] {
  if (mismatch) return mismatchRows(call, mismatch, settings.values);
  if (change) return changeRows(change, settings.values);
  if (breach) return [['problem', breachText(breach, settings.values)]];
  if (threw) return [['problem', `the condition threw${settings.values ? ` ${render(outcome)}` : ''}`]];
  return outcome === undefined ? [['problem', 'the condition returned undefined; is a return missing?']] : [];
}

export function detailsOf(call: FailedCall, failure: Failure): Row[] {
  const { clause, kind, settings, scope } = failure;
  const rows = problemRows(call, failure);
  if (frameOf(clause.terms[0])) return [...rows, ...cacheHints(failure).map(hintRow)];
  // The condition of a `raises` ran before the call, so its values cannot be worked out again now.
  if (clause.statement === 'raises') return rows;
  const replay = settings.values && clause.statement === kind ? Replay.of(call, failure) : undefined;
  const values = replay ? namedValues(replay, scope.self) : [];
  if (values.length > 0) rows.push(['values', values.join(', ')]);
  return [...rows, ...hintsFor(call, failure, replay).map(hintRow)];
}
