// What the plugin decides in every bundler: which files are stripped, and what `report` says of the others.
import { createFilter } from '@rollup/pluginutils';
import { BOOLEAN, type Rule } from '../errors/options.ts';
import type { PluginOptions } from '../types/plugin.ts';
import { leftoverLine, report } from './report.ts';
import { NAMES_PACKAGE, pathOf, STRIP_RULES, stripFile } from './strip.ts';

const PATTERNS: Rule = [
  (value) => [value].flat().every((each) => typeof each === 'string' || each instanceof RegExp),
  'a glob, a regular expression or an array of them',
];

export const PLUGIN_RULES = { ...STRIP_RULES, include: PATTERNS, exclude: PATTERNS, report: BOOLEAN };

export class Stripper {
  readonly #options: PluginOptions;
  readonly #matches: ((path: string) => boolean) | undefined;
  /** The files that `strip` has read, or that the report has already named. */
  readonly #accountedFor = new Set<string>();

  constructor(options: PluginOptions) {
    const { include, exclude } = options;
    this.#options = options;
    this.#matches = (include ?? exclude) ? createFilter(include, exclude) : undefined;
  }

  isChosen(id: string): boolean {
    return this.#matches?.(pathOf(id)) ?? true;
  }

  /** Whether a file must be read: to strip it, or to report that it keeps its checks. */
  wants(id: string): boolean {
    return !!this.#options.report || this.isChosen(id);
  }

  /** Reports that a whole build keeps its checks. */
  standAside(reason: string): void {
    this.#reportOnce('nothing is stripped', reason);
  }

  #reportOnce(subject: string, text: string): void {
    if (this.#options.report && !this.#accountedFor.has(subject)) report(`${subject}: ${text}`);
    this.#accountedFor.add(subject);
  }

  #reportNotChosen(id: string): void {
    this.#reportOnce(pathOf(id), 'the file keeps its checks: include or exclude leaves it out');
  }

  /** Gives nothing for a file that is not chosen. `namedLike` tells the language, if the file's own name does not. */
  strip(
    source: string,
    id: string,
    { hasTypeChecker = false, namedLike = pathOf(id) } = {},
  ): ReturnType<typeof stripFile> | undefined {
    if (!NAMES_PACKAGE.test(source)) return undefined;
    if (!this.isChosen(id)) return void this.#reportNotChosen(id);
    const path = pathOf(id);
    const { checkedChildren = !!this.#matches, typeChecked = hasTypeChecker } = this.#options;
    const stripped = stripFile(source, path, { checkedChildren, typeChecked }, namedLike);
    this.#accountedFor.add(path);
    if (this.#options.report) for (const leftover of stripped.left) report(leftoverLine(path, leftover));
    return stripped;
  }

  /** Whether `importer`, which still imports the checked entry, is to get the production entry in its place. */
  redirects(importer: string): boolean {
    if (!this.isChosen(importer)) {
      this.#reportNotChosen(importer);
      return false;
    }
    const reason = 'it is in a language that the plugin cannot read here, or another plugin loaded it';
    this.#reportOnce(pathOf(importer), `the file gets the production entry, but keeps its conditions: ${reason}`);
    return true;
  }
}
