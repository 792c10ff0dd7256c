// Splits source text into tokens, nested by their brackets. The production build uses this, as a parser is too large.

export interface Token {
  /** As written, so a string has its quotes. A pair of brackets is one token, whose text is the opening bracket. */
  readonly text: string;
  readonly isName: boolean;
  /** White space or a comment stands before it, as it seldom does in minified code. */
  readonly isSpaced: boolean;
  /** What stands between the brackets, or in the `${}` of a template. */
  readonly inner: Token[];
}

const BLANK = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const REGULAR_EXPRESSION = /\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[\n])+\/\w*/y;
/** From the start of a template, or the end of a `${}`, to its end or the next `${`. */
const TEMPLATE_PART = /.(?:[^`\\$]+|\\.|\$(?!\{))*(?:`|\$\{)/sy;
/** A string, a number, a name, an operator, or else one character. */
const OTHER =
  /(['"])(?:\\.|.)*?\1|\.?\d[\w.]*|#?[$\p{ID_Continue}]+|\.{3}|=>|\+\+|--|\?\.(?!\d)|(?:([&|?*<>])\2*|[=!]=?|[-+%^/])=?|./suy;

const isWord = (text: string): boolean => /^[$_\p{ID_Start}]/u.test(text);

/** Whether a `/` that comes after `list` starts a regular expression, and is no division. */
function expectsOperand(list: Token[]): boolean {
  const last = list.length - 1;
  const [earlier, before, text] = [textAt(list, last - 2), textAt(list, last - 1), textAt(list, last)];
  if (text === '(') return earlier + before === 'forawait' || (/^(if|for|while)$/.test(before) && !isDot(earlier));
  if (text === 'of') return /^(|const|let|var)$/.test(earlier) && /^[\w$[{]/.test(before);
  if (isWord(text)) return !isDot(before) && /^(await|case|do|else|in|return|throw|typeof|void|yield)$/.test(text);
  return /^(|[-+/]|[{,;:?!~=<>&|^%*]+|[-+/]=|\.{3})$/.test(text);
}

/** `source` must be valid code, as a function's text is. A library for this would be a tenth of the browser bundle. */
export function tokenize(source: string): Token[] {
  let at = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const text = pattern.exec(source)?.[0] ?? '';
    at += text.length;
    return text;
  };
  /** The tokens up to the next closing bracket that has no opening one. */
  const takeList = (): Token[] => {
    const list: Token[] = [];
    for (;;) {
      const isSpaced = take(BLANK) !== '';
      const first = source[at];
      if (!first || ')]}'.includes(first)) return list;
      if (first === '`') {
        let text: string;
        do {
          text = take(TEMPLATE_PART) || take(OTHER);
          list.push({
            text,
            isName: false,
            isSpaced: isSpaced && text[0] === '`',
            inner: text.endsWith('{') ? takeList() : [],
          });
        } while (text.endsWith('{'));
      } else {
        const text = (first === '/' && expectsOperand(list) && take(REGULAR_EXPRESSION)) || take(OTHER);
        const isOpening = '([{'.includes(first);
        list.push({ text, isName: isWord(text), isSpaced, inner: isOpening ? takeList() : [] });
        if (isOpening) at++;
      }
    }
  };
  return takeList();
}

/** A test of the token at `index` of `list`, which may look at its neighbours. */
export type TokenTest = (token: Token, index: number, list: Token[]) => unknown;

/** Whether any token passes `test`, at any depth. */
export const someToken = (tokens: Token[], test: TokenTest): boolean =>
  tokens.some((token, index) => test(token, index, tokens) || someToken(token.inner, test));

/** The text at `index`, or an empty one beyond either end. */
export const textAt = (list: Token[], index: number): string => list[index]?.text ?? '';

/** The name that a token spells, without its quotes if it is a string. */
export const nameIn = ({ text }: Token): string => (text[0] === '"' || text[0] === "'" ? text.slice(1, -1) : text);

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
