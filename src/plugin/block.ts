// Reads one block of `contract`, `func` or `retrofit`, and plans the removal of its clauses: of all, or of none.
import type { CallExpression, Node } from '@babel/types';
import type { Remark, Script } from './script.ts';
import {
  AFTER_CLAUSE,
  BEHAVIOUR,
  EMPTY_CLAUSES,
  INVARIANTS,
  isClausePart,
  isStatement,
  MEMBERS,
  objectionTo,
  PLACES,
  PRECONDITIONS,
} from './statements.ts';
import { contains, endOf, type InlineFunction, isInlineFunction, isWrapper, nameOfKey, unwrapped } from './syntax.ts';

/** One call of a chain. Its own text starts at `start`. */
interface Step {
  readonly name: string;
  readonly call: CallExpression;
  readonly start: number;
}

const BUILT_IN = /^(Array|JSON|Math|Number|Object|Reflect|String|Symbol)$/;

export class Block {
  /** The first thing that was not understood. */
  objection: Remark | undefined;
  /** Without its clauses, it does nothing. */
  isIdle = true;
  readonly #script: Script;
  readonly #opener: string;
  readonly #changes: (() => void)[] = [];
  readonly #heads = new Set<Node>();
  #hasMember: boolean;
  #hasClause = false;
  /** The present member surely has its empty precondition by now. */
  #hasEmptyPre = false;

  constructor(opener: string, block: InlineFunction, script: Script) {
    this.#script = script;
    this.#opener = opener;
    this.#hasMember = opener === 'func';
    for (const parameter of block.params) this.#value(parameter);
    this.#body(block);
    this.#findStrays(block);
  }

  removeClauses(): void {
    for (const change of this.#changes) change();
  }

  #object(node: Node, reason: string): void {
    this.objection ??= { node, reason };
  }

  #body(fn: InlineFunction): void {
    if (fn.async || fn.generator) this.#object(fn, 'it is async or a generator');
    else if (fn.body.type === 'BlockStatement') this.#statement(fn.body);
    else this.#effect(fn.body);
  }

  /** For code that may run any number of times. */
  #branch(read: () => void): void {
    const hadClause = this.#hasClause;
    this.#hasEmptyPre = false;
    read();
    this.#hasEmptyPre = false;
    this.#hasClause ||= hadClause;
  }

  #statement(node: Node): void {
    const branch = (...nodes: (Node | null | undefined)[]): void =>
      this.#branch(() => {
        for (const each of nodes) if (each) this.#statement(each);
      });
    switch (node.type) {
      case 'BlockStatement':
        for (const each of node.body) this.#statement(each);
        break;
      case 'ExpressionStatement':
        this.#effect(node.expression);
        break;
      case 'ReturnStatement':
        if (node.argument) this.#effect(node.argument);
        break;
      case 'IfStatement':
        this.#value(node.test);
        branch(node.consequent);
        branch(node.alternate);
        break;
      case 'SwitchStatement':
        this.#value(node.discriminant);
        for (const { test, consequent } of node.cases) {
          this.#value(test);
          branch(...consequent);
        }
        break;
      case 'ForOfStatement':
      case 'ForInStatement':
        this.#value(node.right);
        this.isIdle &&= this.#script.purity.isArray(node.right) && node.left.type === 'VariableDeclaration';
        branch(node.body);
        break;
      case 'ForStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        this.isIdle = false;
        if ('init' in node && node.init) this.#statement(node.init);
        branch(node.body);
        this.#value(node.test);
        if ('update' in node) this.#value(node.update);
        break;
      case 'LabeledStatement':
        branch(node.body);
        break;
      case 'VariableDeclaration':
        this.isIdle &&= !node.kind.includes('using');
        for (const each of node.declarations) this.#value(each);
        break;
      case 'ThrowStatement':
        this.isIdle = false;
        break;
      case 'EmptyStatement':
      case 'BreakStatement':
      case 'ContinueStatement':
        break;
      default:
        this.#effect(node);
    }
  }

  /** Code whose value is used. A function of unknown text might word the clause before it, which must then stay. */
  #value(node: Node | null | undefined): void {
    if (!node || this.#script.purity.of(node)) return;
    this.isIdle = false;
    this.#hasEmptyPre = false;
    if (!this.#hasClause) return;
    const { calls } = this.#script.scopes;
    const unknown = calls.find((call) => contains(node, call) && this.#mayBeStatement(call));
    if (unknown) this.#object(unknown, 'this call is not understood');
  }

  #mayBeStatement(call: CallExpression): boolean {
    const { scopes, purity } = this.#script;
    let root = unwrapped(call.callee);
    while (root.type === 'MemberExpression' || root.type === 'CallExpression') {
      root = unwrapped('object' in root ? root.object : root.callee);
    }
    const isBuiltIn = root.type === 'Identifier' && BUILT_IN.test(root.name) && !scopes.bindingOf(root);
    return !isBuiltIn && !purity.of(call);
  }

  /** An expression that is there for what it does. */
  #effect(expression: Node): void {
    const node = unwrapped(expression);
    if (node.type === 'CallExpression') this.#call(node);
    else if (node.type === 'UnaryExpression' && node.operator === 'void') this.#effect(node.argument);
    else if (node.type === 'SequenceExpression' || node.type === 'ArrayExpression') {
      for (const each of 'elements' in node ? node.elements : node.expressions) if (each) this.#effect(each);
    } else if (node.type === 'LogicalExpression') {
      this.#value(node.left);
      this.#branch(() => this.#effect(node.right));
    } else if (node.type === 'ConditionalExpression') {
      this.#value(node.test);
      for (const each of [node.consequent, node.alternate]) this.#branch(() => this.#effect(each));
    } else if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') this.#value(node);
    else if (!this.#script.purity.of(node)) this.#object(node, 'this statement is not understood');
  }

  #call(call: CallExpression): void {
    const { origins, purity } = this.#script;
    const steps = this.#stepsOf(call);
    const callee = unwrapped(call.callee);
    const [first] = call.arguments;
    const isLoop = callee.type === 'MemberExpression' && nameOfKey(callee.property, callee.computed) === 'forEach';
    if (steps) this.#chain(steps, call);
    else if (origins.ourName(callee) === 'assert') for (const each of call.arguments) this.#value(each);
    else if (isLoop && isInlineFunction(first) && call.arguments.length === 1) {
      this.#value(callee.object);
      this.isIdle &&= purity.isArray(callee.object);
      this.#branch(() => this.#body(first));
    } else this.#object(call, 'this call is not understood');
  }

  #stepsOf(call: Node): [Step, ...Step[]] | undefined {
    if (call.type !== 'CallExpression') return undefined;
    const callee = unwrapped(call.callee);
    const head = this.#script.origins.ourName(callee);
    if (head && isStatement(head)) return [{ name: head, call, start: endOf(call.callee) }];
    if (callee !== call.callee || callee.type !== 'MemberExpression') return undefined;
    const name = nameOfKey(callee.property, callee.computed);
    if (!name || INVARIANTS.has(name) || !(isClausePart(name) || BEHAVIOUR.has(name))) return undefined;
    const earlier = this.#stepsOf(unwrapped(callee.object));
    return earlier && [...earlier, { name, call, start: endOf(callee.object) }];
  }

  #chain([head, ...links]: [Step, ...Step[]], whole: CallExpression): void {
    const { edits } = this.#script;
    this.#heads.add(unwrapped(head.call.callee));
    const misfit = INVARIANTS.has(head.name) && links.find(({ name }) => !AFTER_CLAUSE.has(name));
    if (misfit) this.#object(misfit.call, `${misfit.name}() has no member before it`);
    const isHeadNeeded = this.#step(head);
    const needed = links.filter((link) => this.#step(link));
    if (!isHeadNeeded && needed.length === 0) {
      this.#changes.push(() => edits.removeEffect(whole));
      return;
    }
    const rewrite = ({ start, call }: Step, text: string): void => {
      this.#changes.push(() => edits.replace(start, endOf(call), text));
    };
    if (isClausePart(head.name)) {
      // The rest of the chain hangs on it.
      const empty = EMPTY_CLAUSES.get(head.name);
      if (empty === undefined) this.#object(head.call, `a chain that starts with ${head.name}() goes on`);
      rewrite(head, `(${empty})`);
    }
    for (const link of links) {
      if (isClausePart(link.name)) rewrite(link, needed.includes(link) ? '.pre(() => true)' : '');
    }
  }

  /** Whether something of the step must stay. */
  #step({ name, call }: Step): boolean {
    if (!isClausePart(name)) {
      this.isIdle &&= this.#opener === 'retrofit' && PLACES.has(name) && this.#script.purity.all(call.arguments);
      if (MEMBERS.has(name)) [this.#hasMember, this.#hasClause, this.#hasEmptyPre] = [true, false, false];
      return true;
    }
    const objection = objectionTo(name, call, this.#script) ?? this.#misfitOf(name, call);
    if (objection) this.#object(call, objection);
    this.#hasClause ||= name !== 'snapshot';
    const isNeeded = this.#script.checkedChildren && this.#opener === 'contract' && PRECONDITIONS.has(name);
    if (!isNeeded || this.#hasEmptyPre) return false;
    this.#hasEmptyPre = true;
    return true;
  }

  /** A mistake in where a clause stands, which the production build must go on refusing. */
  #misfitOf(name: string, { arguments: [condition] }: CallExpression): string | undefined {
    const maker = condition?.type === 'CallExpression' && this.#script.origins.ourName(condition.callee);
    if ((maker === 'only' || maker === 'capture') && name !== 'post') return `${maker}() does not fit ${name}()`;
    if (maker === 'only' && this.#opener === 'func') return 'a function has no attributes for only()';
    if (AFTER_CLAUSE.has(name)) return this.#hasClause ? undefined : `${name}() has no clause before it`;
    if (INVARIANTS.has(name)) return this.#opener === 'func' ? 'a function has no invariants' : undefined;
    return this.#hasMember ? undefined : `${name}() has no member before it`;
  }

  /** A statement or a kit that is used in any other way may run at any point of the block. */
  #findStrays(block: InlineFunction): void {
    const { scopes, origins } = this.#script;
    for (const { node, use } of scopes.references) {
      if (use !== 'value' || !contains(block, node) || origins.ourName(node) === undefined) continue;
      let whole: Node = node;
      let parent = scopes.parentOf(whole) as Node;
      while (isWrapper(parent) || (parent.type === 'MemberExpression' && origins.of(parent))) {
        [whole, parent] = [parent, scopes.parentOf(parent) as Node];
      }
      const [name] = origins.of(whole)?.path ?? [];
      const isKnown = this.#heads.has(unwrapped(whole)) || parent.type === 'VariableDeclarator';
      if (isKnown || (name !== undefined && !isStatement(name)) || blockAround(node, this.#script) !== block) continue;
      this.#object(whole, `${name ?? 'the kit'} is used in a way that is not understood`);
    }
  }
}

export function blockAround(node: Node, script: Script): Node | undefined {
  const parent = script.scopes.parentOf(node);
  return !parent || script.origins.openerOf(parent) ? parent : blockAround(parent, script);
}
