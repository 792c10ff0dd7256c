// Code is built from fragments, so that no string can become code by mistake: names and messages go in as constants.

import type { Bag, Untyped } from '../language/values.ts';
import { GENERATED } from '../wrapping/frames.ts';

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

const MOST_NAMES = 16;

export const argumentNames = (count: number): Code[] =>
  Array.from({ length: Math.min(count, MOST_NAMES) }, (_, at) => js`a${at}`);

let isAllowed: boolean | undefined;

/** A browser is never asked: even an attempt that is caught files a report under a Content Security Policy. */
export function canGenerate(): boolean {
  if (isAllowed !== undefined) return isAllowed;
  const { process, Deno } = globalThis as Bag;
  const isPage = process?.type === 'renderer' || process?.type === 'worker' || !!process?.versions?.nw;
  try {
    isAllowed = !!(Deno ?? process?.versions?.node) && !isPage && new Function('return true')() === true;
  } catch {
    isAllowed = false;
  }
  return isAllowed as boolean;
}

let programs = 0;

/** One piece of generated code, with the constants that it uses. */
export class Program {
  readonly #names = new Map<unknown, Code>();
  readonly #values: unknown[] = [];

  /** The name under which the code finds `value`. */
  constant(value: unknown): Code {
    // A Map takes -0 for 0.
    let name = value === 0 ? undefined : this.#names.get(value);
    if (!name) {
      name = js`c${this.#values.push(value) - 1}`;
      this.#names.set(value, name);
    }
    return name;
  }

  /** Runs `code`, and gives what it returns. Each text is unlike all others, since V8 shares what it learns among equal ones. */
  run(code: Code): Untyped {
    const parameters = Code.textOf(commas(this.#values.map((_, at) => js`c${at}`)));
    const text = `'use strict';\n${Code.textOf(code)}\n//# sourceURL=${GENERATED}-${++programs}`;
    return new Function(parameters, text)(...this.#values);
  }
}
