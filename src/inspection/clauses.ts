// One clause as plain data.

import { captureOf, frameOf } from '../dsl/conditions.ts';
import { type Clause, statesTypes } from '../dsl/definition.ts';
import type { Fn } from '../language/values.ts';
import { read } from '../reading/reading.ts';
import { conditionText, errorName } from '../reports/condition-text.ts';
import type { ClauseDescription, RaisesDescription } from '../types/description.ts';
import { locationOf } from '../wrapping/stack.ts';

/**
 * The user's functions in a clause, each with its number of extra parameters. The test of a `capture` has one: the
 * captured value.
 */
export function conditionsOf({ statement, terms }: Clause): [fn: Fn, extra: number][] {
  const condition = terms[statement === 'raises' ? 1 : 0] as Fn | undefined;
  if (!condition || statesTypes(statement) || frameOf(condition)) return [];
  const capture = captureOf(condition);
  return capture
    ? [
        [capture.take, 0],
        [capture.test, 1],
      ]
    : [[condition, 0]];
}

export const describeClause = (clause: Clause): ClauseDescription => ({
  condition: conditionText(clause),
  from: clause.owner.name,
  location: locationOf(clause.origin),
  optional: !!clause.optional,
  ...(typeof clause.message === 'string' && { message: clause.message }),
});

export function describeRaises(clause: Clause): RaisesDescription {
  const error = errorName(clause);
  const when = clause.terms[1] as Fn | undefined;
  return { ...describeClause(clause), ...(error && { error }), ...(when && { when: read(when).display }) };
}
