// Whether an expression is there for its value or for its effect, as far as the tokens around it show.
import { isDot, type Token, textAt } from '../language/tokens.ts';
import { receiverAt } from './private-state.ts';

/** What a pair of brackets does with the expressions that stand directly in it. */
export type BracketRole =
  /** A block, or parentheses whose own value is thrown away. */
  | 'statements'
  /** The arguments of `forEach`, which throws away what its callback returns. */
  | 'forEach'
  /** Grouping parentheses, as in `(a, b)`, which keep only the value after the last comma. */
  | 'sequence'
  /** Parentheses after `??`, where an assignment fills a cache. */
  | 'fallback'
  /** A destructuring pattern that is assigned to, as in `[a, b] = pair`. */
  | 'targets'
  /** The arguments of a function such as `Object.assign`, which changes the first. */
  | 'merge'
  | 'values';

const KEYWORD_BEFORE_VALUE = /^(return|throw|yield|await|typeof|void|delete|new|case|in|of|instanceof|else|do)$/;

/** Whether an expression can end with `token`. A pair of brackets is one token, whose text is the opening bracket. */
const endsValue = (token: Token | undefined): boolean =>
  !!token && (token.isName ? !KEYWORD_BEFORE_VALUE.test(token.text) : /^([#\d'"`([{]|}.*`$|\+\+|--)/s.test(token.text));

const isBlockAt = (list: Token[], index: number): boolean =>
  textAt(list, index) === '{' &&
  (/^(\(|=>|else|try|catch|finally|do)$/.test(textAt(list, index - 1)) ||
    (textAt(list, index - 1) === ':' && textAt(list, index - 3) === 'case'));

/** Whether the token at `index` starts a statement. In code without semicolons, a name right after a value does. */
const startsStatement = (list: Token[], index: number): boolean =>
  /^(|;|else|do)$/.test(textAt(list, index - 1)) ||
  isBlockAt(list, index - 1) ||
  (!!list[index]?.isName && !/^(in|instanceof|of)$/.test(textAt(list, index)) && endsValue(list[index - 1]));

/** Whether an expression ends just before `index`, and is no operand of what follows. */
export const endsBefore = (list: Token[], index: number): boolean =>
  /^[;,:]?$/.test(textAt(list, index)) || startsStatement(list, index);

/** Whether the value of the expression from `start` to just before `end` is thrown away. */
export function isDiscarded(list: Token[], start: number, end: number, role: BracketRole): boolean {
  if (!['statements', 'forEach', 'sequence'].includes(role) || !endsBefore(list, end)) return false;
  const isOperand =
    !startsStatement(list, start) && !/^(&&|\|\||\?\?|[?:,]|=>|await|void|return|throw)$/.test(textAt(list, start - 1));
  if (isOperand) return false;
  const isLastOfSequence = textAt(list, end) !== ',';
  let isInItem = true;
  for (let at = start; !startsStatement(list, at); at--) {
    const text = textAt(list, at - 1);
    if (text === ',') isInItem = false;
    else if (isInItem && text === '=>') return role === 'forEach';
    else if (isInItem && /^([^=!<>]*|<<|>>>?)=$/.test(text)) return false;
    else if (/^(return|throw|yield)$/.test(text)) return !isLastOfSequence;
  }
  return role === 'statements' || (role === 'sequence' && !isLastOfSequence);
}

const MERGERS = [
  ['Object', 'assign'],
  ['Object', 'defineProperty'],
  ['Reflect', 'set'],
  ['Reflect', 'deleteProperty'],
] as const;

/** The role of the brackets at `index` of `list`, whose own role is `outer`. */
export function roleAt(list: Token[], index: number, outer: BracketRole): BracketRole {
  const text = textAt(list, index);
  const before = textAt(list, index - 1);
  const isAfterHeading = before === '(' && /^(if|for|while)$/.test(textAt(list, index - 2));
  const isApplied = (endsValue(list[index - 1]) && before !== '{' && !isAfterHeading) || isDot(before);
  if (isBlockAt(list, index)) return 'statements';
  if (text !== '(') return textAt(list, index + 1) === '=' && (text === '{' || !isApplied) ? 'targets' : 'values';
  if (before === '??') return 'fallback';
  if (!isApplied) return isDiscarded(list, index, index + 1, outer) ? 'statements' : 'sequence';
  if (MERGERS.some(([owner, name]) => receiverAt(list, index, name) === owner)) return 'merge';
  return before === 'forEach' ? 'forEach' : before === 'if' ? 'sequence' : 'values';
}
