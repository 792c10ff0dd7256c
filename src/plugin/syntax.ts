// Source text to a syntax tree, and the small questions that are asked of its nodes.
import { type ParserOptions, type ParserPlugin, parse } from '@babel/parser';
import type { ArrowFunctionExpression, FunctionExpression, Node, Program } from '@babel/types';

export type InlineFunction = ArrowFunctionExpression | FunctionExpression;

const OPTIONS: ParserOptions = {
  sourceType: 'unambiguous',
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
  createParenthesizedExpressions: true,
  errorRecovery: true,
};

/** `language` is an extension, such as `tsx`. Gives nothing for a syntax error. */
export function programOf(code: string, language: string): Program | undefined {
  const plugins: ParserPlugin[] = ['decoratorAutoAccessors', 'deprecatedImportAssert', 'deferredImportEvaluation'];
  if (language.includes('ts')) plugins.push('typescript');
  // In a `.ts` file, `<T>x` is a cast.
  if (!language.endsWith('ts')) plugins.push('jsx');
  for (const dialect of ['decorators', 'decorators-legacy'] as const) {
    try {
      const { program, errors } = parse(code, { ...OPTIONS, plugins: [...plugins, dialect] });
      // TypeScript allows `export @decorator class` together with decorated parameters, which neither dialect does.
      if (errors?.every(({ reasonCode }) => reasonCode === 'UnsupportedParameterDecorator')) return program;
    } catch {
      // The other dialect may read it.
    }
  }
  return undefined;
}

export const startOf = (node: Node): number => node.start as number;

export const endOf = (node: Node): number => node.end as number;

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

/** Parentheses and what only TypeScript sees. */
export const isWrapper = (node: Node | undefined): node is Node & { expression: Node } =>
  !!node && WRAPPERS.has(node.type);

export const unwrapped = (node: Node): Node => (isWrapper(node) ? unwrapped(node.expression) : node);

export const isInlineFunction = (node: Node | undefined): node is InlineFunction =>
  node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';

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
