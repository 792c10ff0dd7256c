// The places in a function's text at which it may do something other than compute.
import type { Syntax } from './parse.ts';
import type { Reading } from './reading.ts';
import { isCalled, isFunctionNode, isLoop, type Node, parentOf, targetsIn, writtenBy } from './tree.ts';

export interface Action {
  /**
   * - `write`: `node` is an access, or a variable outside the function, that is assigned to or deleted.
   * - `read`: an access, or a property of an object pattern, which may run a getter.
   * - `call`: a call or a `new`, but not of a function whose text is a part of this one.
   * - `iterate`: `node` is spread or looped over. `unpack`: it is an array pattern.
   */
  readonly kind: 'write' | 'read' | 'call' | 'iterate' | 'unpack' | 'loop' | 'unknown';
  readonly node: Node;
}

// Asked at each call of a query in an old expression.
const declaringNames = new WeakMap<Node, Node | undefined>();

/** Where the variable that `name` stands for gets its only value. */
export function declaringName(syntax: Syntax, name: Node): Node | undefined {
  if (!declaringNames.has(name)) declaringNames.set(name, findDeclaringName(syntax, name));
  return declaringNames.get(name);
}

function findDeclaringName({ scopes }: Syntax, name: Node): Node | undefined {
  const variable = scopes.variableOf(name);
  if (!variable || variable.isReassigned) return undefined;
  const { declaration, isParameter, mentions } = variable;
  if (isParameter && isFunctionNode(declaration)) {
    return declaration.params.flatMap(targetsIn).find((each) => scopes.variableOf(each) === variable);
  }
  if (declaration.type !== 'VariableDeclarator') return undefined;
  return mentions.find(({ start }) => start >= declaration.id.start && start < declaration.id.end);
}

function namesInnerFunction({ scopes, tree }: Syntax, name: Node): boolean {
  const variable = scopes.variableOf(name);
  if (!variable || variable.isReassigned || variable.isParameter || variable.declaration === tree) return false;
  const { declaration } = variable;
  if (declaration.type !== 'VariableDeclarator') return isFunctionNode(declaration);
  return declaration.id.type === 'Identifier' && !!declaration.init && isFunctionNode(declaration.init);
}

/** A function that is kept or returned would go on to read the live object. */
function mayOutliveCall({ scopes }: Syntax, inner: Node): boolean {
  const parent = parentOf(inner) as Node;
  if (parent.type === 'CallExpression') return false;
  const name = inner.type === 'FunctionDeclaration' ? inner.id : parent.type === 'VariableDeclarator' && parent.id;
  const mentions = name ? scopes.variableOf(name)?.mentions : undefined;
  return !mentions?.every((each) => each === name || isCalled(each));
}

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
  if (node.type === 'MemberExpression' && !isCalled(node) && node.property.type !== 'PrivateIdentifier') add('read');
  if (node.type === 'Property' && parent?.type === 'ObjectPattern') add('read');
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    // An inner function may call itself.
    if (namesInnerFunction(syntax, node.callee)) add('loop');
    else if (!isFunctionNode(node.callee)) add('call');
  }
  const isObscure =
    OBSCURE.has(node.type) ||
    (node.type === 'VariableDeclaration' && node.kind.endsWith('using')) ||
    (isFunctionNode(node) && (node.async || node.generator || (!!parent && mayOutliveCall(syntax, node))));
  if (isObscure) add('unknown');
  return actions;
}

const found = new WeakMap<Reading, Action[]>();

/** Those of its inner functions too. */
export function actionsOf(reading: Reading): Action[] {
  let actions = found.get(reading);
  if (!actions) {
    actions = reading.nodes.flatMap((node) => actionsAt(reading.syntax as Syntax, node));
    found.set(reading, actions);
  }
  return actions;
}
