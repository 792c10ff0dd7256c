// Helpers for reading a class's source text as tokens. Only the checked build needs them.
import { type Token, textAt } from '../language/tokens.ts';
import { isFunction, tokensOf } from '../language/values.ts';
import { unwrap } from '../wrapping/wrappers.ts';

/** The tokens of each method and accessor of `holder`. In the ES5 style they are no part of the class's own text. */
export const membersTokensOf = (holder: object): Token[][] =>
  Object.entries(Object.getOwnPropertyDescriptors(holder))
    .flatMap(([key, descriptor]) => (key === 'constructor' ? [] : Object.values(descriptor)))
    .filter(isFunction)
    .flatMap((fn) => unwrap(fn))
    .map(tokensOf);

/** The tokens between the braces of a `class`. Undefined for a constructor function in the ES5 style. */
export const classBodyOf = (tokens: Token[]): Token[] | undefined =>
  textAt(tokens, 0) === 'class' ? tokens.at(-1)?.inner : undefined;

/** Whether the parentheses at `index` hold the parameters of a function or a method. */
export const isParameterList = (list: Token[], index: number): boolean =>
  textAt(list, index) === '(' &&
  ['{', '=>'].includes(textAt(list, index + 1)) &&
  !['if', 'for', 'while', 'switch', 'with', 'await'].includes(textAt(list, index - 1));

/**
 * If the parentheses at `index` call a compiler's helper for #private members, such as `__privateGet(this, _x)` or
 * `(0, lib.__privateGet)(this, _x)`, the name of that helper.
 */
export function namedHelperAt(list: Token[], index: number): string | undefined {
  const callee = list[index - 1];
  const name = callee?.text === '(' ? callee.inner.findLast(({ text }) => text.length > 1) : callee;
  const isHelper = textAt(list, index) === '(' && name?.isName && /^_.*([Pp]rivate|Brand)/.test(name.text);
  return isHelper ? name.text : undefined;
}
