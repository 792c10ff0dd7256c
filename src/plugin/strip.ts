import type { Comment } from '@babel/types';
import MagicString from 'magic-string';
import { BOOLEAN, checkedOptions } from '../errors/options.ts';
import { wrongArgument } from '../errors/usage.ts';
import type { Leftover, StripOptions, Stripped } from '../types/plugin.ts';
import { mendComments } from './comments.ts';
import { type ScriptSection, scriptsOf } from './components.ts';
import { removeContracts } from './contracts.ts';
import type { TextEdit } from './edits.ts';
import { importProduction } from './imports.ts';
import { type ParseFailure, parseScript } from './parse.ts';
import { type ScriptSettings, scriptOf } from './script.ts';
import { countBefore, startOf } from './syntax.ts';
import { removeUnused } from './unused.ts';

/** Only saves time: a file that fails this test is not parsed, and one that passes may still hold nothing to strip. */
export const NAMES_PACKAGE = /['"]class-contract(?:\/production)?['"]/;

export const STRIP_RULES = { checkedChildren: BOOLEAN, typeChecked: BOOLEAN };

/** A bundler's name for a module may end in a query. */
export const pathOf = (id: string): string => id.replace(/\?.*/s, '');

/** Whether a file's name says that it holds scripts. A declaration file holds only types. */
export const isStrippable = (path: string): boolean =>
  /\.([cm]?[jt]sx?|vue|svelte)$/.test(path) && !/\.d(\.\w+)?\.[cm]?ts$/.test(path);

function sectionsOf(code: string, path: string): ScriptSection[] {
  if (/\.(vue|svelte)$/.test(path)) return scriptsOf(code, path.endsWith('.vue'));
  // The parser knows a `#!` line only at the very start, so a byte-order mark is left out.
  const start = code.startsWith('\uFEFF') ? 1 : 0;
  return [{ start, code: code.slice(start), language: /\.[cm]?(tsx?)$/.exec(path)?.[1] ?? 'js' }];
}

/** What is to change in one script, and what is left there. Positions count from the script's start. */
interface ScriptChanges {
  readonly edits: readonly TextEdit[];
  readonly left: readonly { position: number; reason: string }[];
  readonly comments: readonly Comment[];
}

const unparsed = ({ position, message }: ParseFailure): ScriptChanges => ({
  edits: [],
  left: [{ position, reason: `the script is left whole: it could not be parsed (${message})` }],
  comments: [],
});

function stripScript({ code, language }: ScriptSection, settings: ScriptSettings): ScriptChanges {
  const parsed = parseScript(code, language);
  if (!('program' in parsed)) return unparsed(parsed);
  try {
    const script = scriptOf(code, parsed, settings);
    const { edits, remarks, comments, doubts } = script;
    removeContracts(script);
    removeUnused(script);
    mendComments(script);
    importProduction(script);
    const hidden = doubts.find(({ position }) => edits.isGoneAt(position));
    if (hidden) return unparsed(hidden);
    const left = remarks.flatMap(({ node, reason }) => (edits.isGone(node) ? [] : { position: startOf(node), reason }));
    return { edits: edits.finished(), left, comments };
  } catch (error) {
    if (error instanceof RangeError) return unparsed({ position: 0, message: 'it is nested too deeply' });
    throw error;
  }
}

function withLines(left: ScriptChanges['left'], code: string): Leftover[] {
  if (left.length === 0) return [];
  const breaks = [...code.matchAll(/\r\n?|[\n\u2028\u2029]/g)];
  const lineStarts = [code.startsWith('\uFEFF') ? 1 : 0, ...breaks.map((found) => found.index + found[0].length)];
  return left
    .toSorted((a, b) => a.position - b.position)
    .map(({ position, reason }) => {
      const line = countBefore(lineStarts, position + 1, (start) => start);
      return { line, column: position - (lineStarts[line - 1] as number) + 1, reason };
    });
}

/** `strip` for a file whose language is that of `namedLike`. It also gives the input's `sourceMappingURL`, if any. */
export function stripFile(
  code: string,
  path: string,
  { checkedChildren = false, typeChecked = false }: StripOptions,
  namedLike = path,
): Stripped & { inputMapUrl?: string } {
  if (!NAMES_PACKAGE.test(code)) return { code, map: null, left: [] };
  const output = new MagicString(code);
  const outcomes = sectionsOf(code, namedLike)
    .filter((section) => NAMES_PACKAGE.test(section.code))
    .map((section) => {
      const { start, language, isUsedOutside } = section;
      const { edits, left, comments } = stripScript(section, {
        checkedChildren,
        typeChecked: typeChecked && language.startsWith('ts'),
        isNamedModule: namedLike.endsWith('.mts'),
        isUsedOutside,
      });
      for (const edit of edits) output.update(start + edit.start, start + edit.end, edit.text);
      return { comments, left: left.map(({ position, reason }) => ({ position: start + position, reason })) };
    });
  const left = withLines(
    outcomes.flatMap((outcome) => outcome.left),
    code,
  );
  if (!output.hasChanged()) return { code, map: null, left };
  const { version, names, mappings } = output.generateMap({ hires: 'boundary' });
  const map = { version, names, mappings, sources: [path], sourcesContent: [code] };
  const urls = outcomes[0]?.comments.map(({ value }) => /^[#@] sourceMappingURL=(\S+)/.exec(value)?.[1]);
  return { code: output.toString(), map, left, inputMapUrl: urls?.findLast(Boolean) };
}

/**
 * `code` without its contracts and all that only they used, importing the production entry. `filename` tells the
 * language. Code that does not name the package, or cannot be parsed, comes back as it is.
 */
export function strip(code: string, filename: string, options: StripOptions = {}): Stripped {
  if (typeof code !== 'string' || typeof filename !== 'string') throw wrongArgument('strip', 'code and a file name');
  const { inputMapUrl: _, ...stripped } = stripFile(
    code,
    pathOf(filename),
    checkedOptions('strip', options, STRIP_RULES),
  );
  return stripped;
}
