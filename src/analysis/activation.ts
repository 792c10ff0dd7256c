// Pairs a method's text with the live object that it would run on, to tell whose state each expression refers to.
import { natureOf } from '../copying/classify.ts';
import { isFunction, isReference, ownValue } from '../language/values.ts';
import { linkOf } from '../objects/storage.ts';
import { type PrivateMember, privateMembersOf } from '../reading/class-body.ts';
import type { Syntax } from '../reading/parse.ts';
import { memberNameIn } from '../reading/private-helpers.ts';
import { read } from '../reading/reading.ts';
import { isFunctionNode, keyOf, methodCalledBy, type Node, startOfChain, walk } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';
import { valuesAt } from './live.ts';
import { type Member, memberOf } from './members.ts';
import { holdsPlainData } from './private-fields.ts';
import { isShared, provenanceOf, type Source } from './provenance.ts';
import { isPartlyPublic } from './public-fields.ts';
import { type Meaning, resolve } from './resolve.ts';
import { LiveValues } from './values.ts';

/** Whether what is written to `value` cannot be put back, as with #private state and the statics of a class. */
export const isHidden = (value: unknown): boolean =>
  isReference(value) && !linkOf(value) && (isFunction(value) || !natureOf(value).type);

/** Whether not even the properties of `value` can be put back. */
const isBeyondUndo = (value: unknown): boolean => isHidden(value) && !isPartlyPublic(value);

/** The expressions that a function may return. */
function returnedBy({ tree }: Syntax): Node[] {
  if (tree.body.type !== 'BlockStatement') return [tree.body];
  const found: Node[] = [];
  walk(tree.body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) found.push(node.argument);
    return !isFunctionNode(node);
  });
  return found;
}

// Bounds the cost of following a result from one method to the next, and ends it where a method recurses.
const DEEPEST_RESULT = 3;

/** Who holds a value: the object, the caller, the code around the function, or the function alone. */
export type Holder = 'object' | 'caller' | 'module' | 'function';

export class Activation {
  readonly source: Source;
  readonly member: Member;
  readonly values: LiveValues;
  /** The method runs on an object with hidden state, or is called by a method that does. */
  readonly isHidden: boolean;

  readonly #depth: number;

  constructor(syntax: Syntax, member: Member, isBehindHidden: boolean, depth = 0) {
    this.#depth = depth;
    const { takesSelf, self } = member;
    this.source = { syntax, selfAt: takesSelf ? 0 : undefined, argumentsAt: Number(takesSelf) };
    this.member = member;
    this.values = new LiveValues(this.source, self);
    this.isHidden = isBehindHidden || isHidden(self);
  }

  /** The #private member that `access` names, if the class's text shows it. */
  privateMemberAt(access: Node): PrivateMember | undefined {
    if (access.type !== 'MemberExpression' || access.property.type !== 'PrivateIdentifier') return undefined;
    const Class = this.#declarer;
    return isFunction(Class) ? privateMembersOf(Class).get(access.property.name) : undefined;
  }

  /** The class in whose text the method stands. */
  get #declarer(): unknown {
    const { owner, self } = this.member;
    return isFunction(owner) ? owner : ownValue(owner === self ? Object.getPrototypeOf(owner) : owner, 'constructor');
  }

  /** The expression that the variable `node` was given, or else `node` itself. */
  #behind(node: Node): Node {
    const aliases: Meaning<Node> = { expression: (value) => this.#behind(value) };
    return (node.type === 'Identifier' && resolve(this.source.syntax, node, aliases)) || node;
  }

  /** What `node` may give, if it runs a method or a getter whose text is at hand. Each comes with its activation. */
  #resultsOf(node: Node): [Activation, Node][] {
    const isCall = node.type === 'CallExpression';
    const access = isCall ? node.callee : node;
    if (access.type !== 'MemberExpression' || this.#depth === DEEPEST_RESULT) return [];
    const [key, holder, hidden] = [keyOf(access), this.values.expression(access.object), this.privateMemberAt(access)];
    const member = key !== undefined && holder && isReference(holder.value) ? memberOf(holder.value, key) : undefined;
    let reading = member?.body && member.isAccessor !== isCall ? read(member.body) : undefined;
    if (hidden?.kind === (isCall ? 'method' : 'get')) reading = hidden.reading;
    if (!reading?.syntax) return [];
    const callee = new Activation(reading.syntax, member ?? this.member, this.isHidden, this.#depth + 1);
    return returnedBy(reading.syntax).map((result) => [callee, result]);
  }

  /** Whether `given` is, or is a part of, what a #private field holds, and the class's text does not show its type. */
  isUntold(given: Node): boolean {
    const node = this.#behind(given);
    if (this.values.expression(node)) return false;
    const results = this.#resultsOf(node);
    if (results.length > 0) return results.some(([callee, result]) => callee.isUntold(result));
    if (node.type === 'LogicalExpression') return this.isUntold(node.left) || this.isUntold(node.right);
    if (node.type === 'ConditionalExpression') return this.isUntold(node.consequent) || this.isUntold(node.alternate);
    const access = node.type === 'CallExpression' ? node.callee : node;
    if (access.type === 'MemberExpression') {
      const { object, property } = access;
      return property.type === 'PrivateIdentifier' ? !this.#holdsPlainData(property.name) : this.isUntold(object);
    }
    if (node.type !== 'CallExpression' || !this.isMinifiedPrivateRead(node)) return false;
    return !node.arguments.some(
      (table) => table.type === 'Identifier' && this.#holdsPlainData(memberNameIn(table.name)),
    );
  }

  #holdsPlainData(field: string): boolean {
    const Class = this.#declarer;
    return isFunction(Class) && holdsPlainData(Class, field);
  }

  /** Whether `node` leads through public fields to an object whose own fields are saved before a query runs. */
  isSaved(given: Node): boolean {
    const node = this.#behind(given);
    const known = this.values.expression(node);
    if (!known || known.isNew || isBeyondUndo(known.value) || isBeyondUndo(this.member.self)) return false;
    return node.type !== 'MemberExpression' || this.isSaved(node.object);
  }

  /** Whether assigning to `access` changes only a field that is saved. A setter may write anywhere. */
  isSavedField(access: Node): boolean {
    if (access.type !== 'MemberExpression' || !this.isSaved(access.object)) return false;
    const [key, holder] = [keyOf(access), this.values.expression(access.object)?.value];
    return key === undefined ? access.computed && !isHidden(holder) : !memberOf(holder, key)?.isAccessor;
  }

  /** A compiled and minified read of a #private field looks like `f(this, t)`, `f(t, this)` or `f(this, t, 'f')`. */
  isMinifiedPrivateRead(node: Node): boolean {
    if (!this.isHidden || node.type !== 'CallExpression') return false;
    const isShortName = (each: Node): boolean => (this.source.syntax.scopes.freeName(each)?.length ?? 9) <= 3;
    const [first, second, ...others] = node.arguments;
    if (!first || !second || !isShortName(node.callee)) return false;
    const [object, table] = first.type === 'ThisExpression' ? [first, second] : [second, first];
    const namesField = others.every((each) => each.type === 'Literal' && each.value === 'f') && others.length < 2;
    return object.type === 'ThisExpression' && isShortName(table) && namesField;
  }

  /** Who holds the value at `node`. Undefined where the text does not tell. */
  holderOf(node: Node): Holder | undefined {
    const known = this.values.expression(node);
    if (known) return known.isNew ? 'function' : 'object';
    const provenance = provenanceOf(this.source, node);
    const results = this.#resultsOf(this.#behind(node));
    const isMade =
      results.length > 0
        ? results.every(([callee, result]) => callee.holderOf(result) === 'function')
        : Array.isArray(methodNamed(methodCalledBy(node)).gives);
    if (isMade || provenance?.steps.at(-1) === 'copy') return 'function';
    if (provenance) return !isShared(provenance) ? undefined : provenance.root === 'self' ? 'object' : 'caller';
    const start = startOfChain(node);
    if (start.type === 'ThisExpression' || start.type === 'Super' || this.isMinifiedPrivateRead(start)) return 'object';
    return this.source.syntax.scopes.freeName(start) === undefined ? undefined : 'module';
  }

  /** One object of each class that `node` may stand for, as where it is an element of a collection. */
  samplesOf(node: Node): object[] {
    const provenance = provenanceOf(this.source, node);
    if (provenance?.root !== 'self') return [];
    const found = valuesAt(provenance, { self: this.member.self, args: [] }).map(({ value }) => value);
    return [...new Map(found.filter(isReference).map((each) => [Object.getPrototypeOf(each), each])).values()];
  }

  /** The object with hidden state that is, or holds, the value at `node`. Undefined if that value is a primitive. */
  hiddenHolderOf(node: Node): unknown {
    if (this.holderOf(node) !== 'object') return undefined;
    const known = this.values.expression(node);
    const field = this.privateMemberAt(node);
    if ((known && !isReference(known.value)) || (field?.kind === 'field' && field.startsPrimitive)) return undefined;
    if (known && !isHidden(known.value) && this.isSaved(node)) return undefined;
    return this.isHidden ? this.member.self : (known ? [known.value] : this.samplesOf(node)).find(isHidden);
  }
}
