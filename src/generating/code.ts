// Code is built from fragments, so that no string can become code by mistake: names and messages go in as constants.

import { isReference, type Untyped } from '../language/values.ts';
import { compile } from './compile.ts';

class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  static textOf(part: Part): string {
    if (typeof part === 'number' || typeof part === 'boolean') return String(part);
    if (Array.isArray(part)) return part.map(Code.textOf).join('\n');
    return part === undefined ? '' : (part as Code).#text;
  }
}

export type { Code };

/** A list is one statement to a line, and `undefined` is nothing. */
export type Part = Code | number | boolean | undefined | Part[];

export function js(texts: TemplateStringsArray, ...parts: Part[]): Code {
  let text = texts[0] as string;
  for (let at = 0; at < parts.length; at++) text += Code.textOf(parts[at]) + texts[at + 1];
  return new Code(text);
}

export const commas = (items: readonly Code[]): Code => new Code(items.map(Code.textOf).join(', '));

export const all = (tests: readonly Code[]): Code => new Code(tests.map(Code.textOf).join(' && ') || 'true');

const ARGUMENTS = /* @__PURE__ */ Array.from({ length: 16 }, (_, at) => js`a${at}`);

export const argumentNames = (count: number): Code[] => ARGUMENTS.slice(0, count);

/** V8 makes the `arguments` of every call once one has put them into an array, but not for passing them on. */
export const listOf = (...args: unknown[]): unknown[] => args;

const CONSTANTS: Code[] = [];

/** One piece of generated code, with the constants that it uses. */
export class Program {
  readonly #values: unknown[] = [];

  /** The name under which the code finds `value`. Equal primitives are kept apart, so that the text is the same for all. */
  constant(value: unknown): Code {
    const known = isReference(value) ? this.#values.indexOf(value) : -1;
    const at = known < 0 ? this.#values.push(value) - 1 : known;
    CONSTANTS[at] ??= js`c${at}`;
    return CONSTANTS[at];
  }

  /** Runs `code`, and gives what it returns. */
  run(code: Code): Untyped {
    const parameters = commas(CONSTANTS.slice(0, this.#values.length));
    return compile(Code.textOf(js`(function (${parameters}) { 'use strict'; ${code} })`))(...this.#values);
  }
}
