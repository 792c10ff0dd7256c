// What the names in a condition stand for: its parameters, and the functions that it calls.
import type { Syntax } from './parse.ts';
import { calleeOf, type Node, splitPath } from './tree.ts';

/**
 * What a path in a condition starts from: the position of a plain parameter that is never reassigned (0 is `self`,
 * where conditions take it); the function's own `this`; or `'none'`, for `old()` without an argument.
 */
export type Root = number | 'this' | 'none';

/** The root that `node` is, if it is one. */
export function rootOf({ tree, scopes }: Syntax, node: Node): Root | undefined {
  if (scopes.isOwnThis(node)) return 'this';
  const { position, isReassigned } = scopes.variableOf(node) ?? {};
  if (position === undefined || isReassigned) return undefined;
  const parameter = tree.params[position];
  return (parameter?.type === 'AssignmentPattern' ? parameter.left : parameter)?.type === 'Identifier'
    ? position
    : undefined;
}

const BUILT_INS = new Set(
  (
    'Math Number String Boolean BigInt Symbol Object Array JSON Date Map Set RegExp Reflect ' +
    'isNaN isFinite parseInt parseFloat structuredClone console'
  ).split(' '),
);

/** Whether `node` is a standard global, or a path from one. */
export function isBuiltIn({ scopes }: Syntax, node: Node): boolean {
  const name = scopes.globalName(splitPath(node)[0]);
  return name !== undefined && (BUILT_INS.has(name) || name.endsWith('Error'));
}

/** `'f'` for `f(x)` and for `module.f(x)`, where the first name comes from outside the function and is no built-in. */
export function freeCallee(syntax: Syntax, call: Node): string | undefined {
  const callee = calleeOf(call);
  if (!callee) return undefined;
  const [start, keys] = splitPath(callee);
  const name = syntax.scopes.freeName(start);
  return name === undefined || isBuiltIn(syntax, start) ? undefined : (keys.at(-1) ?? name);
}

/** Whether `name` is that of a function that this library offers to conditions. */
export const isOwnFunction = (name: string | undefined): boolean =>
  ['old', 'value', 'implies', 'equal', 'callstate', 'outer', 'peer'].includes(name as string);

/** Minifiers give names of one or two letters. */
export const isMinifiedName = (name: string): boolean => name.length <= 2;

/** The root that `call` gets as its only argument, such as `self` in `old(self)`. `'none'` if it has no argument. */
export function rootHandedTo(syntax: Syntax, call: Node): Root | undefined {
  if (call.type !== 'CallExpression' || call.arguments.length > 1) return undefined;
  return call.arguments[0] ? rootOf(syntax, call.arguments[0]) : 'none';
}
