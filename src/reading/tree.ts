// Helpers for walking a syntax tree. The tree is acorn's (ESTree), without the nodes for parentheses and optional
// chains.
import type {
  AnonymousFunctionDeclaration,
  AnyNode,
  ArrowFunctionExpression,
  CallExpression,
  FunctionDeclaration,
  FunctionExpression,
  MemberExpression,
} from 'acorn';

export type Node = AnyNode;

export type FunctionNode =
  ArrowFunctionExpression | FunctionExpression | FunctionDeclaration | AnonymousFunctionDeclaration;

/** What parsing notes on a node. */
export interface Notes {
  parent?: Node;
  isBracketed?: boolean;
}

export const notesOn = (node: Node): Notes => node as Notes;

/** Undefined for the root, which is the function that was parsed. */
export const parentOf = (node: Node): Node | undefined => notesOn(node).parent;

export const isNode = (value: unknown): value is Node => typeof (value as Node | undefined)?.type === 'string';

export const isFunctionNode = (node: Node): node is FunctionNode =>
  node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration';

const LOOPS = ['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'];

export const isLoop = (node: Node): boolean => LOOPS.includes(node.type);

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'parent') continue;
    if (Array.isArray(value)) children.push(...value.filter(isNode));
    else if (isNode(value)) children.push(value);
  }
  return children;
}

/** Visits `node`, and then all that is in it, unless `visit` gives `false`. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (visit(node) !== false) for (const child of childrenOf(node)) walk(child, visit);
}

/** `'b'` for `a.b` and `a['b']`, `'0'` for `a[0]`. Nothing for `a[i]` and `a.#b`. */
export function keyOf({ computed, property }: MemberExpression): string | undefined {
  if (!computed) return property.type === 'Identifier' ? property.name : undefined;
  return property.type === 'Literal' && !property.regex ? String(property.value) : undefined;
}

/** As `keyOf`, for a property of an object literal or of a pattern. */
export function keyIn(property: Node): string | undefined {
  if (property.type !== 'Property') return undefined;
  if (property.key.type === 'Literal') return String(property.key.value);
  return !property.computed && property.key.type === 'Identifier' ? property.key.name : undefined;
}

/** `a` and `['b', 'c']` for `a.b.c`. */
export function splitPath(node: Node): [start: Node, keys: string[]] {
  const key = node.type === 'MemberExpression' ? keyOf(node) : undefined;
  if (node.type !== 'MemberExpression' || key === undefined) return [node, []];
  const [start, keys] = splitPath(node.object);
  return [start, [...keys, key]];
}

/** `a` for `a.b[c].d(e)`. */
export function startOfChain(node: Node): Node {
  if (node.type === 'MemberExpression') return startOfChain(node.object);
  return node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? startOfChain(node.callee) : node;
}

/** `a.b` or `a[b]`, for the `a` in it. */
export function accessOn(node: Node): MemberExpression | undefined {
  const parent = parentOf(node);
  return parent?.type === 'MemberExpression' && parent.object === node ? parent : undefined;
}

/** What a call, a `new` or a tagged template calls. */
export function calleeOf(node: Node | undefined): Node | undefined {
  if (node?.type === 'CallExpression' || node?.type === 'NewExpression') return node.callee;
  return node?.type === 'TaggedTemplateExpression' ? node.tag : undefined;
}

/** `'b'` for `a.b(c)`. */
export const methodCalledBy = (call: Node | undefined): string | undefined =>
  call?.type === 'CallExpression' && call.callee.type === 'MemberExpression' ? keyOf(call.callee) : undefined;

/** `a` for `a.b(c)`. */
export const receiverOf = ({ callee }: CallExpression): Node =>
  callee.type === 'MemberExpression' ? callee.object : callee;

export const isCalled = (node: Node): boolean => calleeOf(parentOf(node)) === node;

/** The variables and accesses that a pattern assigns to. */
export function targetsIn(pattern: Node | null | undefined): Node[] {
  switch (pattern?.type) {
    case undefined:
      return [];
    case 'ArrayPattern':
      return pattern.elements.flatMap(targetsIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) => targetsIn(each.type === 'Property' ? each.value : each));
    case 'AssignmentPattern':
      return targetsIn(pattern.left);
    case 'RestElement':
      return targetsIn(pattern.argument);
    default:
      return [pattern as Node];
  }
}

/** The variables and accesses that `node` itself assigns to or deletes. A declaration is no assignment. */
export function writtenBy(node: Node): Node[] {
  switch (node.type) {
    case 'AssignmentExpression':
      return targetsIn(node.left);
    case 'UpdateExpression':
      return [node.argument];
    case 'UnaryExpression':
      return node.operator === 'delete' ? [node.argument] : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type === 'VariableDeclaration' ? [] : targetsIn(node.left);
    default:
      return [];
  }
}

/** `root` and every node below it, in the order of `walk`. */
export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  walk(root, (node) => nodes.push(node));
  return nodes;
}
