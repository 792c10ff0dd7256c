// The small questions that are asked of the nodes of a syntax tree.
import type { ArrowFunctionExpression, Comment, FunctionExpression, Node } from '@babel/types';

export type InlineFunction = ArrowFunctionExpression | FunctionExpression;

export const startOf = (node: Node | Comment): number => node.start as number;

export const endOf = (node: Node | Comment): number => node.end as number;

/** How many of `items` start before `position`. They must be in the order of the text. */
export function countBefore<T>(items: readonly T[], position: number, start: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (start(items[middle] as T) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

const isNode = (value: unknown): value is Node => typeof (value as Node | undefined)?.type === 'string';

export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object') continue;
    if (isNode(value)) visit(value, key);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) visit(item, key);
  }
}

const WRAPPERS = new Set([
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
]);

/** Whether `node` is parentheses, or TypeScript syntax with no effect at run time, such as `as` or `!`. */
export const isWrapper = (node: Node | undefined): node is Node & { expression: Node } =>
  !!node && WRAPPERS.has(node.type);

export const unwrapped = (node: Node): Node => (isWrapper(node) ? unwrapped(node.expression) : node);

export const isInlineFunction = (node: Node | undefined): node is InlineFunction =>
  node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';

export const isModuleStatement = ({ type }: Node): boolean => /^(Import|(TS)?Export)/.test(type);

export const isPrimitive = (node: Node): boolean => /^(String|Numeric|BigInt|Boolean|Null)Literal$/.test(node.type);

/** The name in `a.name`, `a['name']` or `{ name: b }`. */
export function nameOfKey(key: Node, isComputed = false): string | undefined {
  if (key.type === 'StringLiteral') return key.value;
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

/** The list that `parent` holds its statements or its members in. */
export function listOf(parent: Node | undefined): Node[] | undefined {
  if (parent?.type === 'SwitchCase') return parent.consequent;
  return parent && 'body' in parent && Array.isArray(parent.body) ? parent.body : undefined;
}
