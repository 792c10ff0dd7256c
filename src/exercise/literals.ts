// The numbers and strings that stand in the text of one function or class.
import { type Bag, type Fn, isReference, isSurelyClass, sourceOf } from '../language/values.ts';
import { BINARY, type BinaryOperator } from '../reading/operators.ts';
import { parse, type Syntax } from '../reading/parse.ts';
import { read } from '../reading/reading.ts';
import { calleeOf, isCalled, type Node, splitPath, walk, writtenBy } from '../reading/tree.ts';
import { scopesAround } from './closure.ts';

export type Literal = number | bigint | string;

type Numeric = number | bigint;

const isNumeric = (value: unknown): value is Numeric => typeof value === 'number' || typeof value === 'bigint';

/** Compilers turn the exports of a module into getters, which are safe to run. */
const isModule = (value: Bag): boolean =>
  Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === 'Module' || Object.hasOwn(value, '__esModule');

/** Runs no getter of the user's. The length of an array is left out, since it is seldom constant. */
function propertyOf(holder: unknown, key: string): unknown {
  if (!isReference(holder) || (Array.isArray(holder) && key === 'length')) return undefined;
  return isModule(holder) ? (holder as Bag)[key] : Object.getOwnPropertyDescriptor(holder, key)?.value;
}

/** `'a.b'` for the access `a.b`, if `a` comes from outside the function. */
function outerPathOf({ scopes }: Syntax, node: Node): string | undefined {
  const [start, keys] = splitPath(node);
  const name = scopes.freeName(start);
  return name && [name, ...keys].join('.');
}

/** Whether the literals in `node` say nothing of arguments: error messages, `'use strict'`, `typeof x === 'string'`. */
function isNoData(node: Node): boolean {
  const callee = calleeOf(node);
  if (node.type === 'ThrowStatement' || (callee?.type === 'Identifier' && callee.name.endsWith('Error'))) return true;
  if (node.type === 'ExpressionStatement') return !!node.directive;
  const operands = node.type === 'BinaryExpression' ? [node.left, node.right] : [];
  return operands.some((each) => each.type === 'UnaryExpression' && each.operator === 'typeof');
}

/** False for the name of a property, and for a label. */
const isVariable = ({ scopes }: Syntax, name: Node): boolean =>
  !!scopes.variableOf(name) || scopes.free.some((each) => each === name);

/** Works out the numeric expressions of one function, as far as they are made of literals and named constants. */
class Folder {
  readonly #fn: Fn;
  readonly #syntax: Syntax;
  readonly #assigned: ReadonlySet<string | undefined>;
  readonly #folded = new Map<Node, Numeric | undefined>();
  #outerScopes: Bag[] | undefined;

  constructor(fn: Fn, syntax: Syntax, assigned: ReadonlySet<string | undefined>) {
    this.#fn = fn;
    this.#syntax = syntax;
    this.#assigned = assigned;
  }

  fold(node: Node): Numeric | undefined {
    if (this.#folded.has(node)) return this.#folded.get(node);
    // Stored first, so that a variable defined in terms of itself does not recurse for ever.
    this.#folded.set(node, undefined);
    try {
      const value = this.#evaluate(node);
      // Only numbers get through, because a string in a closure may be a secret, and arguments are printed.
      if (isNumeric(value)) this.#folded.set(node, value);
    } catch {
      // A bigint was mixed with a number, or an import has no value yet. Either way there is no constant.
    }
    return this.#folded.get(node);
  }

  #evaluate(node: Node): unknown {
    if (node.type === 'Literal') return node.value;
    if (node.type === 'UnaryExpression') {
      const operand = node.operator === '-' ? this.fold(node.argument) : undefined;
      return operand && -operand;
    }
    if (node.type === 'BinaryExpression') {
      const [left, right] = [this.fold(node.left), this.fold(node.right)];
      if (left === undefined || right === undefined) return undefined;
      return BINARY[node.operator as BinaryOperator]?.(left as number, right as number);
    }
    const variable = this.#syntax.scopes.variableOf(node);
    if (!variable) return this.#outerValue(node);
    const { declaration, isReassigned } = variable;
    const isPlain = declaration.type === 'VariableDeclarator' && declaration.id.type === 'Identifier';
    return isPlain && !isReassigned && declaration.init ? this.fold(declaration.init) : undefined;
  }

  /** The present value of `LIMIT` or `limits.most`, where that name is defined outside the function. */
  #outerValue(node: Node): unknown {
    const path = outerPathOf(this.#syntax, node);
    if (!path || this.#assigned.has(path) || isCalled(node)) return undefined;
    const [start, keys] = splitPath(node);
    const [name = ''] = path.split('.');
    this.#outerScopes ??= scopesAround(this.#fn);
    // A test runner compiles an imported name into a property of a module object, and the tree has only the name.
    const isImported = this.#syntax.scopes.globalName(start) === undefined;
    const holders = isImported ? this.#modulesNamed(this.#outerScopes.slice(0, -1)) : this.#outerScopes;
    const holder = holders.find((each) => Object.hasOwn(each, name));
    return [name, ...keys].reduce(propertyOf, holder);
  }

  #modulesNamed(scopes: Bag[]): Bag[] {
    const text = sourceOf(this.#fn);
    return scopes
      .flatMap((scope) => Object.entries(scope))
      .flatMap(([name, value]) => (isReference(value) && text.includes(name) && isModule(value) ? [value] : []));
  }
}

/** A class is read whole, with its fields and `#private` methods, by making it the body of a function. */
const syntaxOf = (fn: Fn): Syntax | undefined => (isSurelyClass(fn) ? parse(`() => ${sourceOf(fn)}`) : read(fn).syntax);

/** The literals of each function, with the values of its constant expressions and of the numbers that it names. */
export function literalsOf(functions: Fn[]): Map<Fn, Literal[]> {
  const parsed = [...new Set(functions)].flatMap((fn) => {
    const syntax = syntaxOf(fn);
    return syntax ? [{ fn, syntax }] : [];
  });
  // An outer variable that any of the functions assigns is state, not a constant. Using its present value would make
  // the same seed give different runs.
  const assigned = new Set<string | undefined>();
  for (const { syntax } of parsed) {
    walk(syntax.tree, (node) => {
      for (const target of writtenBy(node)) assigned.add(outerPathOf(syntax, target));
    });
  }
  return new Map(
    parsed.map(({ fn, syntax }) => {
      const folder = new Folder(fn, syntax, assigned);
      const found: (Literal | null | undefined)[] = [];
      walk(syntax.tree, (node) => {
        if (isNoData(node)) return false;
        if (node.type === 'TemplateElement') found.push(node.value.cooked);
        else if (node.type === 'Literal' && typeof node.value === 'string') found.push(node.value);
        else if (node.type !== 'Identifier' || isVariable(syntax, node)) found.push(folder.fold(node));
        return true;
      });
      return [fn, found.filter((each) => each !== undefined && each !== null)];
    }),
  );
}
