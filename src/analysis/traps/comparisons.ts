// Finds where a condition compares `self` with its own handle. The two are never equal, so `child !== self` always
// holds.

import { hasKey } from '../../copying/built-ins.ts';
import { insideLinkOf } from '../../objects/storage.ts';
import { freeCallee, isMinifiedName } from '../../reading/names.ts';
import { methodCalledBy, type Node, receiverOf } from '../../reading/tree.ts';
import { methodNamed } from '../built-ins.ts';
import { type Reached, rootValue, valuesAt } from '../live.ts';
import { extend, globalCalledBy, isSelf, provenanceOf, type Source } from '../provenance.ts';
import type { Finder, Trap } from './trap.ts';

const ADVICE = 'compares self with its own handle, and the two are never equal. Compare with outer(self)';

interface Comparison {
  readonly node: Node;
  readonly operand: Node;
  readonly other: Node;
  /** Whether `operand` is compared with `other` itself, with its elements, or with its keys. */
  readonly against: 'itself' | 'elements' | 'keys';
}

function comparisonsAt({ syntax }: Source, node: Node): Comparison[] {
  const bothWays = (one: Node | undefined, two: Node | undefined): Comparison[] =>
    one && two
      ? [
          { node, operand: one, other: two, against: 'itself' },
          { node, operand: two, other: one, against: 'itself' },
        ]
      : [];
  if (node.type === 'BinaryExpression') return /^[=!]==?$/.test(node.operator) ? bothWays(node.left, node.right) : [];
  if (node.type !== 'CallExpression') return [];
  const [operand, second] = node.arguments;
  if (globalCalledBy(syntax, node) === 'Object.is') return bothWays(operand, second);
  const { seeks, loops } = methodNamed(methodCalledBy(node));
  if (!operand || !seeks) return [];
  return [{ node, operand, other: receiverOf(node), against: loops ? 'elements' : 'keys' }];
}

function trapIn(source: Source, { node, operand, other, against }: Comparison): Trap[] {
  const whole = isSelf(source, operand) ? provenanceOf(source, other) : undefined;
  const path = against === 'elements' ? extend(whole, 'element') : whole;
  if (!path || path.isOld || path.steps.at(-1) === 'peer') return [];
  const isSprung: Trap['isSprung'] = (values) => {
    const link = insideLinkOf(values.self);
    if (!link) return false;
    if (against === 'itself' && path.steps.length === 0) return rootValue(path, values) === link.handle;
    const isHandle = ({ value, isCopied }: Reached): boolean =>
      against === 'keys' ? hasKey(value, link.handle) : value === link.handle || (isCopied && value === link.self);
    return valuesAt(path, values).some(isHandle);
  };
  return [{ node, advice: ADVICE, isSprung }];
}

/** Whether `node` may be `outer(self)`, under whatever name a minifier has given it. */
function mayBeOuter(source: Source, node: Node): boolean {
  const name = freeCallee(source.syntax, node);
  if (node.type !== 'CallExpression' || name === undefined || (name !== 'outer' && !isMinifiedName(name))) return false;
  return node.arguments.length === 1 && isSelf(source, node.arguments[0] as Node);
}

export const comparisons: Finder = (source, nodes) => {
  const all = nodes.flatMap((node) => comparisonsAt(source, node));
  // If the condition also compares with `outer(self)`, its author knows the difference.
  if (all.some(({ operand }) => mayBeOuter(source, operand))) return [];
  return all.flatMap((comparison) => trapIn(source, comparison));
};
