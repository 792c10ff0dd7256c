// Code is built from fragments, so that no string can become code by mistake: names and messages go in as constants.

import { isReference, type Untyped } from '../language/values.ts';
import { compile } from './compile.ts';

class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  static textOf(part: Fragments): string {
    if (typeof part === 'number' || typeof part === 'boolean') return String(part);
    if (Array.isArray(part)) return part.map(Code.textOf).join('\n');
    return part === undefined ? '' : (part as Code).#text;
  }
}

export type { Code };

/** A list is one statement to a line, and `undefined` is nothing. */
export type Fragments = Code | number | boolean | undefined | Fragments[];

export function js(texts: TemplateStringsArray, ...parts: Fragments[]): Code {
  let text = texts[0] as string;
  for (let at = 0; at < parts.length; at++) text += Code.textOf(parts[at]) + texts[at + 1];
  return new Code(text);
}

export const commas = (items: readonly Code[]): Code => new Code(items.map(Code.textOf).join(', '));

export const all = (tests: readonly Code[]): Code => new Code(tests.map(Code.textOf).join(' && ') || 'true');

const ARGUMENTS = /* @__PURE__ */ Array.from({ length: 16 }, (_, at) => js`a${at}`);

export const argumentNames = (count: number): Code[] => ARGUMENTS.slice(0, count);

/**
 * Generated code calls this with `...arguments`. If it built the array itself, V8 would allocate `arguments` in every
 * call.
 */
export const listOf = (...args: unknown[]): unknown[] => args;

export type Template = (...values: unknown[]) => Untyped;

const templates = new Map<string, Template>();

/** For code that every definition needs: it is written once for each `shape`, which names all that it depends on. */
export function templateFor(shape: string, write: (program: Program) => Template): Template {
  if (!templates.has(shape)) templates.set(shape, write(new Program()));
  return templates.get(shape) as Template;
}

/** One piece of generated code, with the constants that it uses. */
export class Program {
  readonly #values: unknown[] = [];

  /** The name under which the code finds `value`. Equal primitives are kept apart, so that the text is the same for all. */
  constant(value: unknown): Code {
    const known = isReference(value) ? this.#values.indexOf(value) : -1;
    return js`c${known < 0 ? this.#values.push(value) - 1 : known}`;
  }

  /** Each call of the result runs `code` as code of its own, with values for `parameters`, and gives what it returns. */
  template(parameters: readonly Code[], code: Code): Template {
    const names = commas([...this.#values.map((_, at) => js`c${at}`), ...parameters]);
    const make = compile(Code.textOf(js`(function (${names}) { 'use strict'; ${code} })`));
    return (...values) => make()(...this.#values, ...values);
  }

  run(code: Code): Untyped {
    return this.template([], code)();
  }
}
