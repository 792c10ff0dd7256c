// Takes out of a tree what compilers, bundlers and coverage tools put in.
import type { Identifier } from 'acorn';
import { privateAccessAt } from './private-helpers.ts';
import type { Scopes } from './scopes.ts';
import { accessOn, type FunctionNode, isCalled, isNode, keyOf, type Node, notesOn, parentOf } from './tree.ts';

/** The name at the start of `a.b[c]` or `a().b`. */
function firstName(node: Node): Identifier | undefined {
  if (node.type === 'MemberExpression') return firstName(node.object);
  if (node.type === 'CallExpression') return node.arguments.length === 0 ? firstName(node.callee) : undefined;
  return node.type === 'Identifier' ? node : undefined;
}

/** Istanbul's `cov_1x2y().s[0]++`. */
const isCounter = (node: Node): boolean =>
  node.type === 'UpdateExpression' &&
  node.argument.type === 'MemberExpression' &&
  node.argument.computed &&
  !!firstName(node.argument)?.name.startsWith('cov_');

/** The function in esbuild's `__name(fn, 'fn')`. */
const namedIn = (node: Node): Node | undefined =>
  node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === '__name'
    ? node.arguments[0]
    : undefined;

const isAdded = (node: unknown): boolean =>
  isNode(node) && node.type === 'ExpressionStatement' && (isCounter(node.expression) || !!namedIn(node.expression));

const LOOSELY_BOUND = ['ConditionalExpression', 'AssignmentExpression', 'LogicalExpression'];

function unwrapped(node: Node, parent: Node): Node {
  if (node.type === 'ChainExpression') return node.expression;
  if (node.type === 'ParenthesizedExpression') {
    const inner = unwrapped(node.expression, parent);
    const wasForCounter = node.expression.type === 'SequenceExpression' && inner !== node.expression;
    const isNeeded =
      inner.type === 'SequenceExpression' ||
      (parent.type === 'LogicalExpression' && LOOSELY_BOUND.includes(inner.type));
    if (!wasForCounter || isNeeded) notesOn(inner).isBracketed = true;
    return inner;
  }
  if (node.type === 'SequenceExpression') {
    node.expressions = node.expressions.filter((each, at, all) => at === all.length - 1 || !isCounter(each));
    return node.expressions.length === 1 ? unwrapped(node.expressions[0] as Node, parent) : node;
  }
  if (node.type === 'UnaryExpression' && node.operator === 'void' && node.argument.type === 'Literal') {
    return { type: 'Identifier', name: 'undefined', start: node.start, end: node.end };
  }
  const named = namedIn(node) ?? privateAccessAt(node);
  return named ? unwrapped(named, parent) : node;
}

/** Strips what tools have added from the tree under `parent`, in place, and links each node to its parent. */
export function uncompile(parent: Node): void {
  const adopt = (child: unknown): unknown => {
    if (!isNode(child)) return child;
    const node = unwrapped(child, parent);
    uncompile(node);
    notesOn(node).parent = parent;
    return node;
  };
  const fields = parent as unknown as Record<string, unknown>;
  for (const key in fields) {
    const value = fields[key];
    if (typeof value !== 'object' || key === 'parent') continue;
    fields[key] = Array.isArray(value) ? value.filter((each) => !isAdded(each)).map(adopt) : adopt(value);
  }
}

const isModuleObject = (name: string): boolean =>
  ['__vi_import_', '__vite_ssr_import_', 'import_'].some((start) => name.startsWith(start)) ||
  name.includes('__WEBPACK_IMPORTED_MODULE_');

/**
 * If `start` is the module in a compiled import, `(0, module.name)(...)` or `import_module.name`: the node that stands
 * for the import, and the imported name.
 */
function importAt(start: Identifier): [whole: Node, name: string | undefined] | undefined {
  let last: Node = start;
  for (let next = parentOf(last); next && firstName(next) === start; next = parentOf(next)) last = next;
  const around = parentOf(last);
  if (around?.type === 'SequenceExpression' && last.type === 'MemberExpression' && isCalled(around)) {
    if (around.expressions[0]?.type === 'Literal' && around.expressions.length === 2) return [around, keyOf(last)];
  }
  const access = isModuleObject(start.name) ? accessOn(start) : undefined;
  return access && [access, keyOf(access)];
}

/** Undoes a bundler's renaming: `import_module.old` becomes `old` again, and `self2` or `self$1` becomes `self`. */
export function restoreNames(tree: FunctionNode, scopes: Scopes): void {
  for (const start of [...scopes.free]) {
    const [whole, name] = importAt(start) ?? [];
    if (!whole || name === undefined) continue;
    Object.assign(whole, { type: 'Identifier', name, isBracketed: false });
    for (const key of ['object', 'property', 'expressions']) Reflect.deleteProperty(whole, key);
    scopes.noteImport(start, whole as Identifier);
  }
  const [first] = tree.params;
  if (first?.type !== 'Identifier' || !/^self\$?\d+$/.test(first.name) || scopes.hasName('self')) return;
  for (const each of scopes.variableOf(first)?.mentions ?? []) each.name = 'self';
}
