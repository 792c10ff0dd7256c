// Reads one block of `contract`, `func`, `protocol` or `retrofit`, and plans the removal of its clauses: of all, or of none.
import type { CallExpression, Node } from '@babel/types';
import type { ParsedScript, Remark } from './script.ts';
import {
  AFTER_CLAUSE,
  BEHAVIOUR,
  EMPTY_CLAUSES,
  HERITABLE,
  INVARIANTS,
  isClausePart,
  isStatement,
  MEMBERS,
  objectionTo,
  PLACES,
  PRECONDITIONS,
} from './statements.ts';
import { endOf, type InlineFunction, isInlineFunction, isWrapper, nameOfKey, unwrapped } from './syntax.ts';

/** One call of a chain such as `method('m').pre(a)`. `start` is where its own text, such as `.pre(a)`, begins. */
interface ChainCall {
  readonly name: string;
  readonly call: CallExpression;
  readonly start: number;
}

const BUILT_IN = /^(Array|JSON|Math|Number|Object|Reflect|String|Symbol)$/;

export class BlockPlan {
  /** The first code in the block that was not understood. If there is any, no clause is removed. */
  objection: Remark | undefined;
  /** The block does nothing but state clauses, so it can go as a whole. */
  isIdle = true;
  readonly #script: ParsedScript;
  readonly #opener: string;
  readonly #changes: (() => void)[] = [];
  /** The callees that start the chains which were understood. */
  readonly #heads = new Set<Node>();
  #hasMember: boolean;
  #hasClause = false;
  /**
   * Whether the present member has kept a `pre(() => true)` on every path to here. `checkedChildren` keeps one, so that
   * a checked subclass still inherits a precondition.
   */
  #hasEmptyPre = false;

  constructor(opener: string, block: InlineFunction, script: ParsedScript) {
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

  /** Reads code that may run once, often or never. */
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

  /**
   * Reads code whose value is used. An unknown call in it is objected to once a clause has been seen: it might call
   * `failmsg`, which would throw with that clause removed.
   */
  #value(node: Node | null | undefined): void {
    if (!node || this.#script.purity.of(node)) return;
    this.isIdle = false;
    this.#hasEmptyPre = false;
    if (!this.#hasClause) return;
    const unknown = this.#script.scopes.callsIn(node).find((call) => this.#mayBeStatement(call));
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

  /** Reads an expression that is evaluated for its effect, not its value. */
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
    const chain = this.#chainOf(call);
    const callee = unwrapped(call.callee);
    const [first] = call.arguments;
    const isLoop = callee.type === 'MemberExpression' && nameOfKey(callee.property, callee.computed) === 'forEach';
    if (chain) this.#chain(chain, call);
    else if (origins.ourName(callee) === 'assert') for (const each of call.arguments) this.#value(each);
    else if (isLoop && isInlineFunction(first) && call.arguments.length === 1) {
      this.#value(callee.object);
      this.isIdle &&= purity.isArray(callee.object);
      this.#branch(() => this.#body(first));
    } else this.#object(call, 'this call is not understood');
  }

  /** Splits a chain such as `method('m').pre(a).impl(f)` into its calls, in order. Undefined for any other call. */
  #chainOf(whole: CallExpression): [ChainCall, ...ChainCall[]] | undefined {
    const links: ChainCall[] = [];
    for (let call: Node = whole; call.type === 'CallExpression'; ) {
      const callee = unwrapped(call.callee);
      const head = this.#script.origins.ourName(callee);
      if (head && isStatement(head)) return [{ name: head, call, start: endOf(call.callee) }, ...links.reverse()];
      if (callee !== call.callee || callee.type !== 'MemberExpression') break;
      const name = nameOfKey(callee.property, callee.computed);
      if (!name || INVARIANTS.has(name) || !(isClausePart(name) || BEHAVIOUR.has(name))) break;
      links.push({ name, call, start: endOf(callee.object) });
      call = unwrapped(callee.object);
    }
    return undefined;
  }

  #chain([head, ...links]: [ChainCall, ...ChainCall[]], whole: CallExpression): void {
    const { edits } = this.#script;
    this.#heads.add(unwrapped(head.call.callee));
    const misfit = INVARIANTS.has(head.name) && links.find(({ name }) => !AFTER_CLAUSE.has(name));
    if (misfit) this.#object(misfit.call, `${misfit.name}() has no member before it`);
    const isHeadNeeded = this.#mustStay(head);
    const needed = new Set(links.filter((link) => this.#mustStay(link)));
    if (!isHeadNeeded && needed.size === 0) {
      this.#changes.push(() => edits.removeEffect(whole));
      return;
    }
    const empty = ({ start, call }: ChainCall, opening: string): void => {
      this.#changes.push(() => edits.replace(start, endOf(call), opening, ')'));
    };
    if (isClausePart(head.name)) {
      // The rest of the chain is called on this clause, so it stays with nothing to check.
      const nothing = EMPTY_CLAUSES.get(head.name);
      if (nothing === undefined) this.#object(head.call, `a chain that starts with ${head.name}() goes on`);
      empty(head, `(${nothing}`);
    }
    const clauses = links.filter(({ name }) => isClausePart(name));
    for (const link of clauses) if (needed.has(link)) empty(link, '.pre(() => true');
    this.#changes.push(() => edits.removeLinks(clauses.filter((link) => !needed.has(link))));
  }

  /** Notes what a call says about the block, and tells whether the call must stay, whole or emptied. */
  #mustStay({ name, call }: ChainCall): boolean {
    if (!isClausePart(name)) {
      this.isIdle &&= this.#opener !== 'func' && PLACES.has(name) && this.#script.purity.all(call.arguments);
      if (MEMBERS.has(name)) [this.#hasMember, this.#hasClause, this.#hasEmptyPre] = [true, false, false];
      return true;
    }
    const objection = objectionTo(name, call, this.#script) ?? this.#misfitOf(name, call);
    if (objection) this.#object(call, objection);
    this.#hasClause ||= name !== 'snapshot';
    const isNeeded = this.#script.checkedChildren && HERITABLE.has(this.#opener) && PRECONDITIONS.has(name);
    if (!isNeeded || this.#hasEmptyPre) return false;
    this.#hasEmptyPre = true;
    return true;
  }

  /** Why a clause cannot stand here, if it cannot. The block then stays whole, so that production refuses it too. */
  #misfitOf(name: string, { arguments: [condition] }: CallExpression): string | undefined {
    const maker = condition?.type === 'CallExpression' && this.#script.origins.ourName(condition.callee);
    if ((maker === 'only' || maker === 'capture') && name !== 'post') return `${maker}() does not fit ${name}()`;
    if (maker === 'only' && this.#opener === 'func') return 'a function has no attributes for only()';
    if (AFTER_CLAUSE.has(name)) return this.#hasClause ? undefined : `${name}() has no clause before it`;
    if (INVARIANTS.has(name)) return this.#opener === 'func' ? 'a function has no invariants' : undefined;
    return this.#hasMember ? undefined : `${name}() has no member before it`;
  }

  /**
   * Objects to a statement such as `pre`, or the kit that holds them, being used outside the chains that were
   * understood. Passed to a helper, for example, it might run at any point of the block.
   */
  #findStrays(block: InlineFunction): void {
    const { scopes, origins } = this.#script;
    for (const { node, use } of scopes.referencesIn(block)) {
      if (use !== 'value' || origins.ourName(node) === undefined) continue;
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

/** The nearest block of `contract`, `func`, `protocol` or `retrofit` that holds `node`. */
export function blockAround(node: Node, { scopes, origins }: ParsedScript): Node | undefined {
  let parent = scopes.parentOf(node);
  while (parent && !origins.openerOf(parent)) parent = scopes.parentOf(parent);
  return parent;
}
