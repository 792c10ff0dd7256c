// A condition's source text, taken apart just far enough to read it. Nothing depends on this being exact: what the
// text hides is found out when the condition runs.
import { sourceOf } from '../common/functions.ts';

export const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;

const NAMES = new RegExp(NAME, 'gu');

export const namesIn = (text = ''): string[] => text.match(NAMES) ?? [];

export interface Parameter {
  /** Absent for a destructuring pattern. */
  readonly name: string | undefined;
  readonly text: string;
  readonly isRest: boolean;
  readonly hasDefault: boolean;
}

export interface Source {
  /** The condition as a person would write it, on one line. */
  readonly display: string;
  /** Its body with strings emptied and comments gone. Absent for a bound or native function. */
  readonly code: string | undefined;
  readonly parameters: Parameter[];
}

/** The parameters that stand for a call's arguments. */
export const argumentParameters = ({ parameters }: Source, takesSelf: boolean): Parameter[] =>
  parameters.slice(takesSelf ? 1 : 0);

const LITERAL =
  /\/\/.*|\/\*[\s\S]*?\*\/|'(?:\\[\s\S]|[^'\\])*'|"(?:\\[\s\S]|[^"\\])*"|`(?:\\[\s\S]|[^`\\])*`|(?<=[(,=:[!&|?{;>]\s*|return\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//g;
const COUNTER = /cov_\w+(?:\(\))?\.[sfb](?:\[\d+\])+\+\+[;,]\s*/g;
const IMPORTED_CALL = /(\b(?:return|typeof|void|in|of|else))?\(0,\s*(?:[\w$]+(?:\(\))?\.)+([\w$]+)\)\s*\(/g;
const MODULE_OBJECT = /\b(?:__vi(?:te_ssr)?_import_\d+__|import_\w+)\./g;
const HOLE = /\0(\d+)\0/g;

/** The index just past the bracket that closes the one at `start`. */
export function endOfGroup(code: string, start: number): number {
  let depth = 0;
  for (let at = start; at < code.length; at++) {
    if ('([{'.includes(code[at] as string)) depth++;
    else if (')]}'.includes(code[at] as string) && --depth === 0) return at + 1;
  }
  return code.length;
}

function parametersIn(list: string): Parameter[] {
  const texts = [''];
  for (let at = 0; at < list.length; ) {
    const end = '([{'.includes(list[at] as string) ? endOfGroup(list, at) : at + 1;
    if (list[at] === ',') texts.push('');
    else texts[texts.length - 1] += list.slice(at, end);
    at = end;
  }
  return texts.flatMap((raw) => {
    const text = raw.trim();
    const [, dots, name, equals] = new RegExp(String.raw`^(\.\.\.)?(${NAME})?\s*(=)?`, 'u').exec(text) ?? [];
    return text ? { name, text, isRest: !!dots, hasDefault: !!equals } : [];
  });
}

function withoutWrapping(body: string): string {
  const returned = /^\{\s*return\b([^;]*);?\s*\}$/.exec(body)?.[1]?.trim() ?? body;
  const isBracketed = returned.startsWith('(') && endOfGroup(returned, 0) === returned.length;
  return isBracketed ? withoutWrapping(returned.slice(1, -1).trim()) : returned;
}

/** Without what coverage tools and module transforms add. */
const uncompiled = (code: string): string =>
  code
    .replace(COUNTER, '')
    .replace(IMPORTED_CALL, (_, keyword, name) => `${keyword ? `${keyword} ` : ''}${name}(`)
    .replace(MODULE_OBJECT, '');

/** Bundlers rename a parameter called `self` to `self2` or `self$1`, to keep it apart from the global one. */
function withOwnSelf(code: string): string {
  const renamed = /^[^(=]*\(?(self\$?\d+)[,) =]/.exec(code)?.[1];
  if (!renamed || /(?<![\w$.])self(?![\w$])/.test(code)) return code;
  return code.replace(/(?<![\w$])self\$?\d+(?![\w$])/g, (name) => (name === renamed ? 'self' : name));
}

export function parseSource(fn: { name: string }): Source {
  const literals: string[] = [];
  const setAside = (literal: string): string =>
    /^\/[/*]/.test(literal) ? ' ' : `\0${literals.push(literal.startsWith('`') ? uncompiled(literal) : literal) - 1}\0`;
  const text = withOwnSelf(
    uncompiled(sourceOf(fn).replace(LITERAL, setAside).replace(/\s+/g, ' ')).replace(/ (?=\??\.[^.\d])/g, ''),
  );
  if (text.includes('[native code]'))
    return { display: fn.name || 'a native function', code: undefined, parameters: [] };

  const bare = new RegExp(`^(?:async )?(${NAME}) ?=>`, 'u').exec(text);
  const computedKey = /^[\w *]*\[/.exec(text);
  const start = text.indexOf('(', computedKey ? endOfGroup(text, computedKey[0].length - 1) : 0);
  const end = bare ? bare[0].length : endOfGroup(text, start);
  const body = text.slice(end).replace(/^ ?(=>)? ?/, '');
  const literalAt = (index: string): string => literals[Number(index)] ?? '';
  const interpolations = (literal: string): string =>
    literal.startsWith('`') ? (literal.match(/\$\{[^}]*\}/g) ?? []).join('').replaceAll('${', '{') : '';
  return {
    display: withoutWrapping(body).replace(HOLE, (_, index) => literalAt(index).replace(/\s*\n\s*/g, ' ')),
    code: body.replace(HOLE, (_, index) => `""${interpolations(literalAt(index))}`),
    parameters: parametersIn(bare?.[1] ?? text.slice(start + 1, end - 1)),
  };
}
