// The types of the build plugin. They name no bundler's types, so a user needs only the bundler in use.
import type { Untyped } from '../language/values.ts';

/** The options of `strip`. */
export interface StripOptions {
  /** A checked class may inherit from these, so a member that had preconditions keeps an empty one. */
  checkedChildren?: boolean;
  /** The output will be type-checked, so `assert` stays, and so does what only types name. */
  typeChecked?: boolean;
}

type Patterns = string | RegExp | readonly (string | RegExp)[];

/** The options of `class-contract/loader`. */
export interface LoaderOptions extends StripOptions {
  /** Prints what was left, and why. */
  report?: boolean;
}

/** The options of the build plugin. */
export interface PluginOptions extends LoaderOptions {
  /** The files to strip; by default all, dependencies too. */
  include?: Patterns;
  /** The files that keep their checks. */
  exclude?: Patterns;
}

/** The options of the plugin for esbuild. */
export interface EsbuildOptions extends PluginOptions {
  /** Other plugins that load scripts. List them here in place of `plugins`, and what they load is stripped. */
  after?: readonly EsbuildPlugin[];
}

/** A part of a contract that was not stripped. Lines and columns count from 1. */
export interface Leftover {
  line: number;
  column: number;
  reason: string;
}

/** What `strip` returns. */
export interface Stripped {
  code: string;
  /** The source map, or null if nothing changed. */
  map: { version: number; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string } | null;
  left: Leftover[];
}

export interface RollupPlugin {
  name: string;
}

export interface EsbuildPlugin {
  name: string;
  setup(build: Untyped): void | Promise<void>;
}

export interface WebpackPlugin {
  apply(compiler: Untyped): void;
}

/** The part of webpack's loader context that Turbopack has too. */
export interface LoaderContext {
  resourcePath: string;
  getOptions(): LoaderOptions;
  callback(error: null, code: string, map?: Untyped): void;
}
