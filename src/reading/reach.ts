// Whether every run of a function gets to a place in it, unless something throws.
import { isFunctionNode, type Node, parentOf, walk } from './tree.ts';

const EXITS = ['ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement'];

function mayExit(statement: Node): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= EXITS.includes(node.type);
    return !found && !isFunctionNode(node);
  });
  return found;
}

function hasOptionalLink(node: Node): boolean {
  if (node.type === 'MemberExpression') return node.optional || hasOptionalLink(node.object);
  return node.type === 'CallExpression' && (node.optional || hasOptionalLink(node.callee));
}

function alwaysRuns(parent: Node, child: Node): boolean {
  switch (parent.type) {
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return child === parent.left;
    case 'AssignmentExpression':
      return child === parent.left || !['&&=', '||=', '??='].includes(parent.operator);
    case 'ConditionalExpression':
    case 'IfStatement':
    case 'WhileStatement':
      return child === parent.test;
    case 'ForStatement':
      return child === parent.init || child === parent.test;
    case 'ForInStatement':
    case 'ForOfStatement':
      return child === parent.right;
    case 'SwitchStatement':
      return child === parent.discriminant;
    case 'MemberExpression':
      return child === parent.object || !hasOptionalLink(parent);
    case 'CallExpression':
      return child === parent.callee || !hasOptionalLink(parent);
    case 'BlockStatement':
      return !parent.body.some((earlier) => earlier.start < child.start && mayExit(earlier));
    case 'DoWhileStatement':
    case 'TryStatement':
    case 'ClassBody':
      return false;
    default:
      return !isFunctionNode(parent) || (!parentOf(parent) && !parent.generator);
  }
}

/** Whether a run surely gets to `node`. At each guard, `passes` tells whether the run is known to go on to `child`. */
export function isReached(node: Node, passes: (parent: Node, child: Node) => boolean): boolean {
  const parent = parentOf(node);
  return !parent || (isReached(parent, passes) && (alwaysRuns(parent, node) || passes(parent, node)));
}

export const isAlwaysReached = (node: Node): boolean => isReached(node, () => false);

/** Whether a false value of `node` is returned as the function's result. */
function decides(node: Node): boolean {
  const parent = parentOf(node) as Node;
  if (parent.type === 'LogicalExpression') return parent.operator === '&&' && decides(parent);
  return parent.type === 'ReturnStatement' || parent.type === 'ArrowFunctionExpression';
}

/** Whether every run that gives true gets to `node`, as it does to the right of a top-level `&&`. */
export const isReachedIfTrue = (node: Node): boolean =>
  isReached(node, (parent) => parent.type === 'LogicalExpression' && parent.operator === '&&' && decides(parent));
