import MagicString from 'magic-string';
import { BOOLEAN, checkedOptions } from '../errors/options.ts';
import { wrongArgument } from '../errors/usage.ts';
import type { Leftover, StripOptions, Stripped } from '../types/plugin.ts';
import { type Section, scriptsOf } from './components.ts';
import { removeContracts } from './contracts.ts';
import { importProduction } from './imports.ts';
import { scriptOf } from './script.ts';
import { programOf, startOf } from './syntax.ts';
import { removeUnused } from './unused.ts';

export const NAMES_PACKAGE = /['"]class-contract(?:\/production)?['"]/;

export const STRIP_RULES = { checkedChildren: BOOLEAN, typeChecked: BOOLEAN };

/** A bundler's name for a module may end in a query. */
export const pathOf = (id: string): string => id.replace(/\?.*/s, '');

/** Whether a file's name says that it holds scripts. A declaration file holds only types. */
export const isStrippable = (path: string): boolean =>
  /\.([cm]?[jt]sx?|vue|svelte)$/.test(path) && !/\.d(\.\w+)?\.[cm]?ts$/.test(path);

function sectionsOf(code: string, path: string): Section[] {
  if (/\.(vue|svelte)$/.test(path)) return scriptsOf(code);
  return [{ start: 0, code, language: /\.[cm]?(tsx?)$/.exec(path)?.[1] ?? 'js' }];
}

/**
 * `code` without its contracts and all that only they used, importing the production entry. `filename` tells the
 * language. Code that does not name the package, or has a syntax error, comes back as it is.
 */
export function strip(code: string, filename: string, options: StripOptions = {}): Stripped {
  if (typeof code !== 'string' || typeof filename !== 'string') throw wrongArgument('strip', 'code and a file name');
  const { checkedChildren = false, typeChecked = false } = checkedOptions('strip', options, STRIP_RULES);
  if (!NAMES_PACKAGE.test(code)) return { code, map: null, left: [] };
  const path = pathOf(filename);
  const output = new MagicString(code);
  const left: Leftover[] = [];
  const leave = (position: number, reason: string): void => {
    const lines = code.slice(0, position).split('\n');
    left.push({ line: lines.length, column: (lines.at(-1) as string).length + 1, reason });
  };
  for (const { start, code: text, language, isUsedOutside } of sectionsOf(code, path)) {
    if (!NAMES_PACKAGE.test(text)) continue;
    const program = programOf(text, language);
    if (!program) {
      leave(start, 'the script is left whole: it could not be parsed');
      continue;
    }
    const settings = { checkedChildren, typeChecked: typeChecked && language !== 'js', isUsedOutside };
    const script = scriptOf(text, program, settings);
    removeContracts(script);
    removeUnused(script);
    importProduction(script);
    for (const edit of script.edits.outermost()) output.update(start + edit.start, start + edit.end, edit.text);
    for (const { node, reason } of script.remarks) if (!script.edits.isGone(node)) leave(start + startOf(node), reason);
  }
  left.sort((a, b) => a.line - b.line || a.column - b.column);
  if (!output.hasChanged()) return { code, map: null, left };
  const { version, names, mappings } = output.generateMap({ hires: 'boundary' });
  return { code: output.toString(), map: { version, names, mappings, sources: [path], sourcesContent: [code] }, left };
}
