// A body of a contract class that gives `self` away, and with it the state that the handle hides.

import type { CallExpression, NewExpression } from 'acorn';
import { type Declaration, isChained } from '../../dsl/definition.ts';
import type { FlatClass } from '../../hierarchy/flatten.ts';
import { read } from '../../reading/reading.ts';
import { isFunctionNode, type Node, parentOf, splitPath, startOfChain } from '../../reading/tree.ts';
import { globalCalledBy, methodCalledBy, pathOf, receiverOf, type Source, VISITING } from './paths.ts';
import { mayUseWholeSelf } from './trap.ts';

const LOOKING_UP = /^(has|get|delete|includes|indexOf|lastIndexOf|isPrototypeOf)$/;
const HOLDING = /^(Set|Map|Object\.freeze|Promise\.resolve)$/;

/** The expression around `node` whose value is, or holds, that of `node`. */
function carrierOf({ syntax }: Source, node: Node): [carrier: Node, holds: boolean] | undefined {
  const parent = parentOf(node) as Node;
  switch (parent.type) {
    case 'ArrayExpression':
      return [parent, true];
    case 'Property': {
      const object = parentOf(parent) as Node;
      return parent.value === node && object.type === 'ObjectExpression' ? [object, true] : undefined;
    }
    case 'ConditionalExpression':
      return parent.test === node ? undefined : [parent, false];
    case 'LogicalExpression':
      return parent.operator === '&&' && parent.left === node ? undefined : [parent, false];
    case 'SequenceExpression':
      return parent.expressions.at(-1) === node ? [parent, false] : undefined;
    default: {
      const name = globalCalledBy(syntax, parent) ?? '';
      return HOLDING.test(name) ? [parent, false] : undefined;
    }
  }
}

/** The function that returns or yields `node`, if one does. */
function functionGiving(node: Node): Node | undefined {
  let holder = parentOf(node) as Node;
  if (isFunctionNode(holder)) return holder.body === node ? holder : undefined;
  // `yield* [self]` yields `self` itself, which becomes the handle.
  if (holder.type !== 'ReturnStatement' && (holder.type !== 'YieldExpression' || holder.delegate)) return undefined;
  while (!isFunctionNode(holder)) holder = parentOf(holder) as Node;
  return holder;
}

/** Follows `self` through one body. */
class Trail {
  /** The expressions that give it away. */
  readonly leaks = new Set<Node>();
  readonly #source: Source;
  readonly #members: FlatClass['members'];
  /** Whether an outsider gets the body's result. */
  readonly #answersOutside: boolean;
  readonly #followed = new Set<unknown>();

  constructor(source: Source, members: FlatClass['members'], answersOutside: boolean) {
    this.#source = source;
    this.#members = members;
    this.#answersOutside = answersOutside;
  }

  /** `name` is given `self`, or, if `isHeld`, a value that holds it. One that is reassigned may be anything by then. */
  followVariable(name: Node, isHeld: boolean): void {
    const variable = this.#source.syntax.scopes.variableOf(name);
    if (!variable || variable.isReassigned || this.#followed.has(variable)) return;
    this.#followed.add(variable);
    for (const mention of variable.mentions) if (mention !== name) this.#follow(mention, isHeld);
  }

  #follow(node: Node, isHeld: boolean): void {
    const parent = parentOf(node) as Node;
    const [carrier, holds] = carrierOf(this.#source, node) ?? [];
    if (carrier) this.#follow(carrier, isHeld || !!holds);
    else if (parent.type === 'VariableDeclarator') {
      if (parent.init === node) this.followVariable(parent.id, isHeld);
    } else if (parent.type === 'AssignmentExpression') {
      if (parent.right === node) this.#assign(parent, parent.left);
    } else if (parent.type === 'CallExpression' || parent.type === 'NewExpression') {
      if (parent.callee !== node) this.#pass(parent, node);
    } else this.#return(node, isHeld);
  }

  #return(node: Node, isHeld: boolean): void {
    const fn = functionGiving(node);
    const call = fn && parentOf(fn);
    if (call && /^(map|flatMap)$/.test(methodCalledBy(call) ?? '')) this.#follow(call, true);
    else if (fn === this.#source.syntax.tree && isHeld && this.#answersOutside) this.leaks.add(node);
  }

  #assign(assignment: Node, target: Node): void {
    // `(_self = self).count` is a compiler's.
    const isTemporary = /^(Member|Binary)Expression$/.test((parentOf(assignment) as Node).type);
    if (target.type === 'MemberExpression') this.#store(assignment, target.object);
    else if (this.#source.syntax.scopes.freeName(target) && !isTemporary) this.leaks.add(assignment);
  }

  #store(place: Node, holder: Node): void {
    const start = startOfChain(holder);
    if (pathOf(this.#source, holder) || this.#source.syntax.scopes.freeName(start)) this.leaks.add(place);
    else this.followVariable(start, true);
  }

  #pass(call: CallExpression | NewExpression, argument: Node): void {
    const key = methodCalledBy(call) ?? '';
    const isFirst = call.arguments[0] === argument;
    if (LOOKING_UP.test(key) || ((VISITING.has(key) || key === 'reduce') && !isFirst)) return;
    if (this.#isOutsiders(call.callee)) this.leaks.add(call);
    else if (call.type === 'CallExpression' && !pathOf(this.#source, call.callee)) {
      // As the key of a table, or the first of a helper's arguments, it is not handed on.
      const isAdded = /^(push|unshift|add)$/.test(key) && call.arguments.length === 1;
      if (isAdded || (key === 'set' && !isFirst)) this.#store(call, receiverOf(call));
    }
  }

  /** Whether `callee` is reached from a parameter or an attribute, and is no method of this class. */
  #isOutsiders(callee: Node): boolean {
    const path = pathOf(this.#source, callee);
    if (!path) return false;
    const isPeer = path.steps.includes('peer');
    if (path.root !== 'self' && !isPeer) return true;
    const [first, ...rest] = path.steps.slice(path.steps.lastIndexOf('peer') + 1);
    if (typeof first !== 'object') return false;
    // `self.callback.apply(self, list)` is what a compiler makes of `self.callback(...list)`.
    const isSpreadCall = rest.length === 1 && /^(call|apply)$/.test(splitPath(callee)[1].at(-1) ?? '');
    return !isSpreadCall && this.#members.get(first.key)?.[0]?.kind === 'attr';
  }
}

/** The expressions that give `self` away. `members` are those of the class whose objects run the body. */
export function leaksIn(declaration: Declaration, members: FlatClass['members']): Node[] {
  const { body } = declaration;
  const syntax = body && mayUseWholeSelf(read(body).text) ? read(body).syntax : undefined;
  const self = syntax?.tree.params[0];
  if (!syntax || !self) return [];
  const answersOutside = !isChained(declaration) && !declaration.private;
  const trail = new Trail({ syntax, selfAt: 0, argumentsAt: 1 }, members, answersOutside);
  trail.followVariable(self, false);
  return [...trail.leaks];
}
