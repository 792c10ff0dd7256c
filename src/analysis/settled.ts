// Whether a condition's text shows all its uses of `old`. A call of a helper, for one, may hide some.
import { freeCallee, isBuiltIn, isOwnFunction, rootHandedTo } from '../reading/names.ts';
import type { Syntax } from '../reading/parse.ts';
import { calleeOf, isCalled, isFunctionNode, keyOf, type Node, parentOf } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';

function isKept(node: Node): boolean {
  const parent = parentOf(node);
  return parent?.type === 'VariableDeclarator' || (parent?.type === 'AssignmentExpression' && parent.right === node);
}

function mayHideOld(syntax: Syntax, call: Node): boolean {
  const name = freeCallee(syntax, call);
  if (name === 'old') return rootHandedTo(syntax, call) === undefined || isKept(call);
  if (name !== undefined) return !isOwnFunction(name);
  const callee = calleeOf(call) as Node;
  if (callee.type !== 'MemberExpression') return !isBuiltIn(syntax, callee) && !isFunctionNode(callee);
  const key = keyOf(callee);
  if (key === undefined) return callee.computed;
  const callback =
    call.type === 'CallExpression' && methodNamed(key).passesElement !== undefined ? call.arguments[0] : undefined;
  return !!callback && callback.type !== 'Literal' && !isFunctionNode(callback) && !isBuiltIn(syntax, callback);
}

export const showsAllOld = (syntax: Syntax, calls: Node[]): boolean =>
  !calls.some((call) => mayHideOld(syntax, call)) &&
  syntax.scopes.free.every((name) => name.name !== 'old' || isCalled(name));
