// Finds where a condition tests the result of an async method, as in `!self.has(key)`, and so tests only a promise.
import { isAsync } from '../../language/values.ts';
import { methodCalledBy, type Node, parentOf, receiverOf } from '../../reading/tree.ts';
import { valuesAt } from '../live.ts';
import { memberOf } from '../members.ts';
import { provenanceOf } from '../provenance.ts';
import type { Finder, Trap } from './trap.ts';

const ADVICE =
  'gives a promise, and the condition tests that and not its result. Conditions cannot wait: ask something synchronous';

function isTested(node: Node): boolean {
  const parent = parentOf(node) as Node;
  switch (parent.type) {
    case 'UnaryExpression':
      return parent.operator === '!';
    case 'BinaryExpression':
      return parent.operator !== 'instanceof';
    case 'LogicalExpression':
      return parent.left === node || isTested(parent);
    case 'ConditionalExpression':
    case 'IfStatement':
      return parent.test === node;
    default:
      return false;
  }
}

export const testedPromises: Finder = (source, nodes) =>
  nodes.flatMap((node): Trap[] => {
    const key = methodCalledBy(node);
    if (node.type !== 'CallExpression' || key === undefined || !isTested(node)) return [];
    const path = provenanceOf(source, receiverOf(node));
    if (!path) return [];
    const isSprung: Trap['isSprung'] = (values) =>
      valuesAt(path, values).some(({ value }) => {
        const member = memberOf(value, key);
        return !member?.isAccessor && isAsync(member?.body);
      });
    return [{ node, advice: ADVICE, isSprung }];
  });
