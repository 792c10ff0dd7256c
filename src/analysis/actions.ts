// Lists the places in a function's text that may have an effect: writes, calls, reads that may run a getter, loops.
import { getOrMake } from '../language/tables.ts';
import { isMinifiedName } from '../reading/names.ts';
import type { Syntax } from '../reading/parse.ts';
import type { Reading } from '../reading/reading.ts';
import {
  accessOn,
  isCalled,
  isFunctionNode,
  isLoop,
  keyOf,
  methodCalledBy,
  type Node,
  parentOf,
  walk,
  writtenBy,
} from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';

export interface Action {
  /**
   * - `write`: `node` is an access, or a variable outside the function, that is assigned to or deleted.
   * - `read`: an access, or a property of an object pattern, which may run a getter.
   * - `call`: a call or a `new`, but not of a function whose text is a part of this one.
   * - `iterate`: `node` is spread or looped over. `unpack`: it is an array pattern.
   * - `closure`: `node` is a function that may outlive the call. `module`: it names a variable outside the function.
   * - `capitalised`: `node` is an outer name with a capital, and a property of it is used, as in `Registry.count`.
   */
  readonly kind:
    | 'write'
    | 'read'
    | 'call'
    | 'iterate'
    | 'unpack'
    | 'loop'
    | 'closure'
    | 'module'
    | 'capitalised'
    | 'unknown';
  readonly node: Node;
}

function namesInnerFunction({ scopes, tree }: Syntax, name: Node): boolean {
  const variable = scopes.variableOf(name);
  if (!variable || variable.isReassigned || variable.isParameter || variable.declaration === tree) return false;
  const { declaration } = variable;
  if (declaration.type !== 'VariableDeclarator') return isFunctionNode(declaration);
  return declaration.id.type === 'Identifier' && !!declaration.init && isFunctionNode(declaration.init);
}

/** Whether an inner function is kept or returned rather than just called. It could then read the live object later. */
function mayOutliveCall({ scopes }: Syntax, inner: Node): boolean {
  const parent = parentOf(inner) as Node;
  if (parent.type === 'CallExpression') return false;
  const name = inner.type === 'FunctionDeclaration' ? inner.id : parent.type === 'VariableDeclarator' && parent.id;
  const mentions = name ? scopes.variableOf(name)?.mentions : undefined;
  return !mentions?.every((each) => each === name || isCalled(each));
}

/**
 * Whether `node` names an outer variable that may change. Functions and globals do not count, nor do names with a
 * capital, which by custom are those of constants and classes.
 */
function namesOuterState({ scopes }: Syntax, node: Node): boolean {
  if (node.type !== 'Identifier' || !scopes.free.includes(node) || isCalled(node)) return false;
  const { name } = node;
  const parent = parentOf(node) as Node;
  // In a browser `self` is a global too, but here it is taken for the `self` parameter of an enclosing method body.
  const isGlobal = name in globalThis && name !== 'self';
  if (isGlobal || name === 'arguments' || (/^[A-Z]/.test(name) && !isMinifiedName(name))) return false;
  if (parent.type === 'BinaryExpression') return parent.operator !== 'instanceof';
  return parent.type !== 'CallExpression' || parent.arguments[methodNamed(methodCalledBy(parent)).calls ?? -1] !== node;
}

/** Whether a property of a class or of an outer object is, by its name, one that never changes. */
export const isConstantKey = (key: string | undefined): boolean => /^([A-Z]|(name|prototype)$)/.test(key ?? '');

function usesCapitalised({ scopes }: Syntax, node: Node): boolean {
  const access = accessOn(node);
  const name = access && scopes.freeName(node);
  return !!name && /^[A-Z]/.test(name) && !(name in globalThis) && !isConstantKey(keyOf(access));
}

/** `for (let i = 0; i < list.length; i++)`, or its like that counts down. */
function countsThroughCollection({ scopes }: Syntax, loop: Node): boolean {
  if (loop.type !== 'ForStatement') return false;
  const { test, update, body } = loop;
  if (test?.type !== 'BinaryExpression' || update?.type !== 'UpdateExpression') return false;
  const counter = scopes.variableOf(update.argument);
  const isSize = (node: Node | null | undefined): boolean =>
    node?.type === 'BinaryExpression'
      ? isSize(node.left) && node.right.type === 'Literal'
      : node?.type === 'Literal' ||
        (node?.type === 'MemberExpression' && ['length', 'size'].includes(keyOf(node) ?? ''));
  const start = counter?.declaration.type === 'VariableDeclarator' ? counter.declaration.init : undefined;
  let isSteady = !!counter && scopes.variableOf(test.left) === counter;
  walk(body, (node) => {
    if (writtenBy(node).some((target) => scopes.variableOf(target) === counter)) isSteady = false;
  });
  const towardsEnd = update.operator === '++' ? ['<', '<='] : ['>', '>='];
  return isSteady && towardsEnd.includes(test.operator) && isSize(start) && isSize(test.right);
}

const ENDING_LOOPS = ['ForOfStatement', 'ForInStatement', 'SpreadElement'];

/** Whether the `loop` action at `node` goes once through a collection, and so ends. */
export const surelyEnds = (syntax: Syntax, node: Node): boolean =>
  ENDING_LOOPS.includes(node.type) || countsThroughCollection(syntax, node);

const OBSCURE = new Set([
  'AwaitExpression',
  'YieldExpression',
  'ImportExpression',
  'TaggedTemplateExpression',
  'ClassBody',
  'WithStatement',
  'Super',
]);

function actionsAt(syntax: Syntax, node: Node): Action[] {
  const actions: Action[] = [];
  const add = (kind: Action['kind'], at = node): unknown => actions.push({ kind, node: at });
  const parent = parentOf(node);
  for (const target of writtenBy(node)) if (!syntax.scopes.variableOf(target)) add('write', target);
  if (isLoop(node) || node.type === 'SpreadElement') add('loop');
  if (node.type === 'ForOfStatement') add('iterate', node.right);
  if (node.type === 'SpreadElement' && parent?.type !== 'ObjectExpression') add('iterate', node.argument);
  if (node.type === 'ArrayPattern') add('unpack');
  if (node.type === 'MemberExpression' && !isCalled(node)) add('read');
  if (node.type === 'Property' && parent?.type === 'ObjectPattern') add('read');
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    // A call of an inner function may be recursion, so it counts as a loop.
    if (namesInnerFunction(syntax, node.callee)) add('loop');
    else if (!isFunctionNode(node.callee)) add('call');
  }
  const isObscure =
    OBSCURE.has(node.type) ||
    (node.type === 'VariableDeclaration' && node.kind.endsWith('using')) ||
    (isFunctionNode(node) && (node.async || node.generator));
  if (isFunctionNode(node) && parent && mayOutliveCall(syntax, node)) add('closure');
  if (namesOuterState(syntax, node)) add('module');
  if (usesCapitalised(syntax, node)) add('capitalised');
  if (isObscure) add('unknown');
  return actions;
}

const found = new WeakMap<Reading, Action[]>();

/** The actions of a function, those of its inner functions included. */
export const actionsOf = (reading: Reading): Action[] =>
  getOrMake(found, reading, () => reading.nodes.flatMap((node) => actionsAt(reading.syntax as Syntax, node)));
