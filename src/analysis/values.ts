// What the expressions in a method's text stand for, as far as the live object shows it.
import type { CallExpression, NewExpression } from 'acorn';
import { isFunction, isReference } from '../language/values.ts';
import { declaringName } from '../reading/actions.ts';
import type { Syntax } from '../reading/parse.ts';
import { keyIn, keyOf, type Node, parentOf } from '../reading/tree.ts';
import { type BuiltIn, builtInConstructor, builtInFunction, builtInMethod, nativeName } from './built-ins.ts';
import { type Member, memberOf } from './members.ts';

/** A live value, or a sample of one that the method makes for itself and so may change. */
export interface Known {
  readonly value: unknown;
  readonly isNew: boolean;
}

/** A function's text, and the object that it runs on. */
export interface Frame {
  readonly syntax: Syntax;
  readonly member: Member;
}

export type Call = CallExpression | NewExpression;

// Ends a circle of aliases.
const LONGEST_PATH = 32;

const live = (value: unknown): Known => ({ value, isNew: false });
const sample = (value: unknown): Known => ({ value, isNew: true });
export const isNullish = ({ value }: Known): boolean => value === undefined || value === null;

function propertyOf(holder: Known | undefined, key: string | undefined): Known | undefined {
  if (!holder || holder.isNew || key === undefined) return undefined;
  if (isNullish(holder)) return holder;
  const member = memberOf(holder.value, key);
  return member?.isAccessor ? undefined : live(member?.value);
}

/** What a declared name, or a pattern, is given. */
export function valueGiven(frame: Frame, target: Node, depth: number): Known | undefined {
  const parent = parentOf(target);
  if (parent?.type === 'VariableDeclarator' || parent?.type === 'AssignmentExpression') {
    const source = parent.type === 'VariableDeclarator' ? parent.init : parent.right;
    return source ? valueAt(frame, source, depth + 1) : undefined;
  }
  if (parent?.type === 'Property') return propertyOf(valueGiven(frame, parentOf(parent) as Node, depth), keyIn(parent));
  return frame.member.takesSelf && target === frame.syntax.tree.params[0] ? live(frame.member.self) : undefined;
}

export function valueAt(frame: Frame, node: Node, depth = 0): Known | undefined {
  const { syntax, member } = frame;
  if (depth > LONGEST_PATH) return undefined;
  switch (node.type) {
    case 'ThisExpression':
      return !member.takesSelf && syntax.scopes.isOwnThis(node) ? live(member.self) : undefined;
    case 'Identifier': {
      const name = declaringName(syntax, node);
      return name && valueGiven(frame, name, depth);
    }
    case 'MemberExpression':
      return propertyOf(valueAt(frame, node.object, depth + 1), keyOf(node));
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
      const gives = calledBy(frame, node, depth + 1).builtIn?.gives;
      return gives === undefined ? undefined : sample(gives);
    }
    default:
      return undefined;
  }
}

export function builtInOf({ body, owner, self, isAccessor }: Member): BuiltIn | undefined {
  const builtIn = body && !isAccessor ? builtInMethod(body, owner) : undefined;
  // `slice` and its kin make their result with the constructor of a subclass.
  const runsConstructor = Array.isArray(builtIn?.gives) && !nativeName(memberOf(self, 'constructor')?.value);
  return runsConstructor ? undefined : builtIn;
}

interface Called {
  readonly receiver?: Known | undefined;
  readonly member?: Member | undefined;
  readonly builtIn?: BuiltIn | undefined;
}

export function calledBy(frame: Frame, { type, callee }: Call, depth = 0): Called {
  const { scopes } = frame.syntax;
  const isMethod = callee.type === 'MemberExpression';
  const key = isMethod ? keyOf(callee) : scopes.globalName(callee);
  const ownerName = isMethod ? scopes.globalName(callee.object) : 'globalThis';
  if (key === undefined) return {};
  if (ownerName !== undefined) {
    const owner = ownerName === 'globalThis' ? globalThis : memberOf(globalThis, ownerName)?.value;
    const fn = isReference(owner) ? memberOf(owner, key)?.value : undefined;
    const recognise = type === 'NewExpression' ? builtInConstructor : builtInFunction;
    return { builtIn: isFunction(fn) ? recognise(fn, ownerName) : undefined };
  }
  const receiver = isMethod && type === 'CallExpression' ? valueAt(frame, callee.object, depth) : undefined;
  const member = receiver && !isNullish(receiver) ? memberOf(receiver.value, key) : undefined;
  return { receiver, member, builtIn: member && builtInOf(member) };
}

/** Whether `node` is reached from the object, from an argument or from a variable outside the function. */
export function isOutside(frame: Frame, start: Node): boolean {
  if (start.type === 'MemberExpression') return isOutside(frame, start.object);
  if (start.type !== 'Identifier') return start.type === 'ThisExpression' || start.type === 'Super';
  const variable = frame.syntax.scopes.variableOf(start);
  if (!variable) return true;
  return (variable.position !== undefined && !variable.isReassigned) || valueAt(frame, start)?.isNew === false;
}
