// Whether a method only reads. Its text says what it calls, and the live object says what those functions are.
import { type Fn, isReference } from '../language/values.ts';
import { type Action, actionsOf } from '../reading/actions.ts';
import { read } from '../reading/reading.ts';
import { isFunctionNode, keyIn, keyOf, type Node, parentOf } from '../reading/tree.ts';
import { type BuiltIn, ITERATOR, isWritingName, nativeName } from './built-ins.ts';
import { type Member, memberOf } from './members.ts';
import {
  builtInOf,
  type Call,
  calledBy,
  type Frame,
  isNullish,
  isOutside,
  type Known,
  valueAt,
  valueGiven,
} from './values.ts';

export interface Effects {
  /** `'no'` and `'yes'` are evident. */
  readonly writes: 'no' | 'yes' | 'unknown';
  readonly loops: boolean;
  /** It recurses, or has a loop that does not simply go through a collection. */
  readonly mayNotEnd: boolean;
}

const ENDING_LOOPS = ['ForOfStatement', 'ForInStatement', 'SpreadElement'];

// Bounds the cost where the calls lead down a linked structure.
const MOST_BODIES = 32;

class Inquiry implements Effects {
  writes: Effects['writes'] = 'no';
  loops = false;
  mayNotEnd = false;
  readonly #running: Member[] = [];
  #bodies = 0;

  note(writes: Effects['writes']): void {
    if (writes !== 'no' && this.writes !== 'yes') this.writes = writes;
  }

  #loop(mayNotEnd: boolean): void {
    this.loops = true;
    this.mayNotEnd ||= mayNotEnd;
  }

  /** A call of the method, with arguments of which nothing is known. */
  method(member: Member | undefined): void {
    const builtIn = member && builtInOf(member);
    if (!builtIn) this.#body(member?.isAccessor ? undefined : member);
    else {
      this.loops ||= !!builtIn.loops;
      this.note(builtIn.writes ? 'yes' : builtIn.calls === undefined ? 'no' : 'unknown');
    }
  }

  getter(member: Member | undefined): void {
    if (!member?.isAccessor) return;
    const isNative = nativeName(member.body) !== undefined && (member.body as Fn).name.startsWith('get ');
    if (!isNative) this.#body(member);
  }

  #body(member: Member | undefined): void {
    const reading = member?.body && read(member.body);
    const syntax = reading?.syntax;
    if (!member || !reading || !syntax || ++this.#bodies > MOST_BODIES) this.note('unknown');
    else if (this.#running.some(({ body, self }) => body === member.body && self === member.self)) this.#loop(true);
    else {
      this.#running.push(member);
      const frame = { syntax, member };
      for (const action of actionsOf(reading)) this.#act(frame, action);
      this.#running.pop();
    }
  }

  #act(frame: Frame, { kind, node }: Action): void {
    if (kind === 'loop') this.#loop(!ENDING_LOOPS.includes(node.type));
    else if (kind === 'unknown') this.note('unknown');
    else if (kind === 'call') this.#call(frame, node as Call);
    else if (kind === 'iterate') this.#iterate(valueAt(frame, node));
    else if (kind === 'unpack') this.#iterate(valueGiven(frame, node, 0));
    else if (kind === 'read') this.#read(frame, node);
    else if (node.type !== 'MemberExpression') this.note('yes');
    else if (!valueAt(frame, node.object)?.isNew) this.note(isOutside(frame, node) ? 'yes' : 'unknown');
  }

  #read(frame: Frame, node: Node): void {
    const isAccess = node.type === 'MemberExpression';
    const holder = isAccess ? valueAt(frame, node.object) : valueGiven(frame, parentOf(node) as Node, 0);
    if (!holder || holder.isNew || !isReference(holder.value)) return;
    const key = isAccess ? keyOf(node) : keyIn(node);
    if (key !== undefined) this.getter(memberOf(holder.value, key));
    // It may be any of the object's getters.
    else if (holder.value === frame.member.self && !Array.isArray(holder.value)) this.note('unknown');
  }

  /** Going through an iterator uses it up, so it must be a collection, or an iterator that was just made. */
  #iterate(source: Known | undefined): void {
    if (source && (source.value === ITERATOR || isNullish(source))) return;
    const member = source && memberOf(source.value, Symbol.iterator);
    if (!member || builtInOf(member)?.gives !== ITERATOR) this.note('unknown');
  }

  #call(frame: Frame, call: Call): void {
    const { receiver, member, builtIn } = calledBy(frame, call);
    if (builtIn) this.#callBuiltIn(frame, call, builtIn, receiver);
    else if (!receiver) this.note(looksLikeWriting(frame, call) ? 'yes' : 'unknown');
    else if (receiver.isNew) this.note('unknown');
    else if (!isNullish(receiver)) this.method(member);
  }

  #callBuiltIn(frame: Frame, call: Call, builtIn: BuiltIn, receiver: Known | undefined): void {
    const { writes, loops, calls, iterates } = builtIn;
    const [first] = call.arguments;
    this.loops ||= !!loops;
    if (writes && !receiver?.isNew) this.note('yes');
    if (iterates && first) this.#iterate(valueAt(frame, first));
    const callback = calls === undefined ? undefined : call.arguments[calls];
    if (callback && !isFunctionNode(callback) && frame.syntax.scopes.globalName(callback) !== 'Boolean') {
      this.note('unknown');
    }
  }
}

/** `this.#items.push(item);`: the receiver cannot be seen, but a call whose result is dropped is there to write. */
function looksLikeWriting(frame: Frame, call: Call): boolean {
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || !isOutside(frame, callee)) return false;
  const key = keyOf(callee) ?? '';
  const takesOut = key === 'pop' || key === 'shift' || key === 'splice';
  return takesOut || (isWritingName(key) && parentOf(call)?.type === 'ExpressionStatement');
}

/** For the method, or the getter, that `holder` has now. None of the user's code runs, save the traps of a Proxy. */
export function effectsOf(holder: unknown, key: PropertyKey, part: 'value' | 'get' = 'value'): Effects {
  const inquiry = new Inquiry();
  try {
    if (part === 'get') inquiry.getter(memberOf(holder, key));
    else inquiry.method(memberOf(holder, key));
  } catch {
    inquiry.note('unknown'); // a Proxy that is revoked, or whose trap throws
  }
  return { writes: inquiry.writes, loops: inquiry.loops, mayNotEnd: inquiry.mayNotEnd };
}
