// Gives the text of a clause as it was written, for reports and documents.

import { captureOf, frameOf, frameText } from '../dsl/conditions.ts';
import { type Clause, statesTypes } from '../dsl/definition.ts';
import type { Fn } from '../language/values.ts';
import { read } from '../reading/reading.ts';
import { typeText } from './type-text.ts';

const called = (name: string, terms: (string | undefined)[]): string => `${name}(${terms.filter(Boolean).join(', ')})`;

export const errorName = ({ terms: [error] }: Clause): string | undefined =>
  error === undefined ? undefined : (error as Fn).name || 'Anonymous';

export function conditionText(clause: Clause): string {
  const { statement, terms } = clause;
  const [condition, when] = terms as (Fn | undefined)[];
  if (statesTypes(statement)) return called(statement, terms.map(typeText));
  if (statement === 'raises') return called(statement, [errorName(clause), when && read(when).display]);
  const frame = frameOf(condition);
  if (frame) return frameText(frame);
  const capture = captureOf(condition);
  if (!capture) return read(condition as Fn).display;
  const { parameters, display } = read(capture.test);
  return called('capture', [read(capture.take).display, `(${parameters[0]?.text ?? ''}) => ${display}`]);
}
