// Guesses, from its class's text, whether an object that cannot be copied is mutable, or an immutable value such as a
// sum of money. The guess only decides whether a warning is given, so without evidence it is "immutable".
import { isForeignContract } from '../language/brands.ts';
import { MAP_WRITERS, SET_WRITERS } from '../language/collections.ts';
import { isDot, itemsOf, someToken, type Token, type TokenTest, textAt } from '../language/tokens.ts';
import { type Bag, chainOf, type Fn, isFunction, isObject, ownValue, tokensOf } from '../language/values.ts';
import { classBodyOf, isParameterList, membersTokensOf, namedHelperAt } from './class-text.ts';
import { isPlatformPrototype, natureOf } from './classify.ts';
import { type BracketRole, endsBefore, isDiscarded, roleAt } from './discarded.ts';
import { callsUnnamed, constructorOf, declaresPrivate, isStaticAt, keysWeakMap, receiverAt } from './private-state.ts';

const LIST_WRITERS = ['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin', 'append'];
const isWritingName = (name: string): boolean =>
  [LIST_WRITERS, MAP_WRITERS, SET_WRITERS].some((names) => names.includes(name));

/** Value classes have methods of these names that give a new value, as a decimal's `add` does. */
const MAY_GIVE_VALUE = ['add', 'set', 'append', 'sort', 'reverse'];

/** Methods that are called for an effect, but not for one on their object: they check, report, or call something else. */
const LEAVES_OBJECT =
  /^(assert|check|ensure|expect|require|throw|valid|verif)|^(parse|copy|emit|debug|info|warn|error|trace|forEach|then|catch|finally|call|apply)$/;

/** Methods that give a part of their object, or a list of its parts. */
const GIVES_PART = /^(get|at|find|findLast|values|entries)$/;

/** Methods that pass each part of their object to a callback. */
const VISITS_PARTS = /^(forEach|map|flatMap|filter|some|every)$/;

/** `??=` and `||=` are left out, as they are how a value object fills a cache. */
const isWritingOperator = (text: string): boolean => /^(\+\+|--|([-+*/%&|^]|\*\*|<<|>>>?|&&)?=)$/.test(text);

/** An expression that starts from the object's state, such as `this.#rows.get(id).total`. */
interface Mention {
  readonly list: Token[];
  readonly role: BracketRole;
  readonly start: number;
  /** The index just after the whole expression. */
  readonly end: number;
  /** The methods called, each with the index of its parentheses. A call that names no method has an empty name. */
  readonly calls: [method: string, index: number][];
  /** The expression is just a local variable, so assigning to it changes the variable and not the state. */
  readonly isVariable: boolean;
}

/**
 * Reads the mention that begins at `start`. The tokens from there up to `named` name the state, as `this.#rows` does.
 */
function mentionAt(list: Token[], start: number, named: number, role: BracketRole): Mention {
  const calls: Mention['calls'] = [];
  let end = named;
  for (;;) {
    const text = textAt(list, end);
    if (text === '(') calls.push([end > named ? textAt(list, end - 1) : '', end]);
    else if (text !== '[' && !isDot(text)) return { list, role, start, end, calls, isVariable: end === start + 1 };
    end += isDot(text) && !/^[([]$/.test(textAt(list, end + 1)) ? 2 : 1;
  }
}

/** The first call whose result is not a part of the state: `push` in `this.#rows.get(id).push(x)`. */
const leavingCall = ({ calls }: Mention) => calls.find(([method]) => !GIVES_PART.test(method));

/** The field that ends at `index`: `#rows` in `this.#rows`, and `_rows` in a compiler's `get(this, _rows)`. */
const fieldAt = (list: Token[], index: number): string =>
  textAt(list, index) === '(' ? textAt(list[index]?.inner ?? [], 2) : textAt(list, index);

function isWrite(mention: Mention, collections: readonly string[]): boolean {
  const { list, role, start, end, calls, isVariable } = mention;
  const [method, index] = leavingCall(mention) ?? [];
  if (method !== undefined) {
    if (/^write($|[A-Z])/.test(method)) return true;
    const isOnCollection = index === calls[0]?.[1] && collections.includes(fieldAt(list, (index as number) - 3));
    if (isWritingName(method) && (isOnCollection || !MAY_GIVE_VALUE.includes(method))) return true;
    const [last = ''] = calls.at(-1) ?? [];
    // A call whose result is thrown away is made for its effect.
    return /^[\w$]/.test(last) && !LEAVES_OBJECT.test(last) && isDiscarded(list, start, end, role);
  }
  const [before, after] = [textAt(list, start - 1), textAt(list, end)];
  if (role === 'merge' && start === 0 && after === ',') return true;
  // This is `??=` as compilers write it: `cached ?? (place = value)`, or `isSet ? cached : place = value`.
  if (after === '=' && (role === 'fallback' || (before === ':' && textAt(list, start - 3) === '?'))) return false;
  const isTarget = role === 'targets' && /^,?$/.test(after);
  return !isVariable && (isTarget || isWritingOperator(after) || /^(\+\+|--|delete)$/.test(before));
}

/** Whether the call at `index` reads or writes #private state of `this`, through a compiler's helper or a WeakMap. */
function compiledAccessAt(list: Token[], index: number): 'reads' | 'writes' | undefined {
  const token = list[index] as Token;
  const operands = itemsOf(token);
  if (token.text !== '(' || !operands.slice(0, 2).some((item) => item.length === 1 && textAt(item, 0) === 'this'))
    return;
  if (keysWeakMap(token, index, list)) return 'writes';
  if (receiverAt(list, index, 'get')) return 'reads';
  const name = namedHelperAt(list, index);
  // `??=` and `||=` are compiled to `read() ?? write(value)`, or to `write(read() ?? value)`.
  const [, table = [], value = []] = operands;
  const fillsCache =
    list.slice(Math.max(index - 4, 0), index).some(({ text }) => /^(\?\?|\|\||:)$/.test(text)) ||
    (value.some(({ text }) => /^(\?\?|\|\||null)$/.test(text)) &&
      someToken(value.slice(0, 2), ({ text }) => text === textAt(table, 0)));
  if (name) return /set|update/i.test(name) && !fillsCache ? 'writes' : 'reads';
  if (!callsUnnamed(list, index) || table[0]?.isSpaced !== false) return undefined;
  // A minified helper writes if it is given a value. One that reads may be given the member's kind, or an error's text.
  const hasValue = operands.length > 2 && !/^"([fma]|.* private .*)"$/.test(textAt(value, 0));
  return hasValue && !fillsCache && !/^[.(]$/.test(textAt(list, index + 1)) ? 'writes' : 'reads';
}

/** Recognises a #private access whose helper a minifier has inlined: `(check(this), table.get(this))`. */
function isInlinedAccess(list: Token[], index: number): boolean {
  const { inner } = list[index] as Token;
  const last = inner.length - 1;
  return (
    textAt(inner, last - 4) === ',' && !!compiledAccessAt(inner, last) && roleAt(list, index, 'values') === 'sequence'
  );
}

/** What a function's text tells about the names in it. */
interface NamesInCode {
  /** The class's static #private members, which are no state of its objects. */
  readonly statics: string[];
  /** Variables assigned from `new`. An immutable class may fill in such an object, which is no change to `this`. */
  readonly fresh: string[];
  /** Variables that hold a part of the state, as after `const rows = this.#rows`. */
  readonly aliases: Set<string>;
}

function mentionsIn(list: Token[], names: NamesInCode, role: BracketRole): Mention[] {
  return list.flatMap((token, index) => {
    const inner = mentionsIn(token.inner, names, roleAt(list, index, role));
    const from = (start: number, named: number): Mention[] => [mentionAt(list, start, named, role), ...inner];
    if (compiledAccessAt(list, index)) return from(index - (isDot(textAt(list, index - 2)) ? 3 : 1), index + 1);
    if (isInlinedAccess(list, index)) return from(index, index + 1);
    if (!token.isName || isDot(textAt(list, index - 1))) return inner;
    if (names.aliases.has(token.text)) return from(index, index + 1);
    const member = isDot(textAt(list, index + 1)) ? textAt(list, index + 2) : '';
    const isOwn = token.text === 'this' || (member[0] === '#' && !names.fresh.includes(token.text));
    return isOwn && !['', 'constructor', ...names.statics].includes(member) ? from(index, index + 3) : inner;
  });
}

/** The names in a variable, a pattern or a list of parameters. */
const namesIn = (token: Token | undefined): string[] =>
  token?.isName ? [token.text] : (token?.inner.flatMap(namesIn) ?? []);

/** The variables that get a part of the state from `mention`: by assignment, in a loop, or as callback parameters. */
function aliasesBy(mention: Mention): string[] {
  const { list, start, end } = mention;
  const [method, index] = leavingCall(mention) ?? [];
  if (index !== undefined) {
    const [first, second] = (list[index] as Token).inner;
    const parameters = first?.text === 'function' ? second : second?.text === '=>' ? first : undefined;
    return VISITS_PARTS.test(method ?? '') ? namesIn(parameters) : [];
  }
  const isWhole = endsBefore(list, end) || /^(\?\?|\|\|)=?$/.test(textAt(list, end));
  const isGiven = /^(=|of)$/.test(textAt(list, start - 1)) && !isDot(textAt(list, start - 3));
  const target = list[start - 2];
  // In `row[key] = ...` the brackets are no pattern, and `{ ...rest }` is a new object.
  const isPattern =
    /^(const|let|var|,)$/.test(textAt(list, start - 3)) && !target?.inner.some(({ text }) => text === '...');
  return isWhole && isGiven && (target?.isName || isPattern) ? namesIn(target) : [];
}

/** The variables that `code` assigns, each with the first token of its value. */
function assignmentsIn(code: Token[]): [name: string, value: Token | undefined][] {
  const found: [string, Token | undefined][] = [];
  someToken(code, ({ text, isName }, at, list) => {
    if (isName && textAt(list, at + 1) === '=' && !isDot(textAt(list, at - 1))) found.push([text, list[at + 2]]);
  });
  return found;
}

const writesWhole: TokenTest = (token, index, list) =>
  compiledAccessAt(list, index) === 'writes' ||
  (roleAt(list, index, 'values') === 'merge' && textAt(token.inner, 0) + textAt(token.inner, 1) === 'this,');

/** A compiler moves #private methods out of the class's text, and calls them as `helper(this, ...).call(this)`. */
const runsUnseenMethod = ({ list, start, end, role, calls }: Mention): boolean =>
  calls[0]?.[0] === 'call' && !!compiledAccessAt(list, calls[0][1] - 3) && isDiscarded(list, start, end, role);

/**
 * Finds a `return` with a value. An immutable class also calls #private methods only for their effect, to check its
 * arguments, but then returns something.
 */
const givesAnswer: TokenTest = ({ text }, index, list) => text === 'return' && !/^(;|)$/.test(textAt(list, index + 1));

/** Whether the function whose tokens are `code` writes to the state, directly or through a variable. */
function writesIn(code: Token[], statics: string[], collections: string[]): boolean {
  if (someToken(code, writesWhole)) return true;
  const assignments = assignmentsIn(code);
  const fresh = assignments.flatMap(([name, value]) => (value?.text === 'new' ? name : []));
  const aliases = new Set<string>();
  let mentions: Mention[];
  let known: number;
  do {
    known = aliases.size;
    mentions = mentionsIn(code, { statics, fresh, aliases }, 'sequence');
    for (const name of mentions.flatMap(aliasesBy)) aliases.add(name);
  } while (aliases.size > known);
  if (mentions.some(runsUnseenMethod) && !someToken(code, givesAnswer)) return true;
  // Ignore writes through a variable that is also assigned something else, such as a copy: they may go to that copy.
  const parts = new Set(mentions.filter((each) => !leavingCall(each)).map(({ list, start }) => list[start]));
  const unsure = assignments.flatMap(([name, value]) => (aliases.has(name) && !parts.has(value as Token) ? name : []));
  return mentions.some((each) => !unsure.includes(textAt(each.list, each.start)) && isWrite(each, collections));
}

/**
 * The functions that are written within `list`, at any depth, each from its parameters or its arrow on. An arrow
 * function is taken to the next `;` or `,`.
 */
function functionsIn(list: Token[]): Token[][] {
  return list.flatMap((token, index) => {
    if (token.text === '=>') {
      const end = list.findIndex(({ text }, at) => at > index && /^[;,]$/.test(text));
      return [list.slice(index, textAt(list, index + 1) === '{' ? index + 2 : end < 0 ? undefined : end)];
    }
    const isCalledAtOnce = textAt(list, index + 1) === '(';
    const isBody = isParameterList(list, index - 1) && !isCalledAtOnce;
    return isBody ? [list.slice(index - 1, index + 1)] : functionsIn(token.inner);
  });
}

/** The fields that are given a native Map or Set, whose `set` and `add` surely write. */
function collectionsIn(tokens: Token[]): string[] {
  const fields: string[] = [];
  someToken(tokens, ({ text }, at, list) => {
    // A compiler hands the field and its value to a helper.
    const isMade = /^[=,]$/.test(textAt(list, at + 1)) && textAt(list, at + 2) === 'new';
    if (isMade && /^(Weak)?(Map|Set)$/.test(textAt(list, at + 3))) fields.push(text);
  });
  return fields;
}

/** Whether `Class` has code that writes to an object after its construction. */
function writesAfterConstruction(Class: Fn): boolean {
  const tokens = tokensOf(Class);
  const body = classBodyOf(tokens) ?? [];
  const [, construction] = constructorOf(tokens);
  const methods = body.length > 0 ? functionsIn(body) : membersTokensOf(Class.prototype ?? {}).flatMap(functionsIn);
  const later = [...methods.filter((code) => code[1] !== construction), ...functionsIn(construction?.inner ?? [])];
  const statics = body.flatMap((token, at) =>
    declaresPrivate(token, at, body) && isStaticAt(body, at) ? token.text : [],
  );
  const collections = collectionsIn(tokens);
  return later.some((code) => writesIn(code, statics, collections));
}

/**
 * A platform class has no source text to read, so this looks for a setter or a method such as `set` or `push`. The
 * setter of an event handler, such as `onabort`, does not count.
 */
const offersWrites = (prototype: object): boolean =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype)).some(
    ([name, { set }]) =>
      isWritingName(name) || /^(next|update)$/.test(name) || (!!set && !/^(on|constructor$)/.test(name)),
  );

function isWrittenThrough(prototype: Bag): boolean {
  const maker: unknown = ownValue(prototype, 'constructor');
  if (isFunction(maker) && isForeignContract(maker)) return true;
  // Temporal's values have an `add`, which gives a new one.
  if (isPlatformPrototype(prototype)) return offersWrites(prototype) && !Object.hasOwn(prototype, 'subtract');
  return isFunction(maker) && writesAfterConstruction(maker);
}

const verdicts = new WeakMap<object, boolean>();

/** Whether the class of `value` evidently mutates its objects, judged by its text or a platform class's members. */
export function isOfChangingClass(value: object): boolean {
  try {
    const prototype = Object.getPrototypeOf(value);
    if (!verdicts.has(prototype)) verdicts.set(prototype, chainOf(prototype).some(isWrittenThrough));
    return verdicts.get(prototype) === true;
  } catch {
    return false; // A revoked Proxy answers no question.
  }
}

/** Whether `value` cannot be copied, and its class changes it. An object of another copy of this library counts as changing. */
export const writesHiddenState = (value: unknown): boolean =>
  isObject(value) && !natureOf(value).type && isOfChangingClass(value);
