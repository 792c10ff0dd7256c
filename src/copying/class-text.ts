// The tokens of a class's members, for the tests that only the checked build makes.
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

/** What stands between the braces of a `class`. Nothing, for one in the ES5 style. */
export const classBodyOf = (tokens: Token[]): Token[] | undefined =>
  textAt(tokens, 0) === 'class' ? tokens.at(-1)?.inner : undefined;

/** Whether the parentheses at `index` hold the parameters of a function or a method. */
export const isParameterList = (list: Token[], index: number): boolean =>
  textAt(list, index) === '(' &&
  ['{', '=>'].includes(textAt(list, index + 1)) &&
  !['if', 'for', 'while', 'switch', 'with', 'await'].includes(textAt(list, index - 1));

/** The name of the compiler's helper for #private members that the parentheses at `index` call, as in `(0, lib.helper)()` too. */
export function namedHelperAt(list: Token[], index: number): string | undefined {
  const callee = list[index - 1];
  const name = callee?.text === '(' ? callee.inner.findLast(({ text }) => text.length > 1) : callee;
  const isHelper = textAt(list, index) === '(' && name?.isName && /^_.*([Pp]rivate|Brand)/.test(name.text);
  return isHelper ? name.text : undefined;
}
