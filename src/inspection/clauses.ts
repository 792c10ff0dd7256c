// One clause as plain data.

import type { Fn } from '../common/functions.ts';
import { locationOf } from '../common/stack.ts';
import { captureOf, frameOf, frameText } from '../dsl/conditions.ts';
import { type Clause, statesTypes } from '../dsl/definition.ts';
import { argumentParameters, read } from '../reading/reading.ts';
import { conditionText } from '../reports/violation.ts';
import type { ClauseDescription, RaisesDescription } from '../types/description.ts';

/** The user's functions in a clause, each with the number of parameters that it has before those of a condition. */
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

function partsOfRaises({ terms }: Clause): Pick<RaisesDescription, 'error' | 'when'> {
  const [error, when] = terms as (Fn | undefined)[];
  return { ...(error && { error: error.name || 'Anonymous' }), ...(when && { when: read(when).display }) };
}

function textOf(clause: Clause): string {
  if (clause.statement === 'raises') return `raises(${Object.values(partsOfRaises(clause)).join(', ')})`;
  const [condition] = clause.terms;
  const frame = frameOf(condition);
  const capture = captureOf(condition);
  if (!capture) return frame ? frameText(frame) : conditionText(clause);
  const test = read(capture.test);
  return `capture(${read(capture.take).display}, (${argumentParameters(test, false)[0]?.text ?? ''}) => ${test.display})`;
}

export const describeClause = (clause: Clause): ClauseDescription => ({
  condition: textOf(clause),
  from: clause.owner.name,
  location: locationOf(clause.origin),
  optional: !!clause.optional,
  ...(typeof clause.message === 'string' && { message: clause.message }),
});

export const describeRaises = (clause: Clause): RaisesDescription => ({
  ...describeClause(clause),
  ...partsOfRaises(clause),
});
