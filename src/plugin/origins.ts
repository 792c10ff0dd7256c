// Which export of which module an expression stands for, however it was imported, renamed or destructured.
import type { CallExpression, Node } from '@babel/types';
import type { ScriptScopes } from './scopes.ts';
import { isInlineFunction, nameOfKey, unwrapped } from './syntax.ts';

export const CHECKED = 'class-contract';
export const PRODUCTION = 'class-contract/production';

export interface ModuleExport {
  readonly module: string;
  /** The properties that lead to it from the module's namespace. */
  readonly path: readonly string[];
}

/** The functions that take a block as their last argument. */
export const OPENERS = new Set<string | undefined>(['contract', 'func', 'protocol', 'retrofit']);

export const DECORATORS = new Set<string | undefined>(['requires', 'ensures', 'throws', 'invariant']);

export const isOurs = (module: string | undefined): boolean => module === CHECKED || module === PRODUCTION;

const below = (origin: ModuleExport | undefined, name: string | undefined): ModuleExport | undefined =>
  origin && name !== undefined ? { module: origin.module, path: [...origin.path, name] } : undefined;

export class Origins {
  readonly #scopes: ScriptScopes;
  readonly #byName = new Map<Node, ModuleExport | undefined>();

  constructor(scopes: ScriptScopes) {
    this.#scopes = scopes;
  }

  of(expression: Node): ModuleExport | undefined {
    const node = unwrapped(expression);
    if (node.type === 'MemberExpression') return below(this.of(node.object), nameOfKey(node.property, node.computed));
    if (node.type !== 'Identifier') {
      const module = this.#loadedBy(node);
      return module === undefined ? undefined : { module, path: [] };
    }
    const name = this.#scopes.constantOf(node);
    if (!name) return undefined;
    // The name counts as unknown while it is looked up, so that `const a = b, b = a` comes to an end.
    if (!this.#byName.has(name)) this.#byName.set(name, undefined).set(name, this.#boundTo(name));
    return this.#byName.get(name);
  }

  /** Which of this package's exports an expression is, such as `pre` or `invar.static`. A whole kit or namespace is ''. */
  ourName(expression: Node): string | undefined {
    const origin = this.of(expression);
    return isOurs(origin?.module) ? origin?.path.join('.') : undefined;
  }

  /** The module in `require('module')`. */
  requiredBy(node: Node): string | undefined {
    if (node.type !== 'CallExpression') return undefined;
    const { callee, arguments: args } = node;
    const isRequire = callee.type === 'Identifier' && callee.name === 'require' && this.#isLoader(callee);
    return isRequire && args[0]?.type === 'StringLiteral' ? args[0].value : undefined;
  }

  /** The call of `contract`, `func`, `protocol` or `retrofit` that has `node` as its block. */
  openerOf(node: Node): CallExpression | undefined {
    if (!isInlineFunction(node)) return undefined;
    const argument = this.#scopes.wrapped(node);
    const call = this.#scopes.parentOf(argument);
    if (call?.type !== 'CallExpression' || call.arguments.at(-1) !== argument) return undefined;
    const name = this.ourName(call.callee);
    return OPENERS.has(name) && (name === 'contract' || call.arguments.length > 1) ? call : undefined;
  }

  #isLoader(name: Node): boolean {
    const made = this.#scopes.valueOf(name);
    if (made?.type !== 'CallExpression' || made.callee.type !== 'Identifier') return !this.#scopes.bindingOf(name);
    return made.callee.name === 'createRequire' && /^(node:)?module$/.test(this.of(made.callee)?.module ?? '');
  }

  #loadedBy(node: Node): string | undefined {
    if (node.type !== 'AwaitExpression') return this.requiredBy(node);
    const loading = unwrapped(node.argument);
    if (loading.type !== 'ImportExpression' || loading.phase === 'source') return undefined;
    return loading.source.type === 'StringLiteral' ? loading.source.value : undefined;
  }

  /** The export that a declared name, or a destructuring pattern, is bound to. */
  #boundTo(pattern: Node): ModuleExport | undefined {
    const parent = this.#scopes.parentOf(pattern) as Node;
    const above = this.#scopes.parentOf(parent) as Node;
    if (above.type === 'ImportDeclaration') {
      const namespace = { module: above.source.value, path: [] };
      if (parent.type === 'ImportNamespaceSpecifier') return namespace;
      return below(namespace, parent.type === 'ImportSpecifier' ? nameOfKey(parent.imported) : 'default');
    }
    switch (parent.type) {
      case 'TSImportEqualsDeclaration': {
        const { moduleReference: from } = parent;
        return from.type === 'TSExternalModuleReference' ? { module: from.expression.value, path: [] } : undefined;
      }
      case 'VariableDeclarator':
        return parent.init ? this.of(parent.init) : undefined;
      case 'ObjectProperty':
        return below(this.#boundTo(above), nameOfKey(parent.key, parent.computed));
      default: {
        // A block's parameter, the "kit" in `({ pre }) => ...`, holds the same functions that the package exports.
        const isKit = isInlineFunction(parent) && parent.params[0] === pattern && this.openerOf(parent);
        return isKit ? { module: CHECKED, path: [] } : undefined;
      }
    }
  }
}
