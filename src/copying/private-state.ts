// Reflection cannot see #private members, so they are looked for in the class's text, native or compiled.
import { isDot, itemsOf, someToken, type Token, type TokenTest, textAt } from '../language/tokens.ts';
import { type Fn, tokensOf } from '../language/values.ts';

/** Whether the member whose name is at `index` of a class body is static. */
export function isStaticAt(body: Token[], index: number): boolean {
  let at = index - 1;
  while (/^(get|set|async|accessor|\*)$/.test(textAt(body, at))) at--;
  return textAt(body, at) === 'static';
}

/** In a class body, `#name` declares a member unless it follows a dot or is asked for with `in`. */
export const declaresPrivate: TokenTest = ({ text }, index, body) =>
  text[0] === '#' && !isDot(textAt(body, index - 1)) && textAt(body, index + 1) !== 'in';

/** If the parentheses at `index` are those of `variable.method(...)`, the name of the variable. Otherwise empty. */
export const receiverAt = (list: Token[], index: number, method: string): string =>
  textAt(list, index - 1) === method &&
  textAt(list, index - 2) === '.' &&
  list[index - 3]?.isName &&
  !isDot(textAt(list, index - 4))
    ? textAt(list, index - 3)
    : '';

/**
 * Finds `secrets.set(this, value)`, written by hand or by tsc, but not `Reflect.set` or `_.set(this, 'path', value)`.
 */
export const keysWeakMap: TokenTest = ({ inner }, index, list) =>
  !/^(Reflect)?$/.test(receiverAt(list, index, 'set')) &&
  textAt(inner, 0) === 'this' &&
  textAt(inner, 1) === ',' &&
  !(/^['"`]/.test(textAt(inner, 2)) && textAt(inner, 3) === ',');

/** tsc marks the objects that have #private methods with `_Class_instances.add(this)`. */
const joinsInstances: TokenTest = ({ inner }, index, list) =>
  receiverAt(list, index, 'add').endsWith('_instances') && textAt(inner, 0) === 'this';

/** The helpers with which SWC, Babel and esbuild give an object its #private members. */
const namesHelper: TokenTest = ({ text, isName }) =>
  isName && /^_\w*?(?<!tatic_?)[pP]rivate(Add|\w+(_init|InitSpec))\d*$/.test(text);

/** Finds the error message of such a helper, which remains where a minifier has inlined the helper. */
const quotesHelper: TokenTest = ({ text }) => /^["'].*the same private (el|me)/.test(text);

const isShortName = (text: string): boolean => /^[a-z_$][\w$]{0,2}$/i.test(text);

/** Whether the call at `index` may be of a minified helper: a short name, `module._` or an inlined function. */
export function callsUnnamed(list: Token[], index: number): boolean {
  const callee = textAt(list, index - 1);
  const isMember = isDot(textAt(list, index - 2));
  const isHelperLike = isMember ? callee === '_' : /^[({]$/.test(callee) || isShortName(callee);
  return textAt(list, index) === '(' && isHelperLike && !/^(if|for|in|of)$/.test(callee);
}

/** The parameters and the body of a class's constructor, in the ES5 style too. */
export function constructorOf(tokens: Token[]): Token[] {
  const isEs5 = textAt(tokens, 0) !== 'class';
  const list = isEs5 ? tokens : (tokens.at(-1) as Token).inner;
  const index = list.findIndex(
    ({ text }, at) => text === '(' && textAt(list, at + 1) === '{' && (isEs5 || textAt(list, at - 1) === 'constructor'),
  );
  return index < 0 ? [] : list.slice(index, index + 2);
}

/**
 * In minified code, the only sign of a #private member is a call such as `a(this, b)` in the constructor, where `b` is
 * a short name from outside the constructor.
 */
function callsMinifiedHelper(tokens: Token[]): boolean {
  const [parameters, body] = constructorOf(tokens);
  if (!parameters || !body || body.isSpaced) return false;
  // `this` goes by another name in an inlined helper, and in a subclass in the ES5 style.
  const objects = ['this', body.inner.at(-1)?.text];
  const known = [textAt(tokens, 0) === 'class' ? '' : textAt(tokens, 1)];
  someToken([parameters], ({ text }) => void known.push(text));
  someToken(body.inner, ({ text }, index, list) => {
    if (textAt(list, index + 1) !== '=') return;
    if (textAt(list, index + 2) === 'arguments') known.push(text);
    if (textAt(list, index + 2) === 'this' && /^[,;]?$/.test(textAt(list, index + 3))) objects.push(text);
  });
  const isFromOutside = (text: string): boolean => isShortName(text) && !known.includes(text);
  const isPlain = (item: Token[]): boolean => item.length === 1 || textAt(item, 1) === '=';
  return someToken(body.inner, (token, index, list) => {
    if (token.inner.length === 1)
      return textAt(token.inner, 0) === 'this' && isFromOutside(receiverAt(list, index, 'add'));
    const [object = [], key = []] = itemsOf(token);
    return (
      callsUnnamed(list, index) &&
      [object, key].every(isPlain) &&
      objects.includes(textAt(object, 0)) &&
      !key[0]?.isSpaced &&
      isFromOutside(textAt(key, key.length - 1))
    );
  });
}

/** `list` with the bodies of the classes in it left empty, since their `this` is another object. */
function withoutInnerClasses(list: Token[]): Token[] {
  let isInHeading = false;
  return list.map((token, index) => {
    const isBody = isInHeading && token.text === '{';
    const startsClass =
      token.text === 'class' && !isDot(textAt(list, index - 1)) && /^[\w${]/.test(textAt(list, index + 1));
    isInHeading = startsClass || (isInHeading && !isBody);
    return { ...token, inner: isBody ? [] : withoutInnerClasses(token.inner) };
  });
}

/** Whether the objects of `Class` have #private members. False on an engine that keeps no source text. */
export function hasPrivateState(Class: Fn): boolean {
  const tokens = tokensOf(Class).map((token) => ({ ...token, inner: withoutInnerClasses(token.inner) }));
  const body = textAt(tokens, 0) === 'class' ? (tokens.at(-1) as Token).inner : [];
  return (
    body.some((token, index) => declaresPrivate(token, index, body) && !isStaticAt(body, index)) ||
    [keysWeakMap, joinsInstances, namesHelper, quotesHelper].some((test) => someToken(tokens, test)) ||
    callsMinifiedHelper(tokens)
  );
}
