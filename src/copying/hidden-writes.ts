// Whether an object that cannot be copied is one that changes, or a value such as a sum of money. The answer decides
// only whether a warning is given, so it is yes only on evidence.
import { isForeignContract } from '../language/brands.ts';
import { MAP_WRITERS, SET_WRITERS } from '../language/collections.ts';
import { isDot, itemsOf, someToken, type Token, textAt } from '../language/tokens.ts';
import { type Bag, chainOf, type Fn, isFunction, isObject, ownValue, tokensOf } from '../language/values.ts';
import { classBodyOf, isParameterList, membersTokensOf, namedHelperAt } from './class-text.ts';
import { isPlatformPrototype, natureOf } from './classify.ts';
import { callsUnnamed, constructorOf, declaresPrivate, isStaticAt, keysWeakMap, receiverAt } from './private-state.ts';

const LIST_WRITERS = ['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin', 'append'];
const isWritingName = (name: string): boolean =>
  [LIST_WRITERS, MAP_WRITERS, SET_WRITERS].some((names) => names.includes(name));

/** Value classes have methods of these names that give a new value, as a decimal's `add` does. */
const MAY_GIVE_VALUE = ['add', 'set', 'append', 'sort', 'reverse'];

/** `??=` and `||=` are left out, as they are how a value object fills a cache. */
const isWritingOperator = (text: string): boolean => /^(\+\+|--|([-+*/%&|^]|\*\*|<<|>>>?|&&)?=)$/.test(text);

/** Whether the expression from `start` to just before `end` is there for its value, as opposed to its effect. */
function isValueUsed(list: Token[], start: number, end: number, holder: string): boolean {
  const isLast = textAt(list, end) !== ',';
  if (holder !== '{' && holder !== 'sequence') return true;
  return (
    isDot(textAt(list, end)) ||
    textAt(list, start - 1) === '=' ||
    (isLast && /^(return|[,:?])$/.test(textAt(list, start - 1)))
  );
}

/** Whether the state that is named from `start` to just before `end` is assigned, or something in it is changed. */
function isWrittenAt(list: Token[], start: number, end: number, holder: string): boolean {
  let at = end;
  for (;;) {
    if (textAt(list, at) === '[') at++;
    else if (isDot(textAt(list, at))) at += textAt(list, at + 1) === '(' ? 1 : 2;
    else if (textAt(list, at) !== '(') break;
    else {
      const method = at++ > end ? textAt(list, at - 2) : '';
      const givesValue = MAY_GIVE_VALUE.includes(method) && isValueUsed(list, start, at, holder);
      if (isWritingName(method) && !givesValue) return true;
      if (method !== 'get' && method !== 'at') return false;
    }
  }
  const isTarget = holder === 'targets' && /^,?$/.test(textAt(list, at));
  return isTarget || isWritingOperator(textAt(list, at)) || /^(\+\+|--|delete)$/.test(textAt(list, start - 1));
}

/** What the brackets at `index` are: `targets` of a write, a `sequence` in parentheses, or else just their text. */
function roleAt(list: Token[], index: number): string {
  const text = textAt(list, index);
  const before = list[index - 1];
  const followsValue = !!before && (/^[([]$/.test(before.text) || (before.isName && before.text !== 'return'));
  if (text === '(') return followsValue ? text : 'sequence';
  return textAt(list, index + 1) === '=' && (text === '{' || !followsValue) ? 'targets' : text;
}

/** Whether the parentheses at `index` reach #private state of `this` through a compiler's helper or a WeakMap. */
function compiledAccessAt(list: Token[], index: number): 'reads' | 'writes' | undefined {
  const token = list[index] as Token;
  const operands = itemsOf(token);
  if (token.text !== '(' || !operands.slice(0, 2).some((item) => item.length === 1 && textAt(item, 0) === 'this'))
    return;
  if (keysWeakMap(token, index, list)) return 'writes';
  if (receiverAt(list, index, 'get')) return 'reads';
  const name = namedHelperAt(list, index);
  // This is what `??=` and `||=` are compiled to.
  const fillsCache = list.slice(Math.max(index - 4, 0), index).some(({ text }) => /^(\?\?|\|\||:)$/.test(text));
  if (name) return /set|update/i.test(name) && !fillsCache ? 'writes' : 'reads';
  if (!callsUnnamed(list, index) || operands[1]?.[0]?.isSpaced !== false) return undefined;
  // A minified helper writes if it is given a value. One that reads may be given tsc's word for the member's kind.
  const hasValue = operands.length > 2 && !/^"[fma]"$/.test(textAt(operands[2] as Token[], 0));
  return hasValue && !fillsCache && !/^[.(]$/.test(textAt(list, index + 1)) ? 'writes' : 'reads';
}

/** What a class's text tells about the names in it. */
interface ClassNames {
  /** Its static #private members, which are no state of its objects. */
  readonly statics: string[];
  /** The variables that are given a new object, which a value class may go on to fill. */
  readonly fresh: string[];
}

function writesIn(list: Token[], names: ClassNames, holder = '{'): boolean {
  return list.some((token, index) => {
    const member = isDot(textAt(list, index + 1)) ? textAt(list, index + 2) : '';
    const isOwn = token.text === 'this' || (member[0] === '#' && token.isName && !names.fresh.includes(token.text));
    const isState = isOwn && member !== '' && !names.statics.includes(member);
    if (isState && isWrittenAt(list, index, index + 3, holder)) return true;
    const access = compiledAccessAt(list, index);
    const start = index - (isDot(textAt(list, index - 2)) ? 3 : 1);
    if (access === 'writes' || (access && isWrittenAt(list, start, index + 1, holder))) return true;
    const merges = receiverAt(list, index, 'assign') === 'Object' && textAt(token.inner, 0) === 'this';
    return merges || writesIn(token.inner, names, roleAt(list, index));
  });
}

/** The functions that are written within `list`, at any depth. An arrow function is taken to the next `;` or `,`. */
function functionsIn(list: Token[]): Token[][] {
  return list.flatMap((token, index) => {
    if (token.text === '=>') {
      const end = list.findIndex(({ text }, at) => at > index && /^[;,]$/.test(text));
      return [list.slice(index + 1, textAt(list, index + 1) === '{' ? index + 2 : end < 0 ? undefined : end)];
    }
    const isCalledAtOnce = textAt(list, index + 1) === '(';
    return isParameterList(list, index - 1) && !isCalledAtOnce ? [token.inner] : functionsIn(token.inner);
  });
}

/** Whether `Class` has code that writes to an object after its construction. */
function writesAfterConstruction(Class: Fn): boolean {
  const tokens = tokensOf(Class);
  const body = classBodyOf(tokens) ?? [];
  const construction = constructorOf(tokens)[1]?.inner ?? [];
  const methods = body.length > 0 ? functionsIn(body) : membersTokensOf(Class.prototype ?? {}).flatMap(functionsIn);
  const later = [...methods.filter((method) => method !== construction), ...functionsIn(construction)];
  const statics = body.filter((token, at) => declaresPrivate(token, at, body) && isStaticAt(body, at));
  return later.some((code) => {
    const fresh: string[] = [];
    someToken(code, ({ text }, at, list) => {
      if (textAt(list, at + 1) === '=' && textAt(list, at + 2) === 'new') fresh.push(text);
    });
    return writesIn(code, { statics: statics.map(({ text }) => text), fresh });
  });
}

/** A class of the platform shows no text, but its members have telling names. A handler such as `onabort` is no state. */
const offersWrites = (prototype: object): boolean =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype)).some(
    ([name, { set }]) => isWritingName(name) || name === 'next' || (!!set && !/^(on|constructor$)/.test(name)),
  );

function isWrittenThrough(prototype: Bag): boolean {
  const maker: unknown = ownValue(prototype, 'constructor');
  if (isFunction(maker) && isForeignContract(maker)) return true;
  // Temporal's values have an `add`, which gives a new one.
  if (isPlatformPrototype(prototype)) return offersWrites(prototype) && !Object.hasOwn(prototype, 'subtract');
  return isFunction(maker) && writesAfterConstruction(maker);
}

const verdicts = new WeakMap<object, boolean>();

/**
 * Whether `value` cannot be copied, and its class evidently changes it after construction: by its text, or for a class
 * of the platform by a setter or a method such as `set`. An object of another copy of this library counts as changing.
 */
export function writesHiddenState(value: unknown): boolean {
  if (!isObject(value) || natureOf(value).type) return false;
  try {
    const prototype = Object.getPrototypeOf(value);
    if (!verdicts.has(prototype)) verdicts.set(prototype, chainOf(prototype).some(isWrittenThrough));
    return verdicts.get(prototype) === true;
  } catch {
    return false; // A revoked Proxy answers no question.
  }
}
