// Changes to one script. Every line keeps its number, which holds even where a later tool drops the source map.
import type { Node } from '@babel/types';
import type { Scopes } from './scopes.ts';
import { endOf, listOf, startOf } from './syntax.ts';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const COMMA = /(?:\s|\/\/.*\n|\/\*[\s\S]*?\*\/)*,/y;

/** What TypeScript refuses at the start of a line. */
const POSTFIX = /[ \t]*(?:!|as\b|satisfies\b)/y;

export class Edits {
  readonly #code: string;
  readonly #scopes: Scopes;
  readonly #edits: Edit[] = [];
  readonly #isGone: Uint8Array;

  constructor(code: string, scopes: Scopes) {
    this.#code = code;
    this.#scopes = scopes;
    this.#isGone = new Uint8Array(code.length);
  }

  textOf(node: Node): string {
    return this.#code.slice(startOf(node), endOf(node));
  }

  /** It goes by the end, since the calls of a chain all start at one place. */
  isGone(node: Node): boolean {
    return this.#isGone[endOf(node) - 1] === 1;
  }

  /** The line breaks of the old text stand between `text` and `tail`. */
  replace(start: number, end: number, text: string, tail = ''): void {
    POSTFIX.lastIndex = end;
    const breaks = !tail && POSTFIX.test(this.#code) ? '' : this.#code.slice(start, end).replace(/[^\r\n]+/g, '');
    this.#edits.push({ start, end, text: text + breaks + tail });
    this.#isGone.fill(1, start, end);
  }

  replaceNode(node: Node, text: string): void {
    this.replace(startOf(node), endOf(node), text);
  }

  /** Puts `text` after `node`, whose last character stays. */
  append(node: Node, text: string): void {
    const end = endOf(node);
    this.#edits.push({ start: end - 1, end, text: this.#code[end - 1] + text });
  }

  /** A semicolon, if what comes before the statement or member `node` would otherwise run on into what follows. */
  separatorBefore(node: Node): string {
    const list = listOf(this.#scopes.parentOf(node)) ?? [];
    const previous = list[list.indexOf(node) - 1];
    if (
      !previous ||
      /^(Class(Private)?Method|StaticBlock|(Function|Class|TSEnum|TSInterface)Declaration)$/.test(previous.type)
    )
      return '';
    return this.#code[endOf(previous) - 1] === ';' ? '' : ';';
  }

  removeStatement(node: Node): void {
    if (!listOf(this.#scopes.parentOf(node))) {
      this.replaceNode(node, '{}');
      return;
    }
    this.replaceNode(node, this.separatorBefore(node));
  }

  /** Removes an expression whose value, if anyone takes it, may as well be undefined. */
  removeEffect(node: Node): void {
    const whole = this.#scopes.wrapped(node);
    const parent = this.#scopes.parentOf(whole) as Node;
    if (parent.type === 'ExpressionStatement') this.removeStatement(parent);
    else this.replaceNode(node, 'void 0');
  }

  /** Removes some, or within braces all, of a list with commas. */
  removeItems(items: readonly Node[], unwanted: readonly Node[], isInBraces: boolean): void {
    const commaEnd = (item: Node): number => {
      COMMA.lastIndex = endOf(item);
      return COMMA.test(this.#code) ? COMMA.lastIndex : endOf(item);
    };
    for (const item of unwanted) this.replace(startOf(item), commaEnd(item), '');
    const last = items.findLast((item) => !unwanted.includes(item));
    if (!isInBraces && last && last !== items.at(-1)) this.replace(endOf(last), commaEnd(last), '');
  }

  /** In order, and without those that lie in text which has gone as a whole. Of two alike, the later counts. */
  outermost(): Edit[] {
    let reached = 0;
    return this.#edits
      .toReversed()
      .sort((a, b) => a.start - b.start || b.end - a.end)
      .filter(({ start, end }) => {
        if (start < reached) return false;
        reached = end;
        return true;
      });
  }
}
