// What a #private field holds. Nobody can look into it, so only the text of its class can tell.
import { givenToPrivateFields } from '../reading/class-body.ts';
import { methodCalledBy, type Node } from '../reading/tree.ts';
import { functionNamed, methodNamed } from './built-ins.ts';

const isEmpty = (node: Node): boolean =>
  node.type === 'Literal' ? node.value === null : node.type === 'Identifier' && node.name === 'undefined';

const isPrimitive = (node: Node): boolean =>
  ['Literal', 'TemplateLiteral', 'UnaryExpression', 'BinaryExpression'].includes(node.type) &&
  !isEmpty(node) &&
  !('regex' in node && node.regex);

/** Whether `node` gives a primitive, a built-in collection or a record of such, so that reading it changes nothing. */
function isPlain(node: Node): boolean {
  switch (node.type) {
    case 'ArrayExpression':
      return true;
    case 'ObjectExpression':
      return node.properties.every((each) => each.type === 'Property' && (isEmpty(each.value) || isPlain(each.value)));
    case 'NewExpression':
      return node.callee.type === 'Identifier' && !!functionNamed('new', node.callee.name);
    case 'CallExpression': {
      const key = methodCalledBy(node);
      return Array.isArray((functionNamed('Array', key) ?? methodNamed(key)).gives);
    }
    default:
      return isPrimitive(node);
  }
}

/** Whether the text of `Class` shows that its field `#name` holds only plain data. */
export function holdsPlainData(Class: object, name: string): boolean {
  const given = (givenToPrivateFields(Class).get(name) ?? []).filter((each) => !isEmpty(each));
  return given.some(isPrimitive) || (given.length > 0 && given.every(isPlain));
}
