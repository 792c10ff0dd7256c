// Changes to one script. Every line keeps its number, which holds even where a later tool drops the source map.
import type { Comment, Node } from '@babel/types';
import type { ScriptScopes } from './scopes.ts';
import { countBefore, endOf, listOf, startOf } from './syntax.ts';

export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /**
   * Set by `prepend` and `append`, whose `text` repeats the one character that it replaces. That character may be part
   * of a word, so no space may be added beside it.
   */
  readonly keepsWord?: boolean;
}

const lineBreaksIn = (text: string): string => text.replace(/[^\r\n\u2028\u2029]+/g, '');

const isWordCharacter = (character = ''): boolean => /[\w$\\#\x80-\uffff]/.test(character);

/** The statements and members that end with a brace, after which nothing can continue them. */
const SELF_CLOSING = /^(Class(Private)?Method|StaticBlock|(Function|Class|TSEnum|TSInterface)Declaration)$/;

export class Edits {
  readonly removedStatements: Node[] = [];
  readonly #code: string;
  readonly #commentEnds: ReadonlyMap<number, number>;
  readonly #scopes: ScriptScopes;
  readonly #edits: TextEdit[] = [];
  readonly #isGone: Uint8Array;

  constructor(code: string, comments: readonly Comment[], scopes: ScriptScopes) {
    this.#code = code;
    this.#commentEnds = new Map(comments.map((comment) => [startOf(comment), endOf(comment)]));
    this.#scopes = scopes;
    this.#isGone = new Uint8Array(code.length);
  }

  get hasAny(): boolean {
    return this.#edits.length > 0;
  }

  textOf(node: Node | Comment): string {
    return this.#code.slice(startOf(node), endOf(node));
  }

  isGone(node: Node | Comment): boolean {
    return this.isGoneAt(startOf(node)) && this.isGoneAt(endOf(node) - 1);
  }

  isGoneAt(position: number): boolean {
    return this.#isGone[position] === 1;
  }

  /** Where the next token starts, past white space and comments. */
  tokenFrom(position: number): number {
    let at = position;
    while (this.#commentEnds.has(at) || this.#code[at]?.trim() === '') at = this.#commentEnds.get(at) ?? at + 1;
    return at;
  }

  /**
   * Replaces a range with `text`, then the range's line breaks, then `tail`, so that later lines keep their numbers.
   */
  replace(start: number, end: number, text: string, tail = ''): void {
    this.#put(start, end, text + lineBreaksIn(this.#code.slice(start, end)) + tail);
  }

  #put(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
    this.#isGone.fill(1, start, end);
  }

  replaceNode(node: Node | Comment, text: string, tail = ''): void {
    this.replace(startOf(node), endOf(node), text, tail);
  }

  /** Replaces a comment with `text`, which must hold the comment's line breaks itself. */
  rewrite(comment: Comment, text: string): void {
    this.#put(startOf(comment), endOf(comment), text);
  }

  /** Puts `text` before `node`, whose first character stays. */
  prepend(node: Node, text: string): void {
    const start = startOf(node);
    this.#edits.push({ start, end: start + 1, text: text + this.#code[start], keepsWord: true });
  }

  /** Puts `text` after `node`, whose last character stays. */
  append(node: Node, text: string): void {
    const end = endOf(node);
    this.#edits.push({ start: end - 1, end, text: this.#code[end - 1] + text, keepsWord: true });
  }

  /**
   * What to leave in place of the removed statement or member `node`: `;` if its neighbours need one, or else nothing.
   */
  separatorBefore(node: Node): string {
    const parent = this.#scopes.parentOf(node) as Node;
    const list = listOf(parent) ?? [];
    const index = countBefore(list, startOf(node), startOf);
    const next = list[index + 1];
    // A string that comes first in a function or a file is a directive, such as 'use strict'.
    if (next?.type === 'ExpressionStatement' && next.expression.type === 'StringLiteral') return ';';
    const previous = list[index - 1] ?? ('directives' in parent ? parent.directives.at(-1) : undefined);
    return !previous || SELF_CLOSING.test(previous.type) || this.#code[endOf(previous) - 1] === ';' ? '' : ';';
  }

  removeStatement(node: Node): void {
    this.removedStatements.push(node);
    this.replaceNode(node, listOf(this.#scopes.parentOf(node)) ? this.separatorBefore(node) : '{}');
  }

  /** Removes an expression whose value, if anyone takes it, may as well be undefined. */
  removeEffect(node: Node): void {
    const whole = this.#scopes.wrapped(node);
    const parent = this.#scopes.parentOf(whole) as Node;
    if (parent.type === 'ExpressionStatement') this.removeStatement(parent);
    else this.replaceNode(node, 'void ', '0');
  }

  /** Removes calls from one chain. Each starts at its `start`, before its dot. */
  removeLinks(links: readonly { start: number; call: Node }[]): void {
    // TypeScript allows no line break before `!` or `as`, so the breaks before the last cast move behind it.
    const cast = links.findLast(({ call }) => this.#scopes.wrapped(call) !== call)?.call;
    let moved = '';
    for (const { start, call } of links) {
      const breaks = lineBreaksIn(this.#code.slice(start, endOf(call)));
      const isBeforeCast = cast && endOf(call) <= endOf(cast);
      if (isBeforeCast) moved += breaks;
      this.#put(start, endOf(call), isBeforeCast ? '' : breaks);
    }
    if (cast && moved) this.append(this.#scopes.wrapped(cast), moved);
  }

  /** Where `item` ends, with its comma if it has one. */
  #endWithComma(item: Node): number {
    const next = this.tokenFrom(endOf(item));
    return this.#code[next] === ',' ? next + 1 : endOf(item);
  }

  /** Removes one item of a list that may end in a comma, as one in braces may. */
  removeItem(item: Node): void {
    this.replace(startOf(item), this.#endWithComma(item), '');
  }

  /** Removes some items, but not all, of a list that may not end in a comma. */
  removeItems(items: readonly Node[], unwanted: readonly Node[]): void {
    for (const item of unwanted) this.removeItem(item);
    const gone = new Set(unwanted);
    const last = items.findLast((item) => !gone.has(item));
    if (last && last !== items.at(-1)) this.replace(endOf(last), this.#endWithComma(last), '');
  }

  /**
   * The edits to apply, in order. One that lies within another is dropped; of two on the same range, the later wins.
   */
  finished(): TextEdit[] {
    let reached = 0;
    const outermost = this.#edits
      .toReversed()
      .sort((a, b) => a.start - b.start || b.end - a.end)
      .filter(({ start, end }) => {
        if (start < reached) return false;
        reached = end;
        return true;
      });
    return this.#withWordsApart(outermost);
  }

  /** Adds a space wherever an edit would join two words, as the removal of `{a}=b,` from `const{a}=b,c=1` would. */
  #withWordsApart(edits: TextEdit[]): TextEdit[] {
    const spaceBetween = (left?: string, right?: string): string =>
      isWordCharacter(left) && isWordCharacter(right) ? ' ' : '';
    let before: string | undefined;
    return edits.map(({ start, end, text, keepsWord }, index) => {
      if (edits[index - 1]?.end !== start) before = this.#code[start - 1];
      const opening = keepsWord ? '' : spaceBetween(before, text[0]);
      before = text.at(-1) ?? before;
      const closing = keepsWord || edits[index + 1]?.start === end ? '' : spaceBetween(before, this.#code[end]);
      return { start, end, text: opening + text + closing };
    });
  }
}
