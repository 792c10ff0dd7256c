// Whether a condition looks inside an object, or only asks which object it is, in which case a copy need not be exact.
import type { CallExpression } from 'acorn';
import { freeCallee } from '../reading/names.ts';
import type { Syntax } from '../reading/parse.ts';
import { accessOn, isFunctionNode, keyOf, methodCalledBy, type Node, parentOf, targetsIn } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';
import { globalCalledBy } from './provenance.ts';

function isNamedOnlyToCompare(syntax: Syntax, pattern: Node): boolean {
  // An object pattern reads properties; an array pattern takes the two halves of an entry.
  if (pattern.type === 'ObjectPattern') return false;
  return targetsIn(pattern).every((name) => {
    const variable = syntax.scopes.variableOf(name);
    return !!variable && variable.mentions.every((each) => each === name || isOnlyCompared(syntax, each));
  });
}

/** Whether `call`, a method call on a collection, uses only the identity of the elements, as `includes` does. */
function comparesElements(syntax: Syntax, call: CallExpression): boolean {
  const key = methodCalledBy(call);
  const { seeks, passesElement, calls, result } = methodNamed(key);
  const [callback] = call.arguments;
  if (calls !== undefined) {
    const element = callback && isFunctionNode(callback) && callback.params[passesElement ?? 0];
    if (element === false || (element && !isNamedOnlyToCompare(syntax, element))) return false;
  }
  const givesElements = result === 'element' || result === 'elements' || key === 'keys' || key === 'entries';
  return givesElements ? isOnlyCompared(syntax, call) : !!seeks || passesElement !== undefined;
}

/** Whether a function asks nothing of its parameters, from `first` on, but which objects they are. */
export const onlyComparesParameters = (syntax: Syntax, first: number): boolean =>
  syntax.tree.params.slice(first).every((parameter) => isNamedOnlyToCompare(syntax, parameter));

function isNamedOnlyToRead({ scopes }: Syntax, pattern: Node | undefined): boolean {
  if (pattern?.type !== 'Identifier') return pattern === undefined || pattern.type === 'ObjectPattern';
  return !!scopes.variableOf(pattern)?.mentions.every((each) => each === pattern || accessOn(each));
}

/** Whether the elements of the collection at `node` have their properties read, and are not kept or compared. */
export function areElementsOnlyRead(syntax: Syntax, node: Node): boolean {
  const parent = parentOf(node) as Node;
  const around = parentOf(parent) as Node;
  if (parent.type === 'SpreadElement') return around.type === 'ArrayExpression' && areElementsOnlyRead(syntax, around);
  if (parent.type === 'ForOfStatement') {
    return parent.left.type === 'VariableDeclaration' && isNamedOnlyToRead(syntax, parent.left.declarations[0]?.id);
  }
  if (parent.type === 'CallExpression') {
    return (
      globalCalledBy(syntax, parent) === 'Array.from' && !parent.arguments[1] && areElementsOnlyRead(syntax, parent)
    );
  }
  if (parent.type !== 'MemberExpression' || parent.object !== node) return false;
  if (around.type !== 'CallExpression' || around.callee !== parent) return keyOf(parent) === 'length';
  const { passesElement, result } = methodNamed(keyOf(parent));
  const [callback] = around.arguments;
  if (passesElement === undefined || !callback || !isFunctionNode(callback)) return false;
  if (!isNamedOnlyToRead(syntax, callback.params[passesElement])) return false;
  return result === 'element' ? !!accessOn(around) : result !== 'elements' || areElementsOnlyRead(syntax, around);
}

/** Whether `node` is used as in `total(node) > 0`. A helper that gets nothing else cannot compare the elements. */
export function isOnlyMeasured(syntax: Syntax, node: Node): boolean {
  const call = parentOf(node) as Node;
  const isAlone = call.type === 'CallExpression' && call.arguments.length === 1 && call.arguments[0] === node;
  return isAlone && freeCallee(syntax, call) !== undefined && parentOf(call)?.type === 'BinaryExpression';
}

/** Whether nothing is asked of the value at `node`, or of its elements, but which objects they are and how many. */
export function isOnlyCompared(syntax: Syntax, node: Node): boolean {
  const parent = parentOf(node) as Node;
  const around = parentOf(parent);
  switch (parent.type) {
    case 'BinaryExpression':
      return ['===', '!==', '==', '!=', 'instanceof'].includes(parent.operator);
    case 'UnaryExpression':
      return parent.operator === '!' || parent.operator === 'typeof';
    case 'IfStatement':
      return true;
    case 'ConditionalExpression':
      return parent.test === node || isOnlyCompared(syntax, parent);
    case 'LogicalExpression':
      return (parent.operator === '&&' && parent.left === node) || isOnlyCompared(syntax, parent);
    case 'ArrowFunctionExpression':
      return parent === syntax.tree;
    case 'SpreadElement':
      return around?.type === 'ArrayExpression' && isOnlyCompared(syntax, around);
    case 'VariableDeclarator':
      // Only a declarator's initial value is followed, and not if it is a bare name: `const a = a` would recurse.
      return parent.id.end <= node.start && node.type !== 'Identifier' && isNamedOnlyToCompare(syntax, parent.id);
    case 'MemberExpression': {
      if (parent.object !== node) return false;
      if (around?.type === 'CallExpression' && around.callee === parent) return comparesElements(syntax, around);
      const key = keyOf(parent);
      const isElement = parent.computed && (key === undefined || Number.isInteger(Number(key)));
      return isElement ? isOnlyCompared(syntax, parent) : key === 'length' || key === 'size';
    }
    case 'CallExpression':
    case 'NewExpression': {
      const name = globalCalledBy(syntax, parent);
      if (name === 'Array.from' || name === 'Set')
        return parent.arguments.length === 1 && isOnlyCompared(syntax, parent);
      return name === 'Object.is' || (parent.arguments[0] === node && !!methodNamed(methodCalledBy(parent)).seeks);
    }
    default:
      return false;
  }
}
