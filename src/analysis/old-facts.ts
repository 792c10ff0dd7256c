// What a condition's text says of its use of `old`.
import { getOrMake } from '../language/tables.ts';
import type { Reading } from '../reading/reading.ts';
import { keyIn, keyOf } from '../reading/tree.ts';
import { findOldExpressions } from './old-expressions.ts';
import type { OldExpression, PossibleSlip, Slip } from './old-syntax.ts';
import { showsAllOld } from './settled.ts';
import { findPossibleSlips, findSlip } from './slips.ts';

export interface OldFacts {
  /** Every old expression in the text. One that is an operand of another comes before it. */
  readonly expressions: readonly OldExpression[];
  /** Whether nothing in the text could be hiding a use of `old` that `expressions` lacks. */
  readonly isSettled: boolean;
  /** The names of the properties that the condition reads, of whatever object. */
  readonly keys: ReadonlySet<string>;
  readonly slip?: Slip | undefined;
  readonly possibleSlips: readonly PossibleSlip[];
}

const found = new WeakMap<Reading, OldFacts>();

export const oldFactsOf = (reading: Reading): OldFacts =>
  getOrMake(found, reading, () => {
    const { syntax, calls, nodes } = reading;
    if (!syntax) return { expressions: [], isSettled: false, keys: new Set(), possibleSlips: [] };
    return {
      expressions: findOldExpressions(syntax, nodes),
      isSettled: showsAllOld(syntax, calls),
      keys: new Set(nodes.flatMap((node) => (node.type === 'MemberExpression' ? keyOf(node) : keyIn(node)) ?? [])),
      slip: findSlip(syntax, calls),
      possibleSlips: findPossibleSlips(syntax, calls),
    };
  });
