// Pairs a method's text with the live object that it would run on, to tell whose state each expression refers to.
import { natureOf } from '../copying/classify.ts';
import { isFunction, isReference, ownValue } from '../language/values.ts';
import { linkOf } from '../objects/storage.ts';
import { type PrivateMember, privateMembersOf } from '../reading/class-body.ts';
import type { Syntax } from '../reading/parse.ts';
import { methodCalledBy, type Node, startOfChain } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';
import { valuesAt } from './live.ts';
import type { Member } from './members.ts';
import { isShared, provenanceOf, type Source } from './provenance.ts';
import { LiveValues } from './values.ts';

/** Whether what is written to `value` cannot be put back, as with #private state and the statics of a class. */
export const isHidden = (value: unknown): boolean =>
  isReference(value) && !linkOf(value) && (isFunction(value) || !natureOf(value).type);

/** Who holds a value: the object, the caller, the code around the function, or the function alone. */
export type Holder = 'object' | 'caller' | 'module' | 'function';

export class Activation {
  readonly source: Source;
  readonly member: Member;
  readonly values: LiveValues;
  /** The method runs on an object with hidden state, or is called by a method that does. */
  readonly isHidden: boolean;

  constructor(syntax: Syntax, member: Member, isBehindHidden: boolean) {
    const { takesSelf, self } = member;
    this.source = { syntax, selfAt: takesSelf ? 0 : undefined, argumentsAt: Number(takesSelf) };
    this.member = member;
    this.values = new LiveValues(this.source, self);
    this.isHidden = isBehindHidden || isHidden(self);
  }

  /** The #private member that `access` names, if the class's text shows it. */
  privateMemberAt(access: Node): PrivateMember | undefined {
    if (access.type !== 'MemberExpression' || access.property.type !== 'PrivateIdentifier') return undefined;
    const { owner, self } = this.member;
    const Class = isFunction(owner)
      ? owner
      : ownValue(owner === self ? Object.getPrototypeOf(owner) : owner, 'constructor');
    return isFunction(Class) ? privateMembersOf(Class).get(access.property.name) : undefined;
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
    const isMapped = methodNamed(methodCalledBy(node)).result === 'mapped';
    if (isMapped || provenance?.steps.at(-1) === 'copy') return 'function';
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
    return this.isHidden ? this.member.self : (known ? [known.value] : this.samplesOf(node)).find(isHidden);
  }
}
