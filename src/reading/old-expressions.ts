// Finds the chains that start at `old(...)`, and how much of each can be evaluated before the call.
import type { MemberExpression } from 'acorn';
import type { BinaryOperator, OldExpression, Operand, Step, UnaryOperator } from './facts.ts';
import { freeCallee, isOwnFunction, rootHandedTo, rootOf } from './names.ts';
import { BINARY, UNARY } from './operands.ts';
import type { Syntax } from './parse.ts';
import { printBare } from './print.ts';
import { isAlwaysReached } from './reach.ts';
import { accessOn, isCalled, keyOf, type Node, parentOf, startOfChain } from './tree.ts';

/** Each old expression, by the node at which its steps end. One that is an operand of another comes before it. */
export function findOldExpressions(syntax: Syntax, calls: Node[]): Map<Node, OldExpression> {
  const found = new Map<Node, OldExpression>();
  const seen = new Set<Node>();

  function operandOf(node: Node, callee: string): Operand | undefined {
    if (node.type === 'Literal') return node.regex ? undefined : { kind: 'literal', value: node.value as string };
    if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
      return { kind: 'literal', value: node.quasis[0]?.value.cooked };
    }
    if (syntax.scopes.globalName(node) === 'undefined') return { kind: 'literal', value: undefined };
    if (node.type === 'UnaryExpression') {
      const operand = node.operator in UNARY ? operandOf(node.argument, callee) : undefined;
      return operand && { kind: 'unary', operator: node.operator as UnaryOperator, operand };
    }
    if (node.type === 'BinaryExpression') {
      const left = node.operator in BINARY ? operandOf(node.left, callee) : undefined;
      const right = left && operandOf(node.right, callee);
      return left && right && { kind: 'binary', operator: node.operator as BinaryOperator, left, right };
    }
    follow(startOfChain(node));
    const expression = found.get(node);
    if (!expression) return pathOf(node, callee);
    return expression.callee === 'old' || expression.callee === callee ? { kind: 'old', expression } : undefined;
  }

  function pathOf(node: Node, callee: string): (Operand & { kind: 'path' }) | undefined {
    if (node.type === 'MemberExpression') {
      const path = pathOf(node.object, callee);
      const step = path && accessStep(node, callee);
      return path && step && { ...path, steps: [...path.steps, step] };
    }
    const root = rootOf(syntax, node);
    const hasDefault = typeof root === 'number' && syntax.tree.params[root]?.type === 'AssignmentPattern';
    return root === undefined || hasDefault ? undefined : { kind: 'path', root, steps: [] };
  }

  function accessStep(access: MemberExpression, callee: string): Step | undefined {
    const key = keyOf(access);
    if (key !== undefined) return { kind: 'property', key };
    const operand = access.computed ? operandOf(access.property, callee) : undefined;
    return operand && { kind: 'index', operand };
  }

  function callStep(access: MemberExpression, callee: string): Step | undefined {
    const key = keyOf(access);
    const call = parentOf(access);
    if (key === undefined || call?.type !== 'CallExpression') return undefined;
    const operands = call.arguments.map((argument) => operandOf(argument, callee));
    return operands.every((operand) => operand !== undefined) ? { kind: 'call', key, operands } : undefined;
  }

  function follow(start: Node): void {
    if (seen.has(start)) return;
    seen.add(start);
    const callee = freeCallee(syntax, start);
    if (callee === undefined || (callee !== 'old' && (isOwnFunction(callee) || !accessOn(start)))) return;
    const root = rootHandedTo(syntax, start);
    if (root === undefined) return;

    const steps: Step[] = [];
    let end = start;
    let next = accessOn(end);
    for (; next; next = accessOn(end)) {
      const step = isCalled(next) ? callStep(next, callee) : accessStep(next, callee);
      if (!step) break;
      steps.push(step);
      end = step.kind === 'call' ? (parentOf(next) as Node) : next;
    }
    const method = next && keyOf(next);
    found.set(end, {
      callee,
      root,
      steps,
      ...(method !== undefined && { method }),
      isAlwaysReached: isAlwaysReached(start),
      get text() {
        return printBare(end);
      },
    });
  }

  for (const call of calls) follow(call);
  return found;
}
