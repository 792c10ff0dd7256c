// Whether code evidently does nothing but give a value, so that nobody can miss it.
import type { CallExpression, Class, Node } from '@babel/types';
import { DECORATORS, isOurs, type Origins } from './origins.ts';
import type { Scopes } from './scopes.ts';
import { isPrimitive, nameOfKey, unwrapped } from './syntax.ts';

const SCHEMA_LIBRARY = /^(zod(\/(v3|v4|mini|v4-mini|v4\/mini))?|valibot|@valibot\/valibot|arktype)$/;

/** What these libraries have besides builders: it registers, configures, validates, or calls what it is given. */
const NO_BUILDERS = [
  /^(meta|register|registry|globalRegistry|config|configure|(set|delete)[A-Z]\w*(Config|Message|Map))$/,
  /^((safeP|p)arse|(safeE|e)ncode|(safeD|d)ecode|validate)(Async)?$/,
  /^(spa|assert|allows|traverse|from|~standard|(is|get)([A-Z]\w*)?|toJ(SON|son)Schema)$/,
  /^(\w*Apply|apply|call|distribute|core|util|_zod|_?def)$/,
];

const isBuilderName = (name: string): boolean => !NO_BUILDERS.some((pattern) => pattern.test(name));

/** The properties of a schema that lead to other schemas. */
const INNER_SCHEMAS = /^(shape|entries|element|item|in|out)$/;

const OUR_BUILDERS = new Set([...DECORATORS, 'maybe', 'rest', 'capture', 'only']);

export class Purity {
  readonly #scopes: Scopes;
  readonly #origins: Origins;
  readonly #following = new Set<Node>();

  constructor(scopes: Scopes, origins: Origins) {
    this.#scopes = scopes;
    this.#origins = origins;
  }

  all(nodes: readonly (Node | null | undefined)[]): boolean {
    return nodes.every((node) => !node || this.of(node));
  }

  /** Of an expression, a pattern or a declaration. */
  of(code: Node): boolean {
    const node = unwrapped(code);
    switch (node.type) {
      case 'Identifier':
      case 'ThisExpression':
      case 'Super':
      case 'PrivateName':
      case 'MetaProperty':
      case 'RegExpLiteral':
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
        return true;
      case 'TemplateLiteral':
      case 'SequenceExpression':
        return this.all(node.expressions);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return this.all([node.object, node.property]);
      case 'UnaryExpression':
        return node.operator !== 'delete' && this.of(node.argument);
      case 'BinaryExpression':
      case 'LogicalExpression':
      case 'AssignmentPattern':
        return this.all([node.left, node.right]);
      case 'ConditionalExpression':
        return this.all([node.test, node.consequent, node.alternate]);
      case 'ArrayExpression':
        return this.all(node.elements);
      case 'ObjectExpression':
      case 'ObjectPattern':
        return this.all(node.properties.map((part) => ('argument' in part ? part.argument : part)));
      case 'ObjectProperty':
        return this.all([node.key, node.value]);
      case 'ObjectMethod':
        return this.of(node.key);
      case 'SpreadElement':
        return this.isArray(node.argument) && this.of(node.argument);
      case 'VariableDeclarator':
        return this.all([node.id, node.init]);
      case 'TSEnumDeclaration':
        return this.all(node.members.map(({ initializer }) => initializer));
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.#ofClass(node);
      case 'CallExpression':
        return this.#ofCall(node);
      default:
        return isPrimitive(node);
    }
  }

  /** To go through anything else may use up an iterator. */
  isArray(node: Node): boolean {
    return this.#holdsOfValue(node, ({ type }) => type === 'ArrayExpression');
  }

  /** Asks `test` of an expression or, where that is a constant, of what it was given. */
  #holdsOfValue(expression: Node, test: (value: Node) => boolean): boolean {
    const node = unwrapped(expression);
    const value = this.#scopes.valueOf(node);
    if (!value) return test(node);
    if (this.#following.has(value)) return false;
    this.#following.add(value);
    const holds = this.#holdsOfValue(value, test);
    this.#following.delete(value);
    return holds;
  }

  #ofClass({ decorators, superClass, body }: Class): boolean {
    const isDecorated = (node: object): boolean => !!(node as Pick<Class, 'decorators'>).decorators?.length;
    const isQuiet = (member: Class['body']['body'][number]): boolean =>
      member.type !== 'StaticBlock' &&
      ![member, ...('params' in member ? member.params : [])].some(isDecorated) &&
      this.all(['key' in member ? member.key : null, 'value' in member && member.static ? member.value : null]);
    return !decorators?.length && this.all([superClass]) && body.body.every(isQuiet);
  }

  #ofCall(call: CallExpression): boolean {
    if (isOurs(this.#origins.requiredBy(call))) return true;
    const name = this.#origins.ourName(call.callee);
    const isKnown = name === undefined ? this.#isBuilder(call.callee) && this.of(call.callee) : OUR_BUILDERS.has(name);
    return isKnown && this.all(call.arguments);
  }

  /** A function of a schema library, or a method of a schema, that makes a schema. */
  #isBuilder(callee: Node): boolean {
    const origin = this.#origins.of(callee);
    if (origin) return SCHEMA_LIBRARY.test(origin.module) && origin.path.every(isBuilderName);
    const node = unwrapped(callee);
    if (node.type !== 'MemberExpression') return false;
    const name = nameOfKey(node.property, node.computed);
    return name !== undefined && isBuilderName(name) && this.#isSchema(node.object);
  }

  #isSchema(expression: Node): boolean {
    return this.#holdsOfValue(expression, (node) => {
      if (node.type === 'CallExpression') return this.#isBuilder(node.callee);
      if (node.type !== 'MemberExpression') return false;
      const holder = unwrapped(node.object);
      const leadsInward = (step: Node): boolean =>
        step.type === 'MemberExpression' &&
        INNER_SCHEMAS.test(nameOfKey(step.property, step.computed) ?? '') &&
        this.#isSchema(step.object);
      return leadsInward(node) || leadsInward(holder);
    });
  }
}
