// Whether code is evidently pure: it only gives a value, so removing it changes nothing else.
import type { CallExpression, Class, Node } from '@babel/types';
import { DECORATORS, isOurs, type Origins } from './origins.ts';
import type { ScriptScopes } from './scopes.ts';
import { isPrimitive, nameOfKey, unwrapped } from './syntax.ts';

const SCHEMA_LIBRARY = /^(zod(\/(v3|v4|mini|v4-mini|v4\/mini))?|valibot|@valibot\/valibot|arktype)$/;

/** The functions of these libraries that do more than make a schema: they register, configure, validate or call back. */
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

type Operands = readonly (Node | null | undefined)[];

/** Caches the answer for `node`. It is false while being worked out, so that `const a = b, b = a` comes to an end. */
function remembered(answers: Map<Node, boolean>, node: Node, workOut: () => boolean): boolean {
  if (!answers.has(node)) answers.set(node, false).set(node, workOut());
  return answers.get(node) as boolean;
}

const isDecorated = (node: object): boolean => !!(node as Pick<Class, 'decorators'>).decorators?.length;

/** The expressions that run when a class is defined, or false if it has decorators or a static block. */
function operandsOfClass(node: Class): Operands | false {
  const members = node.body.body;
  const runsCode = (member: (typeof members)[number]): boolean =>
    member.type === 'StaticBlock' || [member, ...('params' in member ? member.params : [])].some(isDecorated);
  if (isDecorated(node) || members.some(runsCode)) return false;
  const operands = members.flatMap((member) => [
    'key' in member ? member.key : null,
    'value' in member && member.static ? member.value : null,
  ]);
  return [node.superClass, ...operands];
}

export class Purity {
  readonly #scopes: ScriptScopes;
  readonly #origins: Origins;
  readonly #vouchedFor = new Set<Node>();
  readonly #pure = new Map<Node, boolean>();
  readonly #arrays = new Map<Node, boolean>();
  readonly #schemas = new Map<Node, boolean>();

  constructor(scopes: ScriptScopes, origins: Origins) {
    this.#scopes = scopes;
    this.#origins = origins;
  }

  /** Says that a call does nothing but give a value, as `protocol` does with a block that only states clauses. */
  vouchFor(call: CallExpression): void {
    this.#vouchedFor.add(call);
  }

  all(nodes: Operands): boolean {
    return nodes.every((node) => !node || this.of(node));
  }

  /** Whether an expression, a pattern or a declaration is evidently pure. */
  of(code: Node): boolean {
    return remembered(this.#pure, code, () => {
      // A list in place of recursion, since a long `a + b + ...` is a tree deeper than the call stack.
      const unchecked = [code];
      for (let node = unchecked.pop(); node; node = unchecked.pop()) {
        const operands = this.#operandsOf(unwrapped(node));
        if (!operands) return false;
        for (const operand of operands) if (operand) unchecked.push(operand);
      }
      return true;
    });
  }

  /** What must be pure for `node` to be so, or false if it is not pure itself. */
  #operandsOf(node: Node): Operands | false {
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
        return [];
      case 'TemplateLiteral':
      case 'SequenceExpression':
        return node.expressions;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return [node.object, node.property];
      case 'UnaryExpression':
        return node.operator !== 'delete' && [node.argument];
      case 'BinaryExpression':
      case 'LogicalExpression':
      case 'AssignmentPattern':
        return [node.left, node.right];
      case 'ConditionalExpression':
        return [node.test, node.consequent, node.alternate];
      case 'ArrayExpression':
        return node.elements;
      case 'ObjectExpression':
      case 'ObjectPattern':
        return node.properties.map((property) => ('argument' in property ? property.argument : property));
      case 'ObjectProperty':
        return [node.key, node.value];
      case 'ObjectMethod':
        return [node.key];
      case 'SpreadElement':
        return this.isArray(node.argument) && [node.argument];
      case 'VariableDeclarator':
        return [node.id, node.init];
      case 'TSEnumDeclaration':
        return node.members.map(({ initializer }) => initializer);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return operandsOfClass(node);
      case 'CallExpression':
        return this.#operandsOfCall(node);
      default:
        return isPrimitive(node) && [];
    }
  }

  /** Only an array is safe to loop over or to spread: anything else may be an iterator, which that would use up. */
  isArray(node: Node): boolean {
    return this.#holdsOfValue(this.#arrays, node, ({ type }) => type === 'ArrayExpression');
  }

  /** Applies `test` to an expression or, if that names a constant, to the constant's initializer. */
  #holdsOfValue(answers: Map<Node, boolean>, expression: Node, test: (value: Node) => boolean): boolean {
    const node = unwrapped(expression);
    const value = this.#scopes.valueOf(node);
    return remembered(answers, node, () => (value ? this.#holdsOfValue(answers, value, test) : test(node)));
  }

  #operandsOfCall(call: CallExpression): Operands | false {
    if (this.#vouchedFor.has(call) || isOurs(this.#origins.requiredBy(call))) return [];
    const name = this.#origins.ourName(call.callee);
    if (name !== undefined) return OUR_BUILDERS.has(name) && call.arguments;
    return this.#isBuilder(call.callee) && [call.callee, ...call.arguments];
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
    return this.#holdsOfValue(this.#schemas, expression, (node) => {
      if (node.type === 'CallExpression') return this.#isBuilder(node.callee);
      if (node.type !== 'MemberExpression') return false;
      const holder = unwrapped(node.object);
      const leadsInward = (read: Node): boolean =>
        read.type === 'MemberExpression' &&
        INNER_SCHEMAS.test(nameOfKey(read.property, read.computed) ?? '') &&
        this.#isSchema(read.object);
      return leadsInward(node) || leadsInward(holder);
    });
  }
}
