// The warning that `only` cannot see changes in an object with hidden state.
import type { Clause } from '../dsl/definition.ts';
import { describeObject } from './hidden-state.ts';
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
    `only() cannot see a change in ${path}, which holds ${describeObject(hidden)} with hidden state. ` +
      `Compare one of its queries with old(), and ${isAttribute ? 'make the attribute .opaque()' : 'list the field in only()'}`,
  );
}
