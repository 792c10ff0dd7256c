// What each name in a script is bound to. Types have names of their own, as in TypeScript.
import type {
  CallExpression,
  Decorator,
  Identifier,
  JSXIdentifier,
  Node,
  Program,
  StringLiteral,
  TSModuleDeclaration,
} from '@babel/types';
import { contains, countBefore, endOf, forEachChild, isModuleStatement, isWrapper, startOf } from './syntax.ts';

export interface NameBinding {
  readonly name: string;
  /** The name, at each place that declares it. */
  readonly declared: Identifier[];
  readonly references: Reference[];
  isReassigned: boolean;
}

export interface Reference {
  readonly node: Identifier | JSXIdentifier;
  /** `typeof` is a value named in a type, as in `let x: typeof y`. An `export` may name a value or a type. */
  readonly use: 'value' | 'type' | 'typeof' | 'export';
  readonly bindings: NameBinding[];
}

type Space = 'values' | 'types';

interface ScriptScope extends Partial<Record<Space, Map<string, NameBinding>>> {
  readonly outer?: ScriptScope;
  readonly holdsVars?: boolean;
  /** For a namespace's exports: the scope that gets the declarations, which all blocks of that namespace share. */
  readonly declaresIn?: ScriptScope;
  /** In a `declare namespace`, where everything is exported. */
  readonly isAmbient?: boolean;
}

type Visit = (child: Node, key: string) => void;

const SPACES_DECLARED: Partial<Record<Node['type'], Space[]>> = {
  FunctionDeclaration: ['values'],
  TSDeclareFunction: ['values'],
  ClassDeclaration: ['values', 'types'],
  TSEnumDeclaration: ['values', 'types'],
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
const BLOCK_SCOPE = /^(BlockStatement|For(In|Of)?Statement|CatchClause|SwitchStatement|(Class|Function)Expression)$/;
const TYPE_KEY = /^(typeAnnotation|returnType|(superT|t)ype(Parameters|Arguments)|implements)$/;

function varScopeOf(inner: ScriptScope): ScriptScope {
  let scope = inner;
  while (!scope.holdsVars) scope = scope.outer as ScriptScope;
  return scope;
}

function lookUp(name: string, space: Space, inner: ScriptScope): NameBinding | undefined {
  for (let scope: ScriptScope | undefined = inner; scope; scope = scope.outer) {
    const binding = scope[space]?.get(name);
    if (binding) return binding;
  }
  return undefined;
}

const startOfReference = ({ node }: Reference): number => startOf(node);

export class ScriptScopes {
  /** In the order of the text. */
  readonly references: Reference[] = [];
  /** In the order of the text, and outer ones before those that they hold. */
  readonly calls: CallExpression[] = [];
  readonly decorators: Decorator[] = [];
  readonly strings: StringLiteral[] = [];
  /**
   * Names that can be resolved only at run time: those under `with`, and functions that a script declares in a block.
   */
  readonly unsureNames = new Set<string>();
  hasJsx = false;
  /** The file has no import and no export, so it may not be in strict mode. */
  readonly #isScript: boolean;
  readonly #parents = new Map<Node, Node>();
  readonly #bindings = new Map<Node, NameBinding>();
  readonly #namespaces = new Map<NameBinding, ScriptScope>();
  readonly #withBodies: Node[] = [];
  readonly #pending: [Reference, ScriptScope][] = [];
  /** A list in place of recursion, since a long `a + b + ...` is a tree deeper than the call stack. */
  readonly #unvisited: [Visit, child: Node, key: string][] = [];

  constructor(program: Program) {
    this.#isScript = !program.body.some(isModuleStatement);
    this.#visit(program, { holdsVars: true });
    for (let next = this.#unvisited.pop(); next; next = this.#unvisited.pop()) next[0](next[1], next[2]);
    this.calls.sort((a, b) => startOf(a) - startOf(b) || endOf(b) - endOf(a));
    this.#pending.sort(([a], [b]) => startOfReference(a) - startOfReference(b));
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
    for (const { node } of this.#withBodies.flatMap((body) => this.referencesIn(body))) this.unsureNames.add(node.name);
  }

  referencesIn(node: Node): Reference[] {
    const indexAt = (position: number): number => countBefore(this.references, position, startOfReference);
    return this.references.slice(indexAt(startOf(node)), indexAt(endOf(node)));
  }

  callsIn(node: Node): CallExpression[] {
    const indexAt = (position: number): number => countBefore(this.calls, position, startOf);
    return this.calls.slice(indexAt(startOf(node)), indexAt(endOf(node))).filter((call) => contains(node, call));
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
  bindingOf(node: Node): NameBinding | undefined {
    return this.#bindings.get(node);
  }

  /** The identifier that declares the name `node`, if it is declared once and never reassigned. */
  constantOf(node: Node): Identifier | undefined {
    const binding = this.bindingOf(node);
    if (!binding || binding.isReassigned || this.unsureNames.has(binding.name)) return undefined;
    return binding.declared.length === 1 ? binding.declared[0] : undefined;
  }

  /** The expression that the constant `node` was given. */
  valueOf(node: Node): Node | undefined {
    const name = this.constantOf(node);
    const declarator = name && this.parentOf(name);
    return (declarator?.type === 'VariableDeclarator' && declarator.init) || undefined;
  }

  #isAtTopOfFunction(node: Node): boolean {
    const parent = this.parentOf(node) as Node;
    return parent.type === 'Program' || FUNCTION.test((this.parentOf(parent) as Node).type);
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

  #declare(name: Identifier, home: ScriptScope, spaces: Space[]): NameBinding {
    const scope = home.declaresIn ?? home;
    const known = spaces.map((space) => scope[space]?.get(name.name)).find(Boolean);
    const binding = known ?? { name: name.name, declared: [], references: [], isReassigned: false };
    binding.declared.push(name);
    this.#bindings.set(name, binding);
    for (const space of spaces) scope[space] = (scope[space] ?? new Map()).set(name.name, binding);
    return binding;
  }

  #refer(node: Reference['node'], use: Reference['use'], scope: ScriptScope): void {
    this.#pending.push([{ node, use, bindings: [] }, scope]);
  }

  #children(node: Node, visit: Visit): void {
    forEachChild(node, (child, key) => {
      this.#parents.set(child, node);
      this.#unvisited.push([visit, child, key]);
    });
  }

  /** Each block of a namespace sees its own names, then what any block of that namespace exports. */
  #visitNamespace(node: TSModuleDeclaration, outer: ScriptScope): void {
    const { id, body } = node;
    this.#parents.set(id, node);
    const binding = id.type === 'Identifier' ? this.#declare(id, outer, ['values', 'types']) : undefined;
    const exports = (binding && this.#namespaces.get(binding)) ?? { values: new Map(), types: new Map() };
    if (binding) this.#namespaces.set(binding, exports);
    const isAmbient = !!(node.declare || outer.isAmbient);
    const local: ScriptScope = { outer: { ...exports, outer }, holdsVars: true };
    const exported: ScriptScope = { outer: local, holdsVars: true, declaresIn: exports, isAmbient };
    if (!body) return;
    this.#parents.set(body, node);
    // `namespace A.B` is a namespace whose body is the exported namespace `B`.
    if (body.type === 'TSModuleDeclaration') this.#visitNamespace(body, exported);
    else {
      this.#children(body, (child) => {
        const isExported = child.type === 'ExportNamedDeclaration' || ('isExport' in child && child.isExport);
        this.#visit(child, isAmbient || isExported ? exported : local);
      });
    }
  }

  /** Declares the names of a pattern in `home`. Its defaults and computed keys are read in `scope`. */
  #visitPattern(node: Node, scope: ScriptScope, home: ScriptScope): void {
    if (node.type === 'Identifier') this.#declare(node, home, ['values']);
    this.#children(node, (child, key) => {
      // A parameter's decorators cannot see the parameters.
      if (key === 'decorators') this.#visit(child, scope.outer as ScriptScope);
      else if (key === 'key' || key === 'right' || TYPE_KEY.test(key)) this.#visitChild(node, child, key, scope);
      else this.#visitPattern(child, scope, home);
    });
  }

  #visitType(node: Node, scope: ScriptScope): void {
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

  #visitChild(node: Node, child: Node, key: string, scope: ScriptScope): void {
    const isLabel = key === 'key' || key === 'property' ? !('computed' in node && node.computed) : key === 'label';
    if (TYPE_KEY.test(key)) this.#visitType(child, scope);
    else if (!isLabel) this.#visit(child, scope);
  }

  #visit(node: Node, outer: ScriptScope): void {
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
      case 'TSModuleDeclaration':
        this.#visitNamespace(node, outer);
        return;
      case 'WithStatement':
        this.#withBodies.push(node.body);
        break;
      case 'FunctionDeclaration':
        if (this.#isScript && node.id && !this.#isAtTopOfFunction(node)) this.unsureNames.add(node.id.name);
        break;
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
    const holdsVars = isFunction || node.type === 'StaticBlock';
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
