// Which variable each name in a function stands for.
import type { Identifier } from 'acorn';
import {
  childrenOf,
  type FunctionNode,
  isFunctionNode,
  isLoop,
  type Node,
  parentOf,
  targetsIn,
  writtenBy,
} from './tree.ts';

export interface Variable {
  /**
   * The node that declares it: a declarator, a `catch` clause, a class, or a function (for its name or a parameter).
   */
  readonly declaration: Node;
  /** The index of the outermost function's parameter that it is, or is destructured from. Otherwise undefined. */
  readonly position: number | undefined;
  /** Whether it is a parameter, of the outermost function or of an inner one. */
  readonly isParameter: boolean;
  /** Every occurrence, the declaring one included. */
  readonly mentions: Identifier[];
  isReassigned: boolean;
}

interface LexicalScope {
  readonly variables: Map<string, Variable>;
  readonly outer: LexicalScope | undefined;
  readonly isFunction: boolean;
}

const BLOCKS = ['BlockStatement', 'SwitchStatement', 'CatchClause', 'ClassExpression', 'StaticBlock'];

/** False for a property's name and for a label. */
function namesVariable(name: Identifier): boolean {
  const parent = parentOf(name) as Node;
  if (parent.type === 'MemberExpression') return parent.computed || parent.object === name;
  if ('computed' in parent) return parent.computed || parent.value === name;
  return parent.type !== 'MetaProperty' && !('label' in parent);
}

export class Scopes {
  /** The names that come from outside the function. */
  readonly free: Identifier[] = [];
  readonly #tree: FunctionNode;
  readonly #variables = new Map<Node, Variable>();
  readonly #imports: Node[] = [];

  constructor(tree: FunctionNode) {
    this.#tree = tree;
    const mentions: [Identifier, LexicalScope][] = [];
    const written: Node[] = [];
    const visit = (node: Node, outer: LexicalScope): void => {
      if (node.type === 'Identifier') {
        if (namesVariable(node)) mentions.push([node, outer]);
        return;
      }
      const scope = this.#enter(node, outer);
      written.push(...writtenBy(node));
      for (const child of childrenOf(node)) {
        visit(child, node.type === 'FunctionDeclaration' && child === node.id ? outer : scope);
      }
    };
    visit(tree, { variables: new Map(), outer: undefined, isFunction: true });

    for (const [name, innermost] of mentions) {
      let scope: LexicalScope | undefined = innermost;
      while (scope && !scope.variables.has(name.name)) scope = scope.outer;
      const variable = scope?.variables.get(name.name);
      (variable?.mentions ?? this.free).push(name);
      if (variable) this.#variables.set(name, variable);
    }
    for (const target of written) {
      const variable = this.variableOf(target);
      if (variable) variable.isReassigned = true;
    }
  }

  /** Declares what `node` declares, and gives the scope of what is in it. */
  #enter(node: Node, outer: LexicalScope): LexicalScope {
    const declare = (
      scope: LexicalScope,
      pattern: Node | null | undefined,
      declaration: Node,
      place?: number,
    ): void => {
      for (const { name } of targetsIn(pattern) as Identifier[]) {
        const earlier = scope.variables.get(name);
        if (earlier) earlier.isReassigned = true;
        else {
          const position = node === this.#tree ? place : undefined;
          const isParameter = place !== undefined;
          scope.variables.set(name, { declaration, position, isParameter, mentions: [], isReassigned: false });
        }
      }
    };
    const within = (scope: LexicalScope, isFunction = false): LexicalScope => ({
      variables: new Map(),
      outer: scope,
      isFunction,
    });

    if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') declare(outer, node.id, node);
    if (node.type === 'VariableDeclaration') {
      let scope = outer;
      while (node.kind === 'var' && !scope.isFunction) scope = scope.outer as LexicalScope;
      for (const declarator of node.declarations) declare(scope, declarator.id, declarator);
    }
    if (isFunctionNode(node)) {
      const named = node.type === 'FunctionExpression' && node.id ? within(outer) : outer;
      if (named !== outer) declare(named, node.id, node);
      const scope = within(named, true);
      for (const [place, parameter] of node.params.entries()) declare(scope, parameter, node, place);
      return scope;
    }
    if (!BLOCKS.includes(node.type) && !isLoop(node)) return outer;
    const scope = within(outer, node.type === 'StaticBlock');
    if (node.type === 'CatchClause') declare(scope, node.param, node);
    if (node.type === 'ClassExpression') declare(scope, node.id, node);
    return scope;
  }

  /** The variable that `node` names. Undefined if it comes from outside the function, or if `node` is no name. */
  variableOf(node: Node): Variable | undefined {
    return this.#variables.get(node);
  }

  /** The name, if `node` is one that comes from outside the function. */
  freeName(node: Node): string | undefined {
    return node.type === 'Identifier' && !this.#variables.has(node) ? node.name : undefined;
  }

  /** As `freeName`, but undefined for a name that a bundler's output shows to be imported. */
  globalName(node: Node): string | undefined {
    return this.#imports.includes(node) ? undefined : this.freeName(node);
  }

  /** Whether `node` is the `this` that the function is called with. */
  isOwnThis(node: Node): boolean {
    if (node.type !== 'ThisExpression') return false;
    let holder = parentOf(node);
    while (holder && !['FunctionExpression', 'FunctionDeclaration', 'ClassBody'].includes(holder.type)) {
      holder = parentOf(holder);
    }
    return holder === this.#tree;
  }

  hasName(name: string): boolean {
    return [...this.free, ...this.#variables.keys()].some((each) => (each as Identifier).name === name);
  }

  noteImport(moduleObject: Identifier, imported: Identifier): void {
    this.free[this.free.indexOf(moduleObject)] = imported;
    this.#imports.push(imported);
  }
}
