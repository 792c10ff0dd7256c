// Finds where a body of a contract class leaks `self` or a result of `peer`. Whoever gets one can change state
// unchecked.

import type { CallExpression, NewExpression } from 'acorn';
import { type Declaration, isChained } from '../../dsl/definition.ts';
import type { FlatClass } from '../../hierarchy/flatten.ts';
import { freeCallee } from '../../reading/names.ts';
import { read } from '../../reading/reading.ts';
import {
  isCalled,
  isFunctionNode,
  keyOf,
  methodCalledBy,
  type Node,
  parentOf,
  receiverOf,
  splitPath,
  startOfChain,
} from '../../reading/tree.ts';
import { methodNamed } from '../built-ins.ts';
import { globalTraitsOf, provenanceOf, type Source } from '../provenance.ts';

/** The expression around `node` whose value is that of `node`, as in `a ?? node`, or holds it, as `[node]` does. */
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
    default:
      return globalTraitsOf(syntax, parent)?.result === 'argument' ? [parent, false] : undefined;
  }
}

/** Whether `access` calls a method of `list` that gives some of its elements in a new list, as `filter` does. */
const keepsElements = (access: Node, list: Node): boolean =>
  access.type === 'MemberExpression' &&
  access.object === list &&
  isCalled(access) &&
  methodNamed(keyOf(access)).result === 'elements';

/** The function that returns or yields `node`, if one does. */
function functionGiving(node: Node): Node | undefined {
  let holder = parentOf(node) as Node;
  if (isFunctionNode(holder)) return holder.body === node ? holder : undefined;
  // `yield* [self]` is no leak: it yields `self` itself, for which the caller gets the handle.
  if (holder.type !== 'ReturnStatement' && (holder.type !== 'YieldExpression' || holder.delegate)) return undefined;
  while (!isFunctionNode(holder)) holder = parentOf(holder) as Node;
  return holder;
}

/** Follows `self`, or a result of `peer`, through one body, to find where it leaks. */
class Trail {
  /** The expressions that leak it. */
  readonly leaks = new Set<Node>();
  readonly #source: Source;
  readonly #members: FlatClass['members'];
  /** Whether code outside the class gets the body's result. */
  readonly #answersOutside: boolean;
  readonly #followed = new Set<unknown>();

  constructor(source: Source, members: FlatClass['members'], answersOutside: boolean) {
    this.#source = source;
    this.#members = members;
    this.#answersOutside = answersOutside;
  }

  /**
   * Follows each use of the variable `name`, which is the tracked object or, if `isHeld`, holds it. A variable that is
   * reassigned is skipped, as it may hold anything by then.
   */
  followVariable(name: Node, isHeld: boolean): void {
    const variable = this.#source.syntax.scopes.variableOf(name);
    if (!variable || variable.isReassigned || this.#followed.has(variable)) return;
    this.#followed.add(variable);
    for (const mention of variable.mentions) if (mention !== name) this.follow(mention, isHeld);
  }

  follow(node: Node, isHeld: boolean): void {
    const parent = parentOf(node) as Node;
    const [carrier, holds] = carrierOf(this.#source, node) ?? [];
    if (carrier) this.follow(carrier, isHeld || !!holds);
    else if (parent.type === 'VariableDeclarator') {
      if (parent.init === node) this.followVariable(parent.id, isHeld);
    } else if (parent.type === 'AssignmentExpression') {
      if (parent.right === node) this.#assign(parent, parent.left);
    } else if (parent.type === 'CallExpression' || parent.type === 'NewExpression') {
      if (parent.callee !== node) this.#pass(parent, node);
    } else if (isHeld && keepsElements(parent, node)) this.follow(parentOf(parent) as Node, true);
    else this.#return(node, isHeld);
  }

  #return(node: Node, isHeld: boolean): void {
    const fn = functionGiving(node);
    const call = fn && parentOf(fn);
    if (call && methodNamed(methodCalledBy(call)).result === 'mapped') this.follow(call, true);
    else if (fn === this.#source.syntax.tree && isHeld && this.#answersOutside) this.leaks.add(node);
  }

  #assign(assignment: Node, target: Node): void {
    // In `(_self = self).count`, which compilers emit, the variable is a temporary and no leak.
    const isTemporary = /^(Member|Binary)Expression$/.test((parentOf(assignment) as Node).type);
    if (target.type === 'MemberExpression') this.#store(assignment, target.object);
    else if (this.#source.syntax.scopes.freeName(target) && !isTemporary) this.leaks.add(assignment);
  }

  #store(place: Node, holder: Node): void {
    const start = startOfChain(holder);
    if (provenanceOf(this.#source, holder) || this.#source.syntax.scopes.freeName(start)) this.leaks.add(place);
    else this.followVariable(start, true);
  }

  #pass(call: CallExpression | NewExpression, argument: Node): void {
    const { seeks, passesElement, stores } = methodNamed(methodCalledBy(call));
    const position = (call.arguments as Node[]).indexOf(argument);
    if (seeks || (passesElement !== undefined && position > 0)) return;
    if (this.#isOutsiders(call.callee)) this.leaks.add(call);
    else if (call.type === 'CallExpression' && !provenanceOf(this.#source, call.callee)) {
      // Only storing it as the value leaks it, as in `list.push(self)`. `map.set(self, x)` and `x.add(self, y)` do not.
      if (position === stores && position === call.arguments.length - 1) this.#store(call, receiverOf(call));
    }
  }

  /**
   * Whether `callee` may be outside code: it comes from a parameter or an attribute, and is no method of this class.
   */
  #isOutsiders(callee: Node): boolean {
    const path = provenanceOf(this.#source, callee);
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

/** Whether the class calls its method `name`, and always with an inline function as the argument at `index`. */
function alwaysGetsOwnFunction(members: FlatClass['members'], name: PropertyKey, index: number): boolean {
  const uses = [...members.values()]
    .flat()
    .flatMap(({ source }) => (source.body ? read(source.body).nodes : []))
    .filter((node) => node.type === 'MemberExpression' && keyOf(node) === name);
  const givesFunction = (use: Node): boolean => {
    const call = parentOf(use);
    const argument = call?.type === 'CallExpression' && call.callee === use ? call.arguments[index] : undefined;
    return !!argument && isFunctionNode(argument);
  };
  return uses.length > 0 && uses.every(givesFunction);
}

/** The expressions in a body that leak `self`, and those that leak a result of `peer`. */
export interface Leaks {
  readonly ofSelf: Node[];
  readonly ofPeers: Node[];
}

/** `members` are those of the class whose objects run the body. */
export function leaksIn(declaration: Declaration, members: FlatClass['members']): Leaks {
  const { body, name } = declaration;
  const reading = body && read(body);
  const syntax = reading?.syntax;
  if (!reading || !syntax) return { ofSelf: [], ofPeers: [] };
  const source = { syntax, selfAt: 0, argumentsAt: 1 };
  const staysInside = (leak: Node): boolean => {
    const { root, steps } = (leak.type === 'CallExpression' && provenanceOf(source, leak.callee)) || {};
    return typeof root === 'number' && steps?.length === 0 && alwaysGetsOwnFunction(members, name as PropertyKey, root);
  };
  const leaksOf = (start: (trail: Trail) => void): Node[] => {
    const trail = new Trail(source, members, !isChained(declaration) && !declaration.private);
    start(trail);
    return [...trail.leaks].filter((leak) => !declaration.private || !staysInside(leak));
  };
  const [self] = syntax.tree.params;
  const ofPeers = leaksOf((trail) => {
    for (const call of reading.calls) {
      const [callback] = (call as CallExpression).arguments;
      const mapsPeer = methodCalledBy(call) === 'map' && !!callback && syntax.scopes.freeName(callback) === 'peer';
      if (mapsPeer || freeCallee(syntax, call) === 'peer') trail.follow(call, mapsPeer);
    }
  });
  return { ofSelf: self ? leaksOf((trail) => trail.followVariable(self, false)) : [], ofPeers };
}
