// Static #private members belong to one class alone: code that looks for them on a subclass throws.
import { isDot, itemsOf, someToken, type Token, type TokenTest, textAt } from '../language/tokens.ts';
import { type Bag, isBytecode, tokensOf } from '../language/values.ts';
import { classBodyOf, isParameterList, membersTokensOf, namedHelperAt } from './class-text.ts';
import { hasLoosePrivates } from './classify.ts';
import { callsUnnamed, declaresPrivate, isStaticAt } from './private-state.ts';

/** A call that may be to one of the helpers that compilers emit for #private members. */
interface HelperCall {
  /** The text of each argument. For `a = b` it is `b`, and for a parameter or a local variable it is `LOCAL`. */
  readonly operands: string[];
}

const LOCAL = 'a local';

const isName = (text = ''): boolean => text === LOCAL || /^[\w$]+$/.test(text);

function namesIn(tokens: Token[]): string[] {
  return tokens.flatMap((token) => (token.isName ? [token.text] : namesIn(token.inner)));
}

/** The names that a list declares with a keyword, or as the parameters of an arrow function. */
const localsOf = (list: Token[]): string[] =>
  list.flatMap((token, index) =>
    ['let', 'const', 'var'].includes(textAt(list, index - 1)) || textAt(list, index + 1) === '=>'
      ? namesIn([token])
      : [],
  );

function operandOf(item: Token[], locals: string[]): string {
  const value = textAt(item, 1) === '=' ? item.slice(2) : item;
  const text = value.map((token) => token.text).join('');
  return locals.includes(text) ? LOCAL : text;
}

/** The calls of helpers with telling names, such as `__privateGet`, and in minified code every call that may be one. */
function helperCallsIn(list: Token[], outerLocals: string[] = []): HelperCall[] {
  const declared = localsOf(list);
  const locals = declared.length > 0 ? [...outerLocals, ...declared] : outerLocals;
  return list.flatMap((token, index) => {
    const parameters = isParameterList(list, index - 1) ? namesIn([list[index - 1] as Token]) : [];
    const within = token.inner.length > 0 ? helperCallsIn(token.inner, [...locals, ...parameters]) : [];
    const items = itemsOf(token);
    if (items.length < 2 || isParameterList(list, index)) return within;
    const isMinified = !items[1]?.[0]?.isSpaced && callsUnnamed(list, index);
    const isHelper = isMinified || namedHelperAt(list, index);
    return isHelper ? [{ operands: items.map((item) => operandOf(item, locals)) }, ...within] : within;
  });
}

/** Older helpers have "static" in their names. */
const namesStaticHelper: TokenTest = ({ text, isName }) => isName && /^_.*(static_private|StaticPrivate)/.test(text);

/**
 * Finds tsc's helper calls for static members: `get(x, _a, "f", _field)` for a field, and `get(_a, _a, "m", _method)`,
 * with the class twice, for a method or an accessor.
 */
const passesStaticKind: TokenTest = (token) => {
  const operands = itemsOf(token).map((item) => (item.length === 1 ? textAt(item, 0) : ''));
  const isField = operands.at(-2) === '"f"' && isName(operands.at(-1));
  const isMethod = isName(operands[0]) && operands[0] === operands[1] && /^"[ma]"$/.test(operands[2] ?? '');
  return operands.length > 3 && (isField || isMethod);
};

const quotes =
  (words: RegExp): TokenTest =>
  ({ text }) =>
    /^["']/.test(text) && words.test(text);

/** Finds a helper's error message, which remains where a minifier has inlined the helper. */
const quotesHelper = /* @__PURE__ */ quotes(/Private element is not|private (member|method|field)/);
const quotesStaticHelper = /* @__PURE__ */ quotes(/private static/i);

/** Finds `this` used as a value, as in `check(this)`, but not `this.x`, `new this` or `return this`. */
const usesThisAsValue: TokenTest = ({ text }, index, list) =>
  text === 'this' &&
  !['new', 'instanceof', 'return'].includes(textAt(list, index - 1)) &&
  !['.', '?.', '['].includes(textAt(list, index + 1));

/**
 * Finds what an inlined helper does with the class: assigns it to a variable, compares it, or seeks it in a WeakSet.
 */
const handlesAsValue =
  (isTheClass: (text: string) => boolean): TokenTest =>
  (_, index, list) => {
    const length = isDot(textAt(list, index + 1)) ? 3 : 1;
    if (!isTheClass(list.slice(index, index + length).reduce((text, token) => text + token.text, ''))) return false;
    const [before, after] = [textAt(list, index - 1), textAt(list, index + length)];
    return /^(|.*=)$/.test(before) && /^(|[,;]|[=!]==?)$/.test(after);
  };

/** The parameters and body of each static method, from the class's own text, as a decorator may have wrapped the method. */
const staticMethodsIn = (body: Token[]): Token[][] =>
  body.flatMap((_, index) =>
    isParameterList(body, index) && isStaticAt(body, index - 1) ? [body.slice(index, index + 2)] : [],
  );

/** A test of whether an operand is the class, by one of the names that its own code may have for it. */
function classNaming(Class: Bag, tokens: Token[]): (text: string) => boolean {
  const written = tokens[1]?.isName && tokens[1].text !== 'extends' ? tokens[1].text : undefined;
  const name = String(Class.name);
  const names = [name, written, 'this.constructor', 'new.target'];
  // A minifier may keep `Class.name` but rename the class's variable. Then any short name may be the class.
  const isRenamed = !written && name.length > 3 && !tokens.at(-1)?.isSpaced;
  return (text) => text !== '' && (names.includes(text) || (isRenamed && /^[a-z_$][\w$]{0,2}$/i.test(text)));
}

/**
 * Whether `Class` may have static #private members, native or as tsc, SWC, Babel or esbuild compile them, minified
 * too. It is read from the text, and in doubt the answer is yes.
 */
export function mayHaveStaticPrivateState(Class: Bag): boolean {
  if (isBytecode(Class) || hasLoosePrivates(Class)) return true;
  const tokens = tokensOf(Class);
  const body = classBodyOf(tokens);
  if (body?.some((token, index) => declaresPrivate(token, index, body) && isStaticAt(body, index))) return true;

  const statics = body ? staticMethodsIn(body) : membersTokensOf(Class);
  const texts = body ? [tokens] : [tokens, ...statics, ...membersTokensOf(Class.prototype ?? {})];
  const shows = (test: TokenTest): boolean => texts.some((text) => someToken(text, test));
  const isTheClass = classNaming(Class, tokens);
  const takesClass = ({ operands: [first = '', second = ''] }: HelperCall): boolean =>
    (isTheClass(first) && isName(second)) ||
    (isName(first) && first !== 'this' && first !== LOCAL && (isTheClass(second) || first === second));
  const takesThis = ({ operands: [first, second] }: HelperCall): boolean =>
    (first === 'this' && isName(second)) || (second === 'this' && isName(first));
  const isInlined = shows(quotesHelper);
  return (
    [namesStaticHelper, passesStaticKind, quotesStaticHelper].some(shows) ||
    texts.some((text) => helperCallsIn(text).some(takesClass)) ||
    (isInlined && shows(handlesAsValue(isTheClass))) ||
    statics.some((method) => helperCallsIn(method).some(takesThis) || (isInlined && someToken(method, usesThisAsValue)))
  );
}
