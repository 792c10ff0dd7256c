// Finds slips such as `old(self.balance)` in a condition's text. They hand `old` a value that was read after the call.

import { freeCallee, isOwnFunction, rootOf } from '../reading/names.ts';
import type { Syntax } from '../reading/parse.ts';
import { printBare } from '../reading/print.ts';
import { accessOn, isCalled, keyOf, type Node, splitPath, startOfChain } from '../reading/tree.ts';
import type { PossibleSlip, Slip } from './old-syntax.ts';

const argumentsOf = (call: Node): Node[] => (call.type === 'CallExpression' ? call.arguments : []);

/** The expressions that `node` can evaluate to: `a`, `b` and `c` for `test ? a : b ?? c`. */
export function outcomesOf(node: Node): Node[] {
  switch (node.type) {
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(outcomesOf);
    case 'LogicalExpression':
      return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(outcomesOf);
    case 'SequenceExpression':
      return outcomesOf(node.expressions.at(-1) as Node);
    default:
      return [node];
  }
}

const isRootOrThis = (syntax: Syntax, node: Node): boolean =>
  node.type === 'ThisExpression' || rootOf(syntax, node) !== undefined;

function isArgumentList({ tree, scopes }: Syntax, node: Node): boolean {
  const position = scopes.variableOf(node)?.position;
  return position === undefined ? scopes.freeName(node) === 'arguments' : tree.params[position]?.type === 'RestElement';
}

/** Whether a variable surely holds a part of `self` or of an argument. */
function holdsPart(syntax: Syntax, name: Node): boolean {
  const variable = syntax.scopes.variableOf(name);
  if (!variable || variable.isReassigned) return false;
  if (variable.position !== undefined) return rootOf(syntax, name) === undefined && !isArgumentList(syntax, name);
  const { declaration } = variable;
  if (declaration.type !== 'VariableDeclarator' || !declaration.init) return false;
  const start = startOfChain(declaration.init);
  return isRootOrThis(syntax, start) && (start !== declaration.init || declaration.id.type !== 'Identifier');
}

function mayBeWhole(syntax: Syntax, node: Node): boolean {
  switch (node.type) {
    case 'ThisExpression':
      return true;
    case 'Identifier':
      return !holdsPart(syntax, node);
    case 'SpreadElement':
      return mayBeWhole(syntax, node.argument);
    case 'MemberExpression':
      return node.computed && isArgumentList(syntax, node.object);
    case 'CallExpression': {
      const { callee } = node;
      return callee.type === 'MemberExpression' && keyOf(callee) === 'at' && isArgumentList(syntax, callee.object);
    }
    default:
      return false;
  }
}

/** The text of the chain that follows `start`, up to its first index or call, such as `.items[...]`. */
function pathOn(start: Node): string {
  const access = accessOn(start);
  if (!access) return '';
  if (access.computed) return '[...]';
  return `.${printBare(access.property)}${isCalled(access) ? '(...)' : pathOn(access)}`;
}

/** The first thing handed to `old` that cannot be `self` or a whole argument. */
export function findSlip(syntax: Syntax, calls: Node[]): Slip | undefined {
  const slip = calls
    .filter((call) => freeCallee(syntax, call) === 'old')
    .flatMap((call) => argumentsOf(call).slice(0, 1).flatMap(outcomesOf))
    .find((outcome) => !mayBeWhole(syntax, outcome));
  if (!slip) return undefined;
  const start = startOfChain(slip);
  const path = pathOn(start);
  return { root: path && isRootOrThis(syntax, start) ? printBare(start) : undefined, path };
}

export const findPossibleSlips = (syntax: Syntax, calls: Node[]): PossibleSlip[] =>
  calls.flatMap((call) => {
    const [argument, another] = argumentsOf(call);
    const callee = freeCallee(syntax, call);
    if (!argument || another || callee === undefined || isOwnFunction(callee)) return [];
    const [start, keys] = splitPath(argument);
    const root = rootOf(syntax, start);
    return root === undefined || keys.length === 0 ? [] : { root, keys, name: printBare(start) };
  });
