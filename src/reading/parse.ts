// Parses a function's text into a syntax tree with scopes.
import { type Options, type ParenthesizedExpression, parseExpressionAt } from 'acorn';
import { Scopes } from './scopes.ts';
import { type FunctionNode, isFunctionNode, type Node } from './tree.ts';
import { restoreNames, uncompile } from './uncompile.ts';

export interface Syntax {
  /** For a class, its constructor. */
  readonly tree: FunctionNode;
  readonly scopes: Scopes;
}

// The text is cut out of its class and its module, so `super`, `#private` names and `import.meta` must be allowed.
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
  preserveParens: true,
};

function expressionIn(text: string): Node | undefined {
  try {
    return (parseExpressionAt(`(${text})`, 0, OPTIONS) as ParenthesizedExpression).expression;
  } catch {
    return undefined;
  }
}

function asFunction(text: string): Node | undefined {
  const node = expressionIn(text);
  if (node?.type !== 'ClassExpression') return node;
  return node.body.body.flatMap((each) => ('kind' in each && each.kind === 'constructor' ? each.value : []))[0];
}

function asMethod(text: string): Node | undefined {
  // Both wrappings are tried: only an object literal allows sloppy code, and only a class a method named `#name`.
  const node = expressionIn(`{${text}}`) ?? expressionIn(`class{${text}}`);
  const [member] =
    node?.type === 'ClassExpression' ? node.body.body : node?.type === 'ObjectExpression' ? node.properties : [];
  return member?.type === 'Property' || member?.type === 'MethodDefinition' ? member.value : undefined;
}

/** Undefined for text that is no function, and for syntax that acorn does not know. */
export function parse(text: string): Syntax | undefined {
  // A failed attempt is slow, so the likelier form goes first.
  const mayBeMethod = text.endsWith('}') && !text.startsWith('(') && !text.startsWith('function');
  const tree = mayBeMethod ? (asMethod(text) ?? asFunction(text)) : (asFunction(text) ?? asMethod(text));
  if (!tree || !isFunctionNode(tree)) return undefined;
  uncompile(tree);
  const scopes = new Scopes(tree);
  restoreNames(tree, scopes);
  return { tree, scopes };
}
