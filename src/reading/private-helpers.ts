// Turns the helpers with which compilers reach a #private member back into the access that was written.
import type { CallExpression } from 'acorn';
import { type Node, splitPath } from './tree.ts';

/** The helpers' names in esbuild, tsc, Babel and SWC, in lower case and without underscores. */
const HELPERS = new Map<string, 'read' | 'assign' | 'wrap'>([
  ['privateget', 'read'],
  ['privatemethod', 'read'],
  ['privateset', 'assign'],
  ['privatewrapper', 'wrap'],
  ['classprivatefieldget', 'read'],
  ['classprivatemethodget', 'read'],
  ['classprivatefieldset', 'assign'],
  ['classprivatefieldupdate', 'wrap'],
]);

function helperOf(node: Node): ReturnType<typeof HELPERS.get> {
  if (node.type !== 'CallExpression') return undefined;
  // An imported helper is called as `(0, tslib.helper)(...)` or `helper._(...)`.
  const bare = node.callee.type === 'ParenthesizedExpression' ? node.callee.expression : node.callee;
  const [start, keys] = splitPath(bare.type === 'SequenceExpression' ? (bare.expressions.at(-1) as Node) : bare);
  const name = keys.findLast((key) => key !== '_') ?? (start.type === 'Identifier' ? start.name : '');
  return name.startsWith('_') ? HELPERS.get(name.toLowerCase().replace(/_|\d+$/g, '')) : undefined;
}

/** A compiler keeps `#queue` in a variable named `_queue`, `_Shop_queue` or `queue_fn`. */
export const memberNameIn = (variable: string): string => variable.replace(/^_([A-Z][^_]*_)?|_(fn|get)$/g, '');

function accessIn(call: CallExpression, isRead: boolean): Node | undefined {
  const [first, second, ...others] = call.arguments;
  if (!first || !second) return undefined;
  const isTable = (node: Node): boolean => node.type === 'Identifier' && /^_(?!this\d*$)/.test(node.name);
  // The table is the WeakMap or WeakSet that replaces the #private member. Newer versions of Babel pass it first.
  const [object, table] = isTable(first) && !isTable(second) ? [second, first] : [first, second];
  // For a method or a getter, a later argument has the name; the table only tells which objects have the member.
  const named = (isRead && others.findLast(({ type }) => type === 'Identifier')) || table;
  if (named.type !== 'Identifier' || object.type === 'SpreadElement') return undefined;
  const { start, end } = call;
  const property = { type: 'PrivateIdentifier', name: memberNameIn(named.name), start, end } as const;
  return { type: 'MemberExpression', object, property, computed: false, optional: false, start, end };
}

/**
 * The field and its value, if `node` is a compiled declaration, `_add(this, _n, 0)` or `_n.set(this, 0)`, or a minified
 * declaration or assignment, such as `f(this, t, 0)`.
 */
export function privateStoreAt(node: Node): [name: string, value: Node] | undefined {
  if (node.type !== 'CallExpression' || node.arguments[0]?.type !== 'ThisExpression') return undefined;
  const [start, keys] = splitPath(node.callee);
  const [table, value] = keys.join() === 'set' ? [start, node.arguments[1]] : node.arguments.slice(1);
  const isCompiled = start.type === 'Identifier' && /^(_|.{1,3}$)/.test(start.name) && table?.type === 'Identifier';
  // With `f(this, t, 'f')`, tsc reads a field.
  const isRead = value?.type === 'Literal' && value.value === 'f';
  return isCompiled && value && !isRead ? [memberNameIn(table.name), value] : undefined;
}

/** The #private access, call or assignment that `node` was compiled from, if `node` uses such a helper. */
export function privateAccessAt(node: Node): Node | undefined {
  if (node.type === 'MemberExpression') {
    // `++this.#n` becomes `++wrapper(this, _n)._`.
    return helperOf(node.object) === 'wrap' ? accessIn(node.object as CallExpression, false) : undefined;
  }
  if (node.type !== 'CallExpression') return undefined;
  const { callee, start, end } = node;
  if (callee.type === 'MemberExpression' && splitPath(callee)[1].join() === 'call') {
    const method = helperOf(callee.object) === 'read' && accessIn(callee.object as CallExpression, true);
    return method ? ({ ...node, callee: method, arguments: node.arguments.slice(1) } as Node) : undefined;
  }
  const helper = helperOf(node);
  const access = helper === 'read' || helper === 'assign' ? accessIn(node, helper === 'read') : undefined;
  if (!access || helper === 'read') return access;
  const right = node.arguments[2];
  return right && ({ type: 'AssignmentExpression', operator: '=', left: access, right, start, end } as Node);
}
