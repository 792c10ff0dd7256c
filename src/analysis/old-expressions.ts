// Finds the chains that start at `old(...)`, and how much of each can be evaluated before the call.
import type { CallExpression, MemberExpression } from 'acorn';
import { freeCallee, isMinifiedName, isOwnFunction, type Root, rootHandedTo, rootOf } from '../reading/names.ts';
import { BINARY, type BinaryOperator, UNARY, type UnaryOperator } from '../reading/operators.ts';
import type { Syntax } from '../reading/parse.ts';
import { printBare } from '../reading/print.ts';
import { isReachedIfTrue } from '../reading/reach.ts';
import {
  accessOn,
  isCalled,
  keyOf,
  methodCalledBy,
  type Node,
  parentOf,
  receiverOf,
  splitPath,
  startOfChain,
} from '../reading/tree.ts';
import { areElementsOnlyRead, isOnlyCompared, isOnlyMeasured } from './identity.ts';
import type { Interest, OldExpression, OldStep, Operand } from './old-syntax.ts';
import { declaringName, type Meaning, resolve } from './resolve.ts';

const extended = (path: Operand | undefined, step: OldStep | undefined): Operand | undefined =>
  path?.kind === 'path' && step ? { ...path, steps: [...path.steps, step] } : undefined;

const isLate = (step: OldStep): step is OldStep & { kind: 'call' } =>
  step.kind === 'call' && step.operands.some(({ kind }) => kind === 'later');

/** Whether `node` is all that a variable is ever given, as in `const before = old(self)`. */
function isKeptInVariable(syntax: Syntax, node: Node): boolean {
  const parent = parentOf(node);
  return parent?.type === 'VariableDeclarator' && declaringName(syntax, parent.id) === parent.id;
}

function interestIn(syntax: Syntax, node: Node): Interest {
  if (isOnlyCompared(syntax, node)) return 'identity';
  return areElementsOnlyRead(syntax, node) ? 'content' : isOnlyMeasured(syntax, node) ? 'measure' : 'any';
}

/** `nodes` are all the nodes of the condition. An old expression that is an operand of another is listed first. */
export function findOldExpressions(syntax: Syntax, nodes: Node[]): OldExpression[] {
  /** The expressions found so far, each under the node at which its steps end. */
  const found = new Map<Node, OldExpression>();
  const seen = new Set<Node>();

  function operandOf(node: Node, callee: string): Operand | undefined {
    if (node.type === 'Literal') return node.regex ? undefined : { kind: 'literal', value: node.value as string };
    if (node.type === 'TemplateLiteral') {
      const parts = node.quasis.flatMap(({ value }, at): (Operand | undefined)[] => {
        const text: Operand = { kind: 'literal', value: value.cooked };
        const expression = node.expressions[at];
        return expression ? [text, operandOf(expression, callee)] : [text];
      });
      return parts.reduce((left, right) => left && right && { kind: 'binary', operator: '+', left, right });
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
    if (!expression) return node.type === 'CallExpression' ? methodOf(node, callee) : pathOf(node, callee);
    return expression.callee === 'old' || expression.callee === callee ? { kind: 'old', expression } : undefined;
  }

  function methodOf(call: CallExpression, callee: string): Operand | undefined {
    const key = methodCalledBy(call);
    const holder = key === undefined ? undefined : operandOf(receiverOf(call), callee);
    const operands = call.arguments.map((argument) => operandOf(argument, callee));
    if (key === undefined || !holder || !operands.every((each) => each !== undefined)) return undefined;
    return { kind: 'method', holder, key, operands };
  }

  /** The operand for a parameter, a variable or a property access. */
  function pathOf(node: Node, callee: string): Operand | undefined {
    if (node.type === 'MemberExpression') return extended(pathOf(node.object, callee), accessStep(node, callee));
    if (syntax.scopes.isOwnThis(node)) return { kind: 'path', root: 'this', steps: [] };
    return resolve<Operand>(syntax, node, {
      expression: (value) => operandOf(value, callee),
      parameter: (root) => ({ kind: 'path', root, steps: [] }),
      property: (holder, key) => (key === undefined ? undefined : extended(holder, { kind: 'property', key })),
    });
  }

  function accessStep(access: MemberExpression, callee: string): OldStep | undefined {
    const key = keyOf(access);
    if (key !== undefined) return { kind: 'property', key };
    const operand = access.computed ? operandOf(access.property, callee) : undefined;
    return operand && { kind: 'index', operand };
  }

  function callStep(access: MemberExpression, callee: string): OldStep | undefined {
    const key = keyOf(access);
    const call = parentOf(access);
    if (call?.type !== 'CallExpression') return undefined;
    const later = (node: Node): Operand => ({
      kind: 'later',
      isOuterName: !!syntax.scopes.freeName(splitPath(node)[0]),
    });
    const operands = call.arguments.map((each) => operandOf(each, callee) ?? later(each));
    if (key !== undefined) return { kind: 'call', key, operands };
    const computedKey = access.computed ? operandOf(access.property, callee) : undefined;
    const step = computedKey && ({ kind: 'call', key: '', operands, computedKey } as const);
    return step && !isLate(step) ? step : undefined;
  }

  /** Resolves a name to the expression that it was given: `before` to `old(self)`, after `const before = old(self)`. */
  const aliases: Meaning<Node> = {
    expression: (node) => (node.type === 'Identifier' ? resolve(syntax, node, aliases) : node),
  };

  function isReadAtPresent(root: Root, steps: OldStep[]): boolean {
    const path = steps.map((step) => (step.kind === 'property' ? step.key : undefined));
    return nodes.some((node) => {
      const [start, keys] = splitPath(node);
      const isSamePath = keys.length === path.length && keys.every((key, at) => key === path[at]);
      return isSamePath && rootOf(syntax, start) === root;
    });
  }

  function follow(start: Node): void {
    if (seen.has(start)) return;
    seen.add(start);
    if (isKeptInVariable(syntax, start) || declaringName(syntax, start) === start) return;
    const call = aliases.expression(start);
    const callee = call && freeCallee(syntax, call);
    if (!call || callee === undefined || (callee !== 'old' && (isOwnFunction(callee) || !accessOn(start)))) return;
    const root = rootHandedTo(syntax, call);
    if (root === undefined) return;

    const steps: OldStep[] = [];
    const links = [start];
    for (let next = accessOn(start); next && !steps.some(isLate); next = accessOn(links.at(-1) as Node)) {
      const step = isCalled(next) ? callStep(next, callee) : accessStep(next, callee);
      if (!step) break;
      steps.push(step);
      links.push(step.kind === 'call' ? (parentOf(next) as Node) : next);
    }
    const end = links.at(-1) as Node;
    found.set(end, {
      callee,
      root,
      steps,
      interests: links.map((link) => interestIn(syntax, link)),
      isMirrored: steps.map((_, at) => isMinifiedName(callee) && isReadAtPresent(root, steps.slice(0, at + 1))),
      isReached: isReachedIfTrue(start),
      textOf(count) {
        const step = steps[count - 1];
        // A callback may be long, and says nothing about what is read.
        if (step && isLate(step)) return `${printBare(links[count - 1] as Node)}.${step.key}(...)`;
        return printBare(links[count] as Node);
      },
    });
  }

  for (const node of nodes) if (node.type === 'CallExpression' || node.type === 'Identifier') follow(node);
  return [...found.values()];
}
