// Finds where a condition uses up an iterator, and so leaves nothing of it for the body or the caller.
import { isFunction, isObject } from '../../language/values.ts';
import { printBare } from '../../reading/print.ts';
import { isAlwaysReached } from '../../reading/reach.ts';
import { read } from '../../reading/reading.ts';
import { accessOn, keyOf, methodCalledBy, type Node, parentOf } from '../../reading/tree.ts';
import { methodNamed, nativeName } from '../built-ins.ts';
import { rootValue, valuesAt } from '../live.ts';
import { memberOf } from '../members.ts';
import { globalTraitsOf, provenanceOf, type Source } from '../provenance.ts';
import type { Finder, Trap } from './trap.ts';

const ADVICE = 'uses up an iterator, but only while checks are on. Use an array, or test each item where it is read';

/** The loop, spread, destructuring or call that iterates over `node`, if there is one. */
function consumerOf({ syntax }: Source, node: Node): Node | undefined {
  const parent = parentOf(node) as Node;
  const around = parentOf(parent);
  switch (parent.type) {
    case 'SpreadElement':
      return around?.type === 'ObjectExpression' ? undefined : around;
    case 'ForOfStatement':
      return parent.right === node ? parent : undefined;
    case 'VariableDeclarator':
      return parent.id.type === 'ArrayPattern' ? parent : undefined;
    case 'CallExpression':
    case 'NewExpression':
      return parent.arguments[0] === node && globalTraitsOf(syntax, parent)?.iterates ? parent : undefined;
    case 'MemberExpression': {
      if (around?.type !== 'CallExpression' || around.callee !== parent || parent.object !== node) return undefined;
      const access = accessOn(around);
      const asksIfEnded = !!access && keyOf(access) === 'done';
      return methodNamed(methodCalledBy(around)).consumes && !asksIfEnded ? around : undefined;
    }
    default:
      return undefined;
  }
}

/**
 * Whether `node` may be tested for its type, as in `Array.isArray(items)` or `items.size`, but not `items !== null`.
 */
function mayTestKind(node: Node): boolean {
  const parent = parentOf(node) as Node;
  if (parent.type === 'BinaryExpression') return parent.operator === 'in' || parent.operator === 'instanceof';
  return parent.type === 'CallExpression' || parent.type === 'MemberExpression';
}

/**
 * Whether a loop uses `value` up. Having `next` is not enough: its `[Symbol.iterator]` must return the value itself.
 */
function isOwnIterator(value: unknown): boolean {
  if (!isObject(value) || Array.isArray(value) || !isFunction(memberOf(value, 'next')?.value)) return false;
  const start = memberOf(value, Symbol.iterator)?.body;
  return !!start && (nativeName(start) === '[Symbol.iterator]' || read(start).display === 'this');
}

export const iterators: Finder = (source, nodes) => {
  const mentions = nodes.flatMap((node) => {
    const path = node.type === 'Identifier' || node.type === 'CallExpression' ? provenanceOf(source, node) : undefined;
    // The path has steps where a parameter is destructured.
    if (!path || path.root === 'self' || path.steps.some((step) => typeof step !== 'object')) return [];
    return { node, path, name: printBare(node), consumer: consumerOf(source, node) };
  });
  return mentions.flatMap(({ node, path, name, consumer }): Trap[] => {
    const isTested = mentions.some((each) => each.name === name && !each.consumer && mayTestKind(each.node));
    if (!consumer || (isTested && !isAlwaysReached(node))) return [];
    const isSprung: Trap['isSprung'] = (values) =>
      isOwnIterator(path.steps.length === 0 ? rootValue(path, values) : valuesAt(path, values)[0]?.value);
    return [{ node: consumer, advice: ADVICE, isSprung }];
  });
};
