// Source text as tokens, nested by their brackets. This is all that the production build can afford to know of syntax.
import jsTokens from 'js-tokens';

export interface Token {
  /** As written, so a string has its quotes. Of a pair of brackets, the opening one. */
  readonly text: string;
  readonly isName: boolean;
  /** White space or a comment stands before it, as it seldom does in minified code. */
  readonly isSpaced: boolean;
  /** What stands between the brackets, or in the `${}` of a template. */
  readonly inner: Token[];
}

export function tokenize(source: string): Token[] {
  const top: Token[] = [];
  const open = [top];
  let isSpaced = false;
  for (const { type, value: text } of jsTokens(source)) {
    const isBlank = /Space|Line/.test(type);
    if (/^[)\]}]/.test(text)) open.pop();
    if (!isBlank && !/^[)\]}]$/.test(text)) {
      const inner: Token[] = [];
      (open.at(-1) ?? top).push({ text, isName: type === 'IdentifierName', isSpaced, inner });
      if (/^[([{]$/.test(text) || /Head|Middle/.test(type)) open.push(inner);
    }
    isSpaced = isBlank;
  }
  return top;
}

/** A test of the token at `index` of `list`, which may look at its neighbours. */
export type TokenTest = (token: Token, index: number, list: Token[]) => unknown;

/** Whether any token passes `test`, at any depth. */
export const someToken = (tokens: Token[], test: TokenTest): boolean =>
  tokens.some((token, index) => test(token, index, tokens) || someToken(token.inner, test));

/** The text at `index`, or an empty one beyond either end. */
export const textAt = (list: Token[], index: number): string => list[index]?.text ?? '';

export const isDot = (text: string): boolean => text === '.' || text === '?.';

/** The arguments or parameters in a pair of parentheses. */
export function itemsOf({ inner }: Token): Token[][] {
  const items: Token[][] = [[]];
  for (const token of inner) {
    if (token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  return items;
}
