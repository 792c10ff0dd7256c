// What the expressions in a method's text stand for, as far as the live object shows it for certain.
import type { CallExpression, NewExpression } from 'acorn';
import { isReference } from '../language/values.ts';
import { keyOf, type Node } from '../reading/tree.ts';
import { type BuiltIn, builtInMethod, functionNamed, nativeName } from './built-ins.ts';
import { type Member, memberOf } from './members.ts';
import type { Source } from './provenance.ts';
import { givenTo, type Meaning, resolve } from './resolve.ts';

/** A live value; or, if `isNew`, a sample with the type of a value that the method makes, and so is free to change. */
export interface Known {
  readonly value: unknown;
  readonly isNew: boolean;
}

export type Invocation = CallExpression | NewExpression;

interface CallTarget {
  readonly receiver?: Known | undefined;
  readonly member?: Member | undefined;
  readonly builtIn?: BuiltIn | undefined;
}

const live = (value: unknown): Known => ({ value, isNew: false });
const sample = (value: unknown): Known => ({ value, isNew: true });
export const isNullish = ({ value }: Known): boolean => value === undefined || value === null;

export function builtInOf({ body, owner, self, isAccessor }: Member): BuiltIn | undefined {
  const builtIn = body && !isAccessor ? builtInMethod(body, owner) : undefined;
  // On a subclass of Array, `slice` and the like run the subclass's constructor, which may do anything.
  const runsConstructor = Array.isArray(builtIn?.gives) && !nativeName(memberOf(self, 'constructor')?.value);
  return runsConstructor ? undefined : builtIn;
}

/** Evaluates expressions in a method's text against the object that it would run on, without running the method. */
export class LiveValues implements Meaning<Known> {
  readonly #source: Source;
  readonly #self: unknown;

  constructor(source: Source, self: unknown) {
    this.#source = source;
    this.#self = self;
  }

  parameter(position: number): Known | undefined {
    return position === this.#source.selfAt ? live(this.#self) : undefined;
  }

  property(holder: Known | undefined, key: string | undefined): Known | undefined {
    if (!holder || holder.isNew || key === undefined) return undefined;
    if (isNullish(holder)) return holder;
    const member = memberOf(holder.value, key);
    return member?.isAccessor ? undefined : live(member?.value);
  }

  /** The value that a destructuring pattern takes apart. */
  unpacked(pattern: Node): Known | undefined {
    return givenTo(this.#source.syntax, pattern, this);
  }

  expression(node: Node): Known | undefined {
    const { syntax, selfAt } = this.#source;
    switch (node.type) {
      case 'ThisExpression':
        return selfAt === undefined && syntax.scopes.isOwnThis(node) ? live(this.#self) : undefined;
      case 'Identifier':
        return resolve(syntax, node, this);
      case 'MemberExpression':
        return this.property(this.expression(node.object), keyOf(node));
      case 'ArrayExpression':
        return sample([]);
      case 'ObjectExpression':
        return sample({});
      case 'TemplateLiteral':
        return sample('');
      case 'Literal':
        return sample(node.value);
      case 'CallExpression':
      case 'NewExpression': {
        const gives = this.calledBy(node).builtIn?.gives;
        return gives === undefined ? undefined : sample(gives);
      }
      default:
        return undefined;
    }
  }

  calledBy({ type, callee }: Invocation): CallTarget {
    const { scopes } = this.#source.syntax;
    const isMethod = callee.type === 'MemberExpression';
    const key = isMethod ? keyOf(callee) : scopes.globalName(callee);
    const ownerName = isMethod ? scopes.globalName(callee.object) : 'globalThis';
    if (key === undefined) return {};
    if (ownerName !== undefined) {
      const owner = ownerName === 'globalThis' ? globalThis : memberOf(globalThis, ownerName)?.value;
      const name = nativeName(isReference(owner) ? memberOf(owner, key)?.value : undefined);
      return { builtIn: functionNamed(type === 'NewExpression' && !isMethod ? 'new' : ownerName, name) };
    }
    const receiver = isMethod && type === 'CallExpression' ? this.expression(callee.object) : undefined;
    const member = receiver && !isNullish(receiver) ? memberOf(receiver.value, key) : undefined;
    return { receiver, member, builtIn: member && builtInOf(member) };
  }
}
