// What a method may do besides giving its result. Its text says what it calls, and the live object says what those
// functions are. Where neither tells, the name of a method is taken as a sign.
import { isPlatformPrototype } from '../copying/classify.ts';
import { writesHiddenState } from '../copying/hidden-writes.ts';
import { type Fn, isFunction, isNative, isReference } from '../language/values.ts';
import { isBuiltIn } from '../reading/names.ts';
import { isAlwaysReached } from '../reading/reach.ts';
import { type Reading, read } from '../reading/reading.ts';
import { accessOn, isFunctionNode, isLoop, keyIn, keyOf, type Node, parentOf } from '../reading/tree.ts';
import { type Action, actionsOf, isConstantKey, surelyEnds } from './actions.ts';
import { Activation, isHidden } from './activation.ts';
import { type BuiltIn, ITERATOR, isReadingName, methodNamed, nativeName } from './built-ins.ts';
import { makesProgress } from './loops.ts';
import { type Member, memberOf } from './members.ts';
import { givenTo } from './resolve.ts';
import { builtInOf, type Invocation, isNullish, type Known } from './values.ts';

/** How likely a method is to write, in rising order. `'no'` and `'yes'` are evident; `'unlikely'` rests on names. */
const WRITES = ['no', 'unlikely', 'maybe', 'yes'] as const;

export interface Effects {
  readonly writes: (typeof WRITES)[number];
  /** What it may write includes state that cannot be put back. */
  readonly writesHidden: boolean;
  /** It evidently takes something out of hidden state on every run, as `this.#items.pop()` does. */
  readonly removesHidden: boolean;
  /** The live objects on which it calls a built-in method that takes something out. */
  readonly removesFrom: ReadonlySet<unknown>;
  readonly loops: boolean;
  /** It recurses, or has a loop that does not simply go through a collection. */
  readonly mayNotEnd: boolean;
  /** It has a loop that shows no progress to an end. Endless recursion is no such case, as it throws. */
  readonly mayHang: boolean;
  /** It looks into what a #private field holds, which may be an iterator or have methods and getters that write. */
  readonly entersUntold: boolean;
  /** It makes a function that may outlive the call, and so read the object later. */
  readonly makesClosure: boolean;
  /** It, or a method that it calls, is bound or an arrow function, and so works on the live object even from a copy. */
  readonly isBound: boolean;
  /** It reads from, or calls a method of, an object that has hidden state and whose class changes that state. */
  readonly readsHidden: boolean;
  /** It may read parts of the object that the analysis could not trace, such as the elements of a collection. */
  readonly readsUnseen: boolean;
  /** It reads a variable of the code around it, other than in a method of a value such as a decimal or a date. */
  readonly readsModule: boolean;
  /** It uses a property of an outer name with a capital, which is taken for a constant but may be none. */
  readonly readsCapitalised: boolean;
  /** The names of the properties that it reads, of whatever object. */
  readonly keys: ReadonlySet<string>;
}

const looksReadOnly = ({ writes }: Effects): boolean => writes === 'no' || writes === 'unlikely';

/** Whether a method is safe to run on a guess: it seems to change nothing, and to end. */
export const looksHarmless = (effects: Effects): boolean => looksReadOnly(effects) && !effects.mayNotEnd;

/** Whether a method is safe to run though the condition may not want it at all. */
export const isSafeUnasked = (effects: Effects): boolean => looksHarmless(effects) && !effects.entersUntold;

/** Whether a method would see live state even when called on a copy, by a bound `this` or an outer variable. */
export const readsAroundCopy = ({ isBound, readsModule }: Effects): boolean => isBound || readsModule;

/**
 * Whether `object` is a value, such as a decimal or a date, going by its class's `valueOf` or the like. The outer
 * variables that such a class reads are taken for constant tables and settings.
 */
function isValue(object: unknown): boolean {
  const declares = (key: PropertyKey): boolean => {
    const { body, owner } = memberOf(object, key) ?? {};
    return !!body && owner !== object && !isNative(body);
  };
  return declares('valueOf') || declares(Symbol.toPrimitive) || (declares('equals') && declares('hashCode'));
}

// Bounds the cost where the calls lead down a linked structure.
const MOST_BODIES = 32;

class Inquiry implements Effects {
  writes: Effects['writes'] = 'no';
  writesHidden = false;
  removesHidden = false;
  readonly removesFrom = new Set<unknown>();
  loops = false;
  mayNotEnd = false;
  mayHang = false;
  entersUntold = false;
  makesClosure = false;
  isBound = false;
  readsHidden = false;
  readsUnseen = false;
  readsModule = false;
  readsCapitalised = false;
  readonly keys = new Set<string>();
  readonly #running: [Reading, Activation][] = [];
  #bodies = 0;

  /**
   * Raises `this.writes` to at least `writes`. `hidden` is the object with hidden state that would be written, if any.
   */
  note(writes: Effects['writes'], hidden?: unknown): void {
    if (WRITES.indexOf(writes) > WRITES.indexOf(this.writes)) this.writes = writes;
    if (writes !== 'no') this.readsUnseen = true;
    // A write that is only possible does not count if the object's class shows no write to its hidden state.
    if (hidden) this.writesHidden ||= writes === 'yes' || (writes === 'maybe' && writesHiddenState(hidden));
  }

  #loop(mayNotEnd: boolean): void {
    this.loops = true;
    this.mayNotEnd ||= mayNotEnd;
  }

  #hiddenIn({ self }: Member): unknown {
    return isHidden(self) ? self : this.#running.find(([, each]) => each.isHidden)?.[1].member.self;
  }

  /** Adds the effects of calling `member`, with arguments of which nothing is known. */
  method(member: Member | undefined): void {
    if (!member || member.isAccessor) return void this.note('maybe');
    this.readsHidden ||= writesHiddenState(member.self);
    const builtIn = builtInOf(member);
    if (builtIn) {
      this.loops ||= !!builtIn.loops;
      if (builtIn.removes) this.removesFrom.add(member.self);
      const writes = builtIn.writes || builtIn.consumes ? 'yes' : builtIn.calls === undefined ? 'no' : 'maybe';
      this.note(writes, this.#hiddenIn(member));
    } else if (isNative(member.body) && member.body.name.startsWith('bound ')) this.#bound(member, member.body);
    else if (member.body && isOfPlatform(member)) this.#ofPlatform(member, member.body);
    else this.#body(member, member.body && read(member.body));
  }

  getter(member: Member | undefined): void {
    if (!member?.isAccessor) return;
    this.readsHidden ||= writesHiddenState(member.self);
    if (!member.body || !isOfPlatform(member)) this.#body(member, member.body && read(member.body));
  }

  /** A bound function has no text, but after `this.total = this.total.bind(this)` the prototype has the original. */
  #bound(member: Member, fn: Fn): void {
    const unbound = memberOf(Object.getPrototypeOf(member.owner), fn.name.slice('bound '.length));
    this.isBound = true;
    this.note('unlikely');
    this.#body({ ...member, owner: unbound?.owner ?? member.owner }, unbound?.body && read(unbound.body));
  }

  #ofPlatform(member: Member, fn: Fn): void {
    const name = nativeName(fn) ?? fn.name;
    const { writes, removes, gives } = methodNamed(name);
    this.removesHidden ||= !!removes && this.#running.length === 0 && isHidden(member.self);
    // A method such as `slice` gets here only on a subclass of Array, where it runs the subclass's constructor.
    const isReading = (isReadingName(name) || name.startsWith('get')) && !Array.isArray(gives);
    this.note(writes || name === 'next' ? 'yes' : isReading ? 'unlikely' : 'maybe', this.#hiddenIn(member));
  }

  #body(member: Member, reading: Reading | undefined): void {
    const syntax = reading?.syntax;
    if (!reading || !syntax || ++this.#bodies > MOST_BODIES) this.note('maybe', this.#hiddenIn(member));
    else if (this.#running.some(([each, { member: other }]) => each === reading && other.self === member.self)) {
      this.#loop(true);
    } else {
      const activation = new Activation(syntax, member, !!this.#hiddenIn(member));
      // An arrow function keeps the `this` that it was made with.
      this.isBound ||= syntax.tree.type === 'ArrowFunctionExpression' && reading.usesThis;
      this.#running.push([reading, activation]);
      for (const action of actionsOf(reading)) this.#act(activation, action);
      this.#running.pop();
    }
  }

  #act(activation: Activation, { kind, node }: Action): void {
    const { values } = activation;
    const { syntax } = activation.source;
    if (kind === 'loop') {
      this.#loop(!surelyEnds(syntax, node));
      this.mayHang ||= isLoop(node) && !surelyEnds(syntax, node) && !makesProgress(syntax, node);
    } else if (kind === 'unknown') this.note('maybe');
    else if (kind === 'closure') this.makesClosure = true;
    else if (kind === 'module') this.#readOuter();
    else if (kind === 'capitalised') this.readsCapitalised = true;
    else if (kind === 'call') this.#call(activation, node as Invocation);
    else if (kind === 'iterate') this.#iterateAt(activation, node);
    else if (kind === 'unpack') {
      this.#enterByPattern(activation, node);
      this.#iterate(values.unpacked(node));
    } else if (kind === 'read') this.#read(activation, node);
    else if (activation.isSavedField(node)) this.note('yes');
    else if (node.type === 'MemberExpression') this.#write(activation, node.object);
    else this.note('yes');
  }

  #readOuter(): void {
    this.readsModule ||= !this.#running.some(([, each]) => isValue(each.member.self));
  }

  #enter(activation: Activation, node: Node): void {
    this.entersUntold ||= activation.isUntold(node);
  }

  #enterByPattern(activation: Activation, pattern: Node): void {
    const given = givenTo<Node>(activation.source.syntax, pattern, { expression: (node) => node });
    if (given) this.#enter(activation, given);
  }

  #iterateAt(activation: Activation, node: Node): void {
    this.#enter(activation, node);
    this.#iterate(activation.values.expression(node));
  }

  /** Notes a change to the value at `node`. Changing a value that the function made for itself is no effect. */
  #write(activation: Activation, node: Node, isEvident = true): void {
    const holder = activation.holderOf(node);
    if (holder !== 'function') this.note(holder && isEvident ? 'yes' : 'maybe', activation.hiddenHolderOf(node));
    else if (!activation.values.expression(node)) this.note('unlikely');
  }

  #read(activation: Activation, node: Node): void {
    const { values, member } = activation;
    const isAccess = node.type === 'MemberExpression';
    const key = isAccess ? keyOf(node) : keyIn(node);
    if (key !== undefined) this.keys.add(key);
    const hidden = activation.privateMemberAt(node);
    if (hidden?.kind === 'get') this.#body(member, hidden.reading);
    if (isAccess && node.property.type === 'PrivateIdentifier') return;
    const holder = isAccess ? values.expression(node.object) : values.unpacked(parentOf(node) as Node);
    // Whatever the object is, reading its size or an element is taken to change nothing.
    if (!isAccess) this.#enterByPattern(activation, parentOf(node) as Node);
    else if (key !== undefined && !/^(length|size|\d+)$/.test(key)) this.#enter(activation, node.object);
    if (!holder)
      this.readsUnseen ||= !isAccess || !['caller', 'module'].includes(activation.holderOf(node.object) ?? '');
    if (!holder || holder.isNew || !isReference(holder.value)) return;
    this.readsHidden ||= writesHiddenState(holder.value);
    // A copy shares its class with the live object, so `this.constructor.count` is as good as an outer variable.
    if (isFunction(holder.value) && holder.value !== member.self && !isConstantKey(key)) this.#readOuter();
    if (key !== undefined) this.getter(memberOf(holder.value, key));
    // `this[key]` may run any of the object's getters.
    else if (holder.value === member.self && !Array.isArray(holder.value)) this.note('maybe');
  }

  /**
   * Notes a loop over `source`. That is harmless for a built-in collection or an iterator that was just made; any other
   * iterator would be used up.
   */
  #iterate(source: Known | undefined): void {
    if (!source) return void this.note('unlikely');
    if (source.value === ITERATOR || isNullish(source)) return;
    const member = memberOf(source.value, Symbol.iterator);
    if (member && builtInOf(member)?.gives === ITERATOR) return;
    this.readsHidden ||= writesHiddenState(source.value);
    this.note('maybe');
  }

  #call(activation: Activation, call: Invocation): void {
    const { receiver, member, builtIn } = activation.values.calledBy(call);
    const { callee } = call;
    if (builtIn) this.#callBuiltIn(activation, call, builtIn, receiver);
    else if (receiver && !receiver.isNew) {
      if (!isNullish(receiver)) this.method(member);
    } else if (callee.type === 'MemberExpression' && call.type === 'CallExpression') {
      this.#callUnseen(activation, call, callee.object, keyOf(callee));
    } else if (activation.isMinifiedPrivateRead(call) || parentOf(call)?.type === 'ThrowStatement') {
      this.note('unlikely');
    } else this.#handOver(activation, call);
  }

  /** A function of which nothing is known may do anything to its arguments. */
  #handOver(activation: Activation, call: Invocation): void {
    this.note('maybe');
    if (isBuiltIn(activation.source.syntax, call.callee)) return;
    for (const argument of call.arguments) this.note('maybe', activation.hiddenHolderOf(argument));
  }

  /** A call of a method whose receiver is not known for certain, such as an element of a list or a #private field. */
  #callUnseen(activation: Activation, call: Invocation, receiver: Node, key: string | undefined): void {
    const hidden = activation.privateMemberAt(call.callee);
    if (hidden?.kind === 'method') return void this.#body(activation.member, hidden.reading);
    const samples = key === undefined ? [] : activation.samplesOf(receiver);
    const named = methodNamed(key);
    this.#enter(activation, receiver);
    if (samples.length > 0 || isReadingName(key)) {
      this.note('unlikely');
      const members = samples.map((sample) => memberOf(sample, key as string));
      for (const member of members) if (!member || builtInOf(member)?.calls === undefined) this.method(member);
      this.#callback(activation, call, named);
    } else if (named.writes) {
      // `price.add(tax)` may just return a new value. But a call whose result is dropped must be there to write.
      this.#write(activation, receiver, !!named.writesOnAnyType || parentOf(call)?.type === 'ExpressionStatement');
      if (key === 'add' || !activation.hiddenHolderOf(receiver)) return;
      this.writesHidden = true;
      // In `this.#map.delete(key).size`, the map must be an immutable one, whose `delete` gives a new map.
      this.removesHidden ||= !!named.removes && isAlwaysReached(call) && (!!named.writesOnAnyType || !accessOn(call));
    } else {
      this.note('maybe', activation.hiddenHolderOf(receiver));
      this.#handOver(activation, call);
    }
  }

  #callBuiltIn(activation: Activation, call: Invocation, builtIn: BuiltIn, receiver: Known | undefined): void {
    const { writes, writesArgument, consumes, iterates } = builtIn;
    const [first] = call.arguments;
    if (receiver && !receiver.isNew) {
      this.readsHidden ||= writesHiddenState(receiver.value);
      if (builtIn.removes) this.removesFrom.add(receiver.value);
      const isSaved = !consumes && call.callee.type === 'MemberExpression' && activation.isSaved(call.callee.object);
      const isLost = (activation.isHidden && !isSaved) || isHidden(receiver.value);
      if (writes || consumes) this.note('yes', isLost && receiver.value);
    }
    if (writesArgument && first) this.#write(activation, first);
    if (iterates && first) this.#iterateAt(activation, first);
    this.#callback(activation, call, builtIn);
  }

  #callback({ source }: Activation, call: Invocation, { loops, calls }: BuiltIn): void {
    this.loops ||= !!loops;
    const callback = calls === undefined ? undefined : call.arguments[calls];
    if (!callback || isFunctionNode(callback)) return;
    if (!['Boolean', 'Number', 'String'].includes(source.syntax.scopes.globalName(callback) ?? '')) this.note('maybe');
  }
}

/** Whether `member` is built in, as those of `URL` are. Such a method is judged by name, even if it has a text. */
const isOfPlatform = ({ body, owner, takesSelf }: Member): boolean =>
  nativeName(body) !== undefined || (!takesSelf && isPlatformPrototype(owner));

/** The effects of the method or getter `holder[key]`. None of the user's code runs, save the traps of a Proxy. */
export function effectsOf(holder: unknown, key: PropertyKey, part: 'value' | 'get' = 'value'): Effects {
  const inquiry = new Inquiry();
  try {
    if (part === 'get') inquiry.getter(memberOf(holder, key));
    else inquiry.method(memberOf(holder, key));
  } catch {
    inquiry.note('maybe'); // It is a Proxy that is revoked, or whose trap throws.
  }
  return inquiry;
}
