// What each name in a script is bound to. Types have names of their own, as in TypeScript.
import type { CallExpression, Decorator, Identifier, JSXIdentifier, Node, Program, StringLiteral } from '@babel/types';
import { forEachChild, isWrapper } from './syntax.ts';

export interface Binding {
  readonly name: string;
  /** The name, at each place that declares it. */
  readonly declared: Identifier[];
  readonly references: Reference[];
  isReassigned: boolean;
}

export interface Reference {
  readonly node: Identifier | JSXIdentifier;
  /** `typeof` is a type that names a value, and an `export` may name either. */
  readonly use: 'value' | 'type' | 'typeof' | 'export';
  readonly bindings: Binding[];
}

type Space = 'values' | 'types';

interface Scope extends Partial<Record<Space, Map<string, Binding>>> {
  readonly outer?: Scope;
  readonly holdsVars?: boolean;
}

const SPACES_DECLARED: Partial<Record<Node['type'], Space[]>> = {
  FunctionDeclaration: ['values'],
  TSDeclareFunction: ['values'],
  ClassDeclaration: ['values', 'types'],
  TSEnumDeclaration: ['values', 'types'],
  TSModuleDeclaration: ['values', 'types'],
  TSImportEqualsDeclaration: ['values', 'types'],
  TSInterfaceDeclaration: ['types'],
  TSTypeAliasDeclaration: ['types'],
};

const SPACES_READ: Record<Reference['use'], Space[]> = {
  value: ['values'],
  typeof: ['values'],
  type: ['types'],
  export: ['values', 'types'],
};

const FUNCTION = /^(FunctionDeclaration|(Arrow)?FunctionExpression|ObjectMethod|Class(Private)?Method|TSDeclare\w+)$/;
const VAR_SCOPE = /^(StaticBlock|TSModuleBlock)$/;
const BLOCK_SCOPE = /^(BlockStatement|For(In|Of)?Statement|CatchClause|SwitchStatement|(Class|Function)Expression)$/;
const TYPE_KEY = /^(typeAnnotation|returnType|(superT|t)ype(Parameters|Arguments)|implements)$/;

const varScopeOf = (scope: Scope): Scope => (scope.holdsVars ? scope : varScopeOf(scope.outer as Scope));

function lookUp(name: string, space: Space, scope: Scope | undefined): Binding | undefined {
  return scope && (scope[space]?.get(name) ?? lookUp(name, space, scope.outer));
}

export class Scopes {
  readonly references: Reference[] = [];
  /** Outer ones come before those that they hold. */
  readonly calls: CallExpression[] = [];
  readonly decorators: Decorator[] = [];
  readonly strings: StringLiteral[] = [];
  hasJsx = false;
  readonly #parents = new Map<Node, Node>();
  readonly #bindings = new Map<Node, Binding>();
  readonly #pending: [Reference, Scope][] = [];

  constructor(program: Program) {
    this.#visit(program, { holdsVars: true });
    // A name may be used above its declaration, so none is looked up before the end.
    for (const [reference, scope] of this.#pending) {
      for (const space of SPACES_READ[reference.use]) {
        const binding = lookUp(reference.node.name, space, scope);
        if (!binding || reference.bindings.includes(binding)) continue;
        binding.references.push(reference);
        reference.bindings.push(binding);
        if (space === 'values') this.#bindings.set(reference.node, binding);
        if (this.#isAssigned(reference.node)) binding.isReassigned = true;
      }
      this.references.push(reference);
    }
  }

  parentOf(node: Node): Node | undefined {
    return this.#parents.get(node);
  }

  /** `node` with the parentheses and casts around it. */
  wrapped(node: Node): Node {
    const parent = this.parentOf(node);
    return isWrapper(parent) ? this.wrapped(parent) : node;
  }

  /** The binding that an identifier declares or reads. A global has none. */
  bindingOf(node: Node): Binding | undefined {
    return this.#bindings.get(node);
  }

  /** Where the name `node` was declared, if it stands for one thing all its life. */
  constantOf(node: Node): Identifier | undefined {
    const binding = this.bindingOf(node);
    return binding?.declared.length === 1 && !binding.isReassigned ? binding.declared[0] : undefined;
  }

  /** The expression that the constant `node` was given. */
  valueOf(node: Node): Node | undefined {
    const name = this.constantOf(node);
    const declarator = name && this.parentOf(name);
    return (declarator?.type === 'VariableDeclarator' && declarator.init) || undefined;
  }

  #isAssigned(node: Node): boolean {
    const parent = this.parentOf(node);
    switch (parent?.type) {
      case 'AssignmentExpression':
      case 'AssignmentPattern':
      case 'ForInStatement':
      case 'ForOfStatement':
        return parent.left === node;
      case 'UpdateExpression':
      case 'ArrayPattern':
      case 'RestElement':
        return true;
      case 'ObjectProperty':
        return parent.value === node && this.parentOf(parent)?.type === 'ObjectPattern';
      default:
        return isWrapper(parent) && this.#isAssigned(parent);
    }
  }

  #declare(name: Identifier, scope: Scope, spaces: Space[]): void {
    const known = spaces.map((space) => scope[space]?.get(name.name)).find(Boolean);
    const binding = known ?? { name: name.name, declared: [], references: [], isReassigned: false };
    binding.declared.push(name);
    this.#bindings.set(name, binding);
    for (const space of spaces) scope[space] = (scope[space] ?? new Map()).set(name.name, binding);
  }

  #refer(node: Reference['node'], use: Reference['use'], scope: Scope): void {
    this.#pending.push([{ node, use, bindings: [] }, scope]);
  }

  #children(node: Node, visit: (child: Node, key: string) => void): void {
    forEachChild(node, (child, key) => {
      this.#parents.set(child, node);
      visit(child, key);
    });
  }

  /** Declares the names of a pattern in `home`. Its defaults and computed keys are read in `scope`. */
  #visitPattern(node: Node, scope: Scope, home: Scope): void {
    if (node.type === 'Identifier') this.#declare(node, home, ['values']);
    this.#children(node, (child, key) => {
      // A parameter's decorators cannot see the parameters.
      if (key === 'decorators') this.#visit(child, scope.outer as Scope);
      else if (key === 'key' || key === 'right' || TYPE_KEY.test(key)) this.#visitChild(node, child, key, scope);
      else this.#visitPattern(child, scope, home);
    });
  }

  #visitType(node: Node, scope: Scope): void {
    this.#children(node, (child, key) => {
      const isValue = key === 'exprName' || (key === 'key' && 'computed' in node && node.computed);
      if (!isValue && key !== 'typeName' && key !== 'expression') return this.#visitType(child, scope);
      let root = child;
      while (root.type === 'TSQualifiedName' || root.type === 'MemberExpression') {
        root = 'left' in root ? root.left : root.object;
      }
      if (root.type === 'Identifier') this.#refer(root, isValue ? 'typeof' : 'type', scope);
    });
  }

  #visitChild(node: Node, child: Node, key: string, scope: Scope): void {
    const isLabel = key === 'key' || key === 'property' ? !('computed' in node && node.computed) : key === 'label';
    if (TYPE_KEY.test(key)) this.#visitType(child, scope);
    else if (!isLabel) this.#visit(child, scope);
  }

  #visit(node: Node, outer: Scope): void {
    switch (node.type) {
      case 'Identifier':
        this.#refer(node, 'value', outer);
        return;
      case 'JSXOpeningFragment':
      case 'JSXOpeningElement': {
        this.hasJsx = true;
        const tag = 'name' in node ? node.name : undefined;
        let root = tag;
        while (root?.type === 'JSXMemberExpression') root = root.object;
        if (root?.type === 'JSXIdentifier' && (root !== tag || !/^[a-z]/.test(root.name))) {
          this.#refer(root, 'value', outer);
        }
        break;
      }
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        this.#parents.set(node.local, node);
        this.#declare(node.local, outer, ['values', 'types']);
        return;
      case 'ExportSpecifier':
        if (!(this.parentOf(node) as { source?: Node }).source) this.#refer(node.local, 'export', outer);
        return;
      case 'ExportDefaultDeclaration':
        if (node.declaration.type === 'Identifier') this.#refer(node.declaration, 'export', outer);
        break;
      case 'MetaProperty':
      case 'ExportNamespaceSpecifier':
      case 'PrivateName':
        return;
      case 'TSIndexSignature':
        this.#visitType(node, outer);
        return;
      case 'CallExpression':
        this.calls.push(node);
        break;
      case 'Decorator':
        this.decorators.push(node);
        break;
      case 'StringLiteral':
        this.strings.push(node);
        return;
    }
    const isFunction = FUNCTION.test(node.type);
    const holdsVars = isFunction || VAR_SCOPE.test(node.type);
    const scope = holdsVars || BLOCK_SCOPE.test(node.type) ? { outer, holdsVars } : outer;
    this.#children(node, (child, key) => {
      if (key === 'id' && node.type === 'VariableDeclarator') {
        const isVar = (this.parentOf(node) as { kind?: string }).kind === 'var';
        this.#visitPattern(child, scope, isVar ? varScopeOf(scope) : scope);
      } else if (key === 'id' && child.type === 'Identifier') {
        const spaces = SPACES_DECLARED[node.type];
        if (spaces) this.#declare(child, outer, spaces);
        else if (scope !== outer) this.#declare(child, scope, ['values']);
      } else if (key === 'params' || key === 'param') this.#visitPattern(child, scope, scope);
      else if (node.type === 'TSInterfaceDeclaration') this.#visitType(child, scope);
      // A parameter's default cannot see the `var`s of the body.
      else if (key === 'body' && isFunction) this.#visit(child, { outer: scope, holdsVars });
      else this.#visitChild(node, child, key, /^(decorators|key|discriminant)$/.test(key) ? outer : scope);
    });
  }
}
