// Finds the outermost elements of a Vue or Svelte file. A `<script>` in a comment, a string or a template is not one.
import jsTokens from 'js-tokens';

export interface TopElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Where its opening tag starts. */
  readonly start: number;
  /** Only for an element that holds plain text, as a script does: where that text starts and ends. */
  readonly content?: readonly [start: number, end: number];
}

const VOID = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '));
const PLAIN_TEXT = new Set(['script', 'style', 'textarea']);

const isSpace = (character: string): boolean => character.trim() === '';
const isLetter = (character = ''): boolean => character.toLowerCase() !== character.toUpperCase();

class Markup {
  readonly elements: TopElement[] = [];
  readonly #text: string;
  readonly #isVue: boolean;
  /** The names of the elements that are open; `{` stands for a block of Svelte's, such as `{#if}`. */
  readonly #open: string[] = [];
  #at = 0;

  constructor(text: string, isVue: boolean) {
    this.#text = text;
    this.#isVue = isVue;
    while (this.#at < text.length) {
      if (this.#sees('<!--')) this.#skipPast('-->');
      else if (this.#sees('</')) this.#close(this.#tagName('</'));
      else if (this.#sees('<') && isLetter(text[this.#at + 1])) this.#element();
      else if (isVue && this.#sees('{{') && this.#open.length > 0) this.#skipPast('}}');
      else if (!isVue && this.#sees('{')) this.#svelteTag();
      else this.#at++;
    }
  }

  #sees(text: string): boolean {
    return this.#text.startsWith(text, this.#at);
  }

  #skipPast(text: string): void {
    const found = this.#text.indexOf(text, this.#at);
    this.#at = found < 0 ? this.#text.length : found + text.length;
  }

  /** Reads up to the first character that `ends` accepts. With `hasExpressions`, Svelte's `{...}` is read as a whole. */
  #readUntil(ends: (character: string) => boolean, hasExpressions = false): string {
    const start = this.#at;
    while (this.#at < this.#text.length && !ends(this.#text[this.#at] as string)) {
      if (hasExpressions && this.#sees('{')) this.#skipExpression();
      else this.#at++;
    }
    return this.#text.slice(start, this.#at);
  }

  #skipExpression(): void {
    let depth = 0;
    for (const { type, value } of jsTokens(this.#text.slice(this.#at))) {
      this.#at += value.length;
      if (type === 'Punctuator' && value === '{') depth++;
      if (type === 'Punctuator' && value === '}' && --depth === 0) return;
    }
  }

  #svelteTag(): void {
    if (this.#sees('{#')) this.#open.push('{');
    if (this.#sees('{/') && isLetter(this.#text[this.#at + 2])) {
      this.#close('{');
      this.#skipPast('}');
    } else this.#skipExpression();
  }

  #tagName(opening: string): string {
    this.#at += opening.length;
    return this.#readUntil((character) => isSpace(character) || '/>'.includes(character));
  }

  /** Closes the element `name`, and any left open inside it, such as an `<li>`. */
  #close(name: string): void {
    const index = this.#open.lastIndexOf(name);
    if (index >= 0) this.#open.length = index;
  }

  #attributes(hasExpressions: boolean): Map<string, string> {
    const attributes = new Map<string, string>();
    const skipSpace = (): string => this.#readUntil((character) => !isSpace(character));
    const endsWord = (character: string): boolean => isSpace(character) || character === '>' || this.#sees('/>');
    for (skipSpace(); this.#at < this.#text.length && !endsWord(this.#text[this.#at] as string); skipSpace()) {
      const name = this.#readUntil((character) => endsWord(character) || character === '=', hasExpressions);
      attributes.set(name, '');
      skipSpace();
      if (!this.#sees('=')) continue;
      this.#at++;
      skipSpace();
      const quote = ['"', "'"].find((each) => this.#sees(each));
      if (quote) this.#at++;
      attributes.set(name, this.#readUntil(quote ? (character) => character === quote : endsWord, hasExpressions));
      if (quote) this.#at++;
    }
    return attributes;
  }

  #element(): void {
    const start = this.#at;
    const name = this.#tagName('<');
    const isTop = this.#open.length === 0;
    const attributes = this.#attributes(!this.#isVue && name !== 'script');
    const isEmpty = this.#sees('/>') || VOID.has(name);
    this.#skipPast('>');
    // Of the outermost elements of a Vue file, only a template in HTML holds markup.
    const isMarkup = name === 'template' && (attributes.get('lang') ?? 'html') === 'html';
    const isPlain = PLAIN_TEXT.has(name) || (this.#isVue && isTop && !isMarkup);
    let content: TopElement['content'];
    if (!isEmpty && isPlain) {
      const from = this.#at;
      const to = this.#text.indexOf(`</${name}`, from);
      this.#at = to < 0 ? this.#text.length : to + '</'.length;
      if (to >= 0) content = [from, to];
    } else if (!isEmpty) this.#open.push(name);
    if (isTop) this.elements.push({ name, attributes, start, content });
  }
}

export const topElementsOf = (text: string, isVue: boolean): TopElement[] => new Markup(text, isVue).elements;
