// Prints a syntax tree as one line of text, with ordinary spacing even if the source was minified.
import type { Property } from 'acorn';
import { type FunctionNode, type Node, notesOn } from './tree.ts';

type OptionalNode = Node | null | undefined;

const list = (nodes: OptionalNode[]): string => nodes.map(print).join(', ');
const after = (start: string, node: OptionalNode): string => (node ? start + print(node) : '');
const braced = (text: string): string => (text ? `{ ${text} }` : '{}');
const statements = (nodes: Node[]): string => nodes.map(print).filter(Boolean).join(' ');
const clause = (node: OptionalNode): string =>
  node?.type === 'VariableDeclaration' ? print(node).slice(0, -1) : print(node);
const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, ' ');

function functionText(node: FunctionNode): string {
  const start = node.async ? 'async ' : '';
  if (node.type === 'ArrowFunctionExpression') return `${start}(${list(node.params)}) => ${print(node.body)}`;
  return `${start}function${node.generator ? '*' : ''} ${print(node.id)}(${list(node.params)}) ${print(node.body)}`;
}

function propertyText({ key, value, computed, shorthand, method, kind }: Property): string {
  const name = computed ? `[${print(key)}]` : print(key);
  if (value.type === 'FunctionExpression' && (method || kind !== 'init')) {
    const start = `${kind === 'init' ? '' : `${kind} `}${value.async ? 'async ' : ''}${value.generator ? '*' : ''}`;
    return `${start}${name}(${list(value.params)}) ${print(value.body)}`;
  }
  const text = print(value);
  return shorthand || (!computed && value.type === 'Identifier' && text === name) ? text : `${name}: ${text}`;
}

function statementText(node: Node): string {
  switch (node.type) {
    case 'BlockStatement':
      return braced(statements(node.body));
    case 'ExpressionStatement':
      return `${print(node.expression)};`;
    case 'VariableDeclaration':
      return `${node.kind} ${list(node.declarations)};`;
    case 'VariableDeclarator':
      return print(node.id) + after(' = ', node.init);
    case 'ReturnStatement':
      return `return${after(' ', node.argument)};`;
    case 'ThrowStatement':
      return `throw ${print(node.argument)};`;
    case 'BreakStatement':
      return `break${after(' ', node.label)};`;
    case 'ContinueStatement':
      return `continue${after(' ', node.label)};`;
    case 'LabeledStatement':
      return `${print(node.label)}: ${print(node.body)}`;
    case 'IfStatement': {
      const otherwise = after(' else ', node.alternate);
      return `if (${print(node.test)}) ${print(node.consequent)}${otherwise === ' else {}' ? '' : otherwise}`;
    }
    case 'ForStatement':
      return `for (${clause(node.init)};${after(' ', node.test)};${after(' ', node.update)}) ${print(node.body)}`;
    case 'ForInStatement':
      return `for (${clause(node.left)} in ${print(node.right)}) ${print(node.body)}`;
    case 'ForOfStatement':
      return `for ${node.await ? 'await ' : ''}(${clause(node.left)} of ${print(node.right)}) ${print(node.body)}`;
    case 'WhileStatement':
      return `while (${print(node.test)}) ${print(node.body)}`;
    case 'DoWhileStatement':
      return `do ${print(node.body)} while (${print(node.test)});`;
    case 'SwitchStatement':
      return `switch (${print(node.discriminant)}) ${braced(statements(node.cases))}`;
    case 'SwitchCase':
      return `${after('case ', node.test) || 'default'}: ${statements(node.consequent)}`.trimEnd();
    case 'TryStatement':
      return `try ${print(node.block)}${after(' ', node.handler)}${after(' finally ', node.finalizer)}`;
    case 'CatchClause':
      return `catch ${node.param ? `(${print(node.param)}) ` : ''}${print(node.body)}`;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return `class${after(' ', node.id)}${after(' extends ', node.superClass)} { ... }`;
    case 'DebuggerStatement':
      return 'debugger;';
    case 'EmptyStatement':
      return ';';
    default:
      return '...';
  }
}

/** Prints `node` without any parentheses around it. */
export function printBare(node: Node): string {
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'PrivateIdentifier':
      return `#${node.name}`;
    case 'Literal':
      return oneLine(node.raw as string);
    case 'ThisExpression':
      return 'this';
    case 'Super':
      return 'super';
    case 'MetaProperty':
      return `${node.meta.name}.${node.property.name}`;
    case 'TemplateLiteral': {
      const parts = node.quasis.map(({ value }, at) => {
        const expression = node.expressions[at];
        return oneLine(value.raw) + (expression ? `\${${print(expression)}}` : '');
      });
      return `\`${parts.join('')}\``;
    }
    case 'TaggedTemplateExpression':
      return print(node.tag) + print(node.quasi);
    case 'MemberExpression':
      return node.computed
        ? `${print(node.object)}${node.optional ? '?.' : ''}[${print(node.property)}]`
        : `${print(node.object)}${node.optional ? '?.' : '.'}${print(node.property)}`;
    case 'CallExpression':
      return `${print(node.callee)}${node.optional ? '?.' : ''}(${list(node.arguments)})`;
    case 'NewExpression':
      return `new ${print(node.callee)}(${list(node.arguments)})`;
    case 'ImportExpression':
      return `import(${print(node.source)}${after(', ', node.options)})`;
    case 'UnaryExpression': {
      const argument = print(node.argument);
      const isApart = node.operator.length > 1 || (node.operator !== '!' && argument.startsWith(node.operator));
      return `${node.operator}${isApart ? ' ' : ''}${argument}`;
    }
    case 'UpdateExpression':
      return node.prefix ? node.operator + print(node.argument) : print(node.argument) + node.operator;
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
      return `${print(node.left)} ${node.operator} ${print(node.right)}`;
    case 'AssignmentPattern':
      return `${print(node.left)} = ${print(node.right)}`;
    case 'ConditionalExpression':
      return `${print(node.test)} ? ${print(node.consequent)} : ${print(node.alternate)}`;
    case 'SequenceExpression':
      return list(node.expressions);
    case 'ArrayExpression':
    case 'ArrayPattern':
      return `[${list(node.elements)}${node.elements.at(-1) === null ? ',' : ''}]`;
    case 'ObjectExpression':
    case 'ObjectPattern':
      return braced(list(node.properties));
    case 'Property':
      return propertyText(node as Property);
    case 'SpreadElement':
    case 'RestElement':
      return `...${print(node.argument)}`;
    case 'AwaitExpression':
      return `await ${print(node.argument)}`;
    case 'YieldExpression':
      return `yield${node.delegate ? '*' : ''}${after(' ', node.argument)}`;
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return functionText(node);
    default:
      return statementText(node);
  }
}

export function print(node: OptionalNode): string {
  if (!node) return '';
  return notesOn(node).isBracketed ? `(${printBare(node)})` : printBare(node);
}

/** A function's body; only the expression, if all that it does is to return one. */
export function printBody({ body }: FunctionNode): string {
  const [only, another] = body.type === 'BlockStatement' ? body.body : [];
  return printBare((only?.type === 'ReturnStatement' && !another && only.argument) || body);
}
