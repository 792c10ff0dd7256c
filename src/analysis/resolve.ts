// Resolves a variable to the place where it gets its only value. The caller's `Meaning` turns that place into what the
// caller needs: a live value, a path from the parameters, or the value in a failed call.
import type { CallExpression } from 'acorn';
import { getOrMake } from '../language/tables.ts';
import type { Syntax } from '../reading/parse.ts';
import { isFunctionNode, keyIn, methodCalledBy, type Node, parentOf, receiverOf, targetsIn } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';

/**
 * How to compute a `Value` for each way in which a variable can get one. A method gives undefined where it cannot tell,
 * and may be left out. `place` is the name or pattern that receives the value.
 */
export interface Meaning<Value> {
  expression(node: Node): Value | undefined;
  parameter?(position: number): Value | undefined;
  rest?(position: number): Value | undefined;
  /** `key` is absent where it is computed. */
  property?(holder: Value, key: string | undefined, place: Node): Value | undefined;
  item?(list: Value, index: number, place: Node): Value | undefined;
  /** The variable of a loop over `collection`, or the parameter of a callback that visits it. */
  element?(collection: Node): Value | undefined;
  withDefault?(given: Value, fallback: Node): Value | undefined;
}

const declaringNames = new WeakMap<Node, (Node | undefined)[]>();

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

/** The identifier that declares the variable `name`. Undefined if it is reassigned, or comes from outside. */
export const declaringName = (syntax: Syntax, name: Node): Node | undefined =>
  getOrMake(declaringNames, name, () => [findDeclaringName(syntax, name)])[0];

function givenToParameter<Value>(syntax: Syntax, fn: Node, position: number, meaning: Meaning<Value>) {
  if (fn === syntax.tree) return meaning.parameter?.(position);
  const call = parentOf(fn);
  const isElement = methodNamed(methodCalledBy(call)).passesElement === position;
  return isElement ? meaning.element?.(receiverOf(call as CallExpression)) : undefined;
}

/** What a declared name, or a pattern, is given. */
export function givenTo<Value>(syntax: Syntax, target: Node, meaning: Meaning<Value>): Value | undefined {
  const parent = parentOf(target) as Node;
  if (isFunctionNode(parent)) {
    return givenToParameter(syntax, parent, (parent.params as Node[]).indexOf(target), meaning);
  }
  switch (parent.type) {
    case 'VariableDeclarator': {
      if (parent.init) return meaning.expression(parent.init);
      const loop = parentOf(parentOf(parent) as Node);
      return loop?.type === 'ForOfStatement' ? meaning.element?.(loop.right) : undefined;
    }
    case 'AssignmentExpression':
      return meaning.expression(parent.right);
    case 'AssignmentPattern': {
      const given = givenTo(syntax, parent, meaning);
      return given && meaning.withDefault?.(given, parent.right);
    }
    case 'RestElement':
      return parentOf(parent) === syntax.tree ? meaning.rest?.(syntax.tree.params.length - 1) : undefined;
    case 'Property': {
      const holder = givenTo(syntax, parentOf(parent) as Node, meaning);
      return holder && meaning.property?.(holder, keyIn(parent), target);
    }
    case 'ArrayPattern': {
      const list = givenTo(syntax, parent, meaning);
      return list && meaning.item?.(list, (parent.elements as Node[]).indexOf(target), target);
    }
    default:
      return undefined;
  }
}

/** The variables being resolved. Guards against endless recursion on one that is declared in terms of itself. */
const resolving = new Set<Node>();

/** What `name` stands for. Nothing, for a variable that is reassigned or comes from outside the function. */
export function resolve<Value>(syntax: Syntax, name: Node, meaning: Meaning<Value>): Value | undefined {
  const declared = declaringName(syntax, name);
  if (!declared || resolving.has(declared)) return undefined;
  resolving.add(declared);
  try {
    return givenTo(syntax, declared, meaning);
  } finally {
    resolving.delete(declared);
  }
}
