// Words for the argument or result that failed a type check, and for a schema's issues with it.
import { isObject } from '../language/values.ts';
import { argumentParameters, type Parameter, read } from '../reading/reading.ts';
import type { FailedCall, Mismatch } from './failure.ts';
import { clip } from './render.ts';

const MOST_ISSUES = 3;

export const bodyParameter = ({ body, method }: FailedCall, index: number): Parameter | undefined =>
  argumentParameters(read(body), !method)[index];

/** `argument 1 (amount)`, with the name that the body gives it, or `the result`. */
export function mismatchSubject(call: FailedCall, { index }: Mismatch): string {
  if (index === undefined) return 'the result';
  const kind = call.declarations[0]?.kind;
  if (kind === 'attr') return 'the new value';
  const parameter = bodyParameter(call, index);
  return `argument ${index + 1}${parameter?.name && !parameter.isRest ? ` (${parameter.name})` : ''}`;
}

/**
 * One line for each of a schema's issues. Its messages may quote the value, so without `showsValues` only the paths
 * show.
 */
export function issueLines({ issues = [] }: Mismatch, showsValues: boolean): string[] {
  const lines = issues.slice(0, MOST_ISSUES).flatMap(({ path = [], message }) => {
    const where = [...path].map((step) => String(isObject(step) ? step.key : step)).join('.');
    const parts = [where && `at ${clip(where, 80)}`, showsValues && clip(message, 160)].filter(Boolean);
    return parts.length > 0 ? parts.join(': ') : [];
  });
  return issues.length > MOST_ISSUES ? [...lines, `and ${issues.length - MOST_ISSUES} more`] : lines;
}
