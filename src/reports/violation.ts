// Turns a failed clause into an error that says what to fix. Save for a `cause`, the error holds text only, never
// state.

import {
  AssertionFailure,
  type ContractViolation,
  InvariantError,
  PostconditionError,
  PreconditionError,
} from '../errors/classes.ts';
import { warn } from '../errors/warn.ts';
import { isFunction, labelOf } from '../language/values.ts';
import { read } from '../reading/reading.ts';
import { capture, locationOf, userFrames } from '../wrapping/stack.ts';
import { conditionText } from './condition-text.ts';
import { detailsOf, type Row } from './details.ts';
import type { Cause, FailedCall, Failure, Moment } from './failure.ts';
import { clip } from './render.ts';

const KINDS = {
  pre: [PreconditionError, 'PRECONDITION', 'precondition failed'],
  post: [PostconditionError, 'POSTCONDITION', 'postcondition failed'],
  invar: [InvariantError, 'INVARIANT', 'invariant failed'],
} as const;

const WHEN_BROKEN: Record<Moment, string> = {
  entry: 'the object was broken before this call; look for a change from outside, a callback or an overlapping call',
  return: 'this call left the object broken',
  throw: 'this call threw, and left the object broken',
  step: 'the generator paused or stopped with the object broken',
  construction: 'the new object is broken',
  peer: 'this call left another object, which it reached through peer(), broken, unless that was broken before',
};

function whenBroken({ wasFoundBroken }: FailedCall, { settings }: Failure, moment: Moment): string {
  if (moment !== 'entry')
    return wasFoundBroken ? 'this call found the object broken, and left it so' : WHEN_BROKEN[moment];
  const skipsCalls = settings.sample < 1 || settings.budget < 1;
  return skipsCalls
    ? 'the object was broken before this call, perhaps by an earlier one that was not checked'
    : WHEN_BROKEN.entry;
}

function ownMessage(call: FailedCall, { clause, scope }: Failure): string | undefined {
  const { message, origin } = clause;
  const { self, args } = scope;
  try {
    const text = isFunction(message)
      ? message.apply(self, call.model.takesSelf ? [self, ...args] : [...args])
      : message;
    return text === undefined
      ? undefined
      : String(text)
          .slice(0, 1000)
          .replaceAll('%s', () => locationOf(origin));
  } catch {
    // The violation matters more than its wording.
    return undefined;
  }
}

function rowsFor(call: FailedCall, failure: Failure, label: string, namesOwner: boolean): Row[] {
  const { clause } = failure;
  const { name } = clause.owner;
  const from = name && (namesOwner || name !== (call.className || call.subject.name)) ? `${name}, ` : '';
  return [
    [label, `${clip(conditionText(clause), 300)}   (${from}${locationOf(clause.origin)})`],
    ...detailsOf(call, failure),
  ];
}

const layOut = (headline: string, rows: Row[]): string =>
  [headline, ...rows.map(([label, text]) => `  ${label.padEnd(11)}${text}`)].join('\n');

function startingAtCaller<T extends Error>(error: T, entry: object): T {
  const frames = userFrames(entry).slice(0, Error.stackTraceLimit);
  // An engine that cannot capture a stack on request has the whole one in the error already.
  if ('captureStackTrace' in Error) error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
  return error;
}

/** `failures` has one item, save for preconditions, where it has one for each alternative, ancestors' first. */
export function violationOf(call: FailedCall, failures: Failure[], moment: Moment, cause: Cause): ContractViolation {
  const main = failures.at(-1) as Failure;
  const { kind, clause } = main;
  const [Violation, code, fallback] = KINDS[kind];
  const blame = kind === 'pre' ? 'caller' : 'implementation';
  const messages = failures.map((failure) => ownMessage(call, failure));
  const rows = failures.flatMap((failure, index): Row[] => {
    const own = rowsFor(call, failure, index > 0 ? 'or else' : 'condition', failures.length > 1);
    const message = failures.length > 1 && messages[index];
    return message ? [...own, ['message', message]] : own;
  });
  const { className, suspect, suppressed } = call;
  const member = suspect ?? call.member;
  const when =
    suspect === undefined
      ? whenBroken(call, main, moment) + (call.sharesBlame ? ', or else a call that overlapped it did' : '')
      : `${suspect} left the object broken, while ${call.member} or another call was pending`;
  rows.push(['blame', `the ${blame}${kind === 'invar' ? `: ${when}` : ''}`]);
  if (suppressed > 0) rows.push(['suppressed', `${suppressed} more since the last report of this clause`]);
  const headline = `${className ? labelOf(className, member) : member}: ${messages.findLast(Boolean) ?? fallback}`;
  const facts = {
    blame,
    className,
    member,
    condition: conditionText(clause),
    location: locationOf(clause.origin),
    ...(suppressed > 0 && { suppressed }),
  } as const;
  const thrown = failures.findLast(({ threw }) => threw);
  const options = cause ?? (thrown && { cause: thrown.outcome });
  return startingAtCaller(new Violation(code, layOut(headline, rows), facts, options), call.entry);
}

export function assertionFailure(
  condition: unknown,
  message: string | undefined,
  entry: object,
  cause: Cause,
): AssertionFailure {
  const location = locationOf(capture(entry, 1));
  const text = isFunction(condition) ? read(condition).display : 'assert(...)';
  const rows: Row[] = [['condition', `${clip(text, 300)}   (${location})`]];
  if (cause) rows.push(['problem', 'the condition threw']);
  rows.push(['blame', 'the implementation']);
  const headline = message === undefined ? 'assertion failed' : String(message).replaceAll('%s', () => location);
  const facts = { blame: 'implementation', className: '', member: '', condition: text, location } as const;
  return startingAtCaller(new AssertionFailure('ASSERTION', layOut(headline, rows), facts, cause), entry);
}

export function raiseWith(violation: ContractViolation, action: Failure['settings']['action']): void {
  if (action === 'throw') throw violation;
  if (action === 'warn') warn(violation.stack ?? violation.message);
  else action(violation);
}
