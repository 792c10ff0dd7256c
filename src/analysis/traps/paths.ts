// Where the value of an expression comes from, as far as the text shows it.
import type { CallExpression } from 'acorn';
import { declaringName } from '../../reading/actions.ts';
import { freeCallee } from '../../reading/names.ts';
import type { Syntax } from '../../reading/parse.ts';
import { isFunctionNode, keyIn, keyOf, type Node, parentOf } from '../../reading/tree.ts';

/** A function's text, and what its parameters stand for. */
export interface Source {
  readonly syntax: Syntax;
  /** The position of `self`. Absent where `this` is the object. */
  readonly selfAt: number | undefined;
  /** The position of the call's first argument. */
  readonly argumentsAt: number;
}

/**
 * - `element`: some element of a collection. `copy`: a new collection of the same elements.
 * - `private`: a `#private` field. `result`: what some other method gives. `peer`: the inside of a handle.
 */
export type Step = { readonly key: string } | 'element' | 'copy' | 'private' | 'result' | 'peer';

export interface Path {
  /** A number is the index of an argument. */
  readonly root: 'self' | 'value' | number;
  readonly steps: readonly Step[];
  readonly isOld?: boolean;
}

// Ends a circle of aliases.
const LONGEST_PATH = 32;

const words = (text: string): Set<string | undefined> => new Set(text.split(' '));

const GIVING_ELEMENTS = words('get at find findLast');
const GIVING_COPIES = words('slice filter toSorted toReversed values');

/** The methods of collections and iterators whose first argument is called with each element. */
export const VISITING = words('every some map flatMap filter find findIndex findLast findLastIndex forEach');

/** `'b'` for `a.b(c)`. */
export const methodCalledBy = (call: Node | undefined): string | undefined =>
  call?.type === 'CallExpression' && call.callee.type === 'MemberExpression' ? keyOf(call.callee) : undefined;

/** `a` for `a.b(c)`. */
export const receiverOf = ({ callee }: CallExpression): Node =>
  callee.type === 'MemberExpression' ? callee.object : callee;

/** `'Set'` for `new Set(a)`, and `'Array.from'` for `Array.from(a)`, where the first name comes from outside. */
export function globalCalledBy({ scopes }: Syntax, call: Node): string | undefined {
  if (call.type !== 'CallExpression' && call.type !== 'NewExpression') return undefined;
  const { callee } = call;
  if (callee.type !== 'MemberExpression') return scopes.globalName(callee);
  const owner = scopes.globalName(callee.object);
  return owner && `${owner}.${keyOf(callee)}`;
}

export function extend(path: Path | undefined, step: Step): Path | undefined {
  if (!path) return undefined;
  const passesCopy = path.steps.at(-1) === 'copy' && (step === 'element' || step === 'copy');
  return { ...path, steps: [...(passesCopy ? path.steps.slice(0, -1) : path.steps), step] };
}

/** False for what the function has made for itself. */
export const isShared = ({ steps }: Path): boolean => !steps.includes('copy') && !steps.includes('result');

function pathOfParameter(source: Source, fn: Node, position: number, depth: number): Path | undefined {
  const { syntax, selfAt, argumentsAt } = source;
  if (fn === syntax.tree) {
    if (position === selfAt) return { root: 'self', steps: [] };
    return position < argumentsAt ? undefined : { root: position - argumentsAt, steps: [] };
  }
  const call = parentOf(fn);
  if (position !== 0 || call?.type !== 'CallExpression' || !VISITING.has(methodCalledBy(call))) return undefined;
  return extend(pathOf(source, receiverOf(call), depth), 'element');
}

/** What a declared name, or a pattern, is given. */
function pathGiven(source: Source, target: Node, depth: number): Path | undefined {
  const parent = parentOf(target) as Node;
  if (isFunctionNode(parent)) return pathOfParameter(source, parent, (parent.params as Node[]).indexOf(target), depth);
  switch (parent.type) {
    case 'AssignmentPattern':
      return pathGiven(source, parent, depth);
    case 'ArrayPattern':
      return extend(pathGiven(source, parent, depth), 'element');
    case 'Property': {
      const key = keyIn(parent);
      return extend(pathGiven(source, parentOf(parent) as Node, depth), key === undefined ? 'element' : { key });
    }
    case 'VariableDeclarator': {
      const loop = parentOf(parentOf(parent) as Node);
      if (parent.init) return pathOf(source, parent.init, depth);
      return loop?.type === 'ForOfStatement' ? extend(pathOf(source, loop.right, depth), 'element') : undefined;
    }
    default:
      return undefined;
  }
}

function pathOfCall(source: Source, call: CallExpression, depth: number): Path | undefined {
  const name = freeCallee(source.syntax, call);
  const [first] = call.arguments;
  if (name === 'value') return first ? undefined : { root: 'value', steps: [] };
  if (name === 'peer') return first && extend(pathOf(source, first, depth), 'peer');
  if (name === 'old') {
    const path: Path | undefined = first ? pathOf(source, first, depth) : { root: 'self', steps: [] };
    return path && { ...path, isOld: true };
  }
  const key = methodCalledBy(call);
  const receiver = key === undefined ? undefined : pathOf(source, receiverOf(call), depth);
  // A method of `self` may give anything, whatever its name.
  if (key === undefined || (receiver?.root === 'self' && receiver.steps.length === 0)) return undefined;
  return extend(receiver, GIVING_ELEMENTS.has(key) ? 'element' : GIVING_COPIES.has(key) ? 'copy' : 'result');
}

/** Nothing for a value of the function's own, for one from outside it, and for a variable that is reassigned. */
export function pathOf(source: Source, node: Node, depth = 0): Path | undefined {
  if (depth > LONGEST_PATH) return undefined;
  switch (node.type) {
    case 'ThisExpression':
      return source.selfAt === undefined && source.syntax.scopes.isOwnThis(node)
        ? { root: 'self', steps: [] }
        : undefined;
    case 'Identifier': {
      const name = declaringName(source.syntax, node);
      return name && pathGiven(source, name, depth + 1);
    }
    case 'MemberExpression': {
      const key = keyOf(node);
      const step = key !== undefined ? { key } : node.computed ? 'element' : 'private';
      return extend(pathOf(source, node.object, depth + 1), step);
    }
    case 'ArrayExpression': {
      const [only, another] = node.elements;
      if (only?.type !== 'SpreadElement' || another) return undefined;
      return extend(pathOf(source, only.argument, depth + 1), 'copy');
    }
    case 'CallExpression':
      return pathOfCall(source, node, depth + 1);
    default:
      return undefined;
  }
}

export function isSelf(source: Source, node: Node): boolean {
  const path = pathOf(source, node);
  return path?.root === 'self' && path.steps.length === 0 && !path.isOld;
}
