// Warnings that a verdict of `only` or of `old` may be inexact.
import type { Clause } from '../dsl/definition.ts';
import { classNameOf } from './render.ts';
import { warnOfCondition } from './warnings.ts';

interface Unwatched {
  readonly path: string;
  readonly hidden: object;
  readonly isAttribute: boolean;
}

export function warnOfUnwatched(clause: Clause, at: string, { path, hidden, isAttribute }: Unwatched): void {
  warnOfCondition(
    clause,
    at,
    `only() cannot see a change to the ${classNameOf(hidden) || 'object'} in ${path}, whose state is hidden. ` +
      `Compare one of its queries with old(), and ${isAttribute ? 'make the attribute .opaque()' : 'list the field in only()'}`,
  );
}
