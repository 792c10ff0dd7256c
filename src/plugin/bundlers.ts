// The glue between `strip` and the bundlers.
import { createFilter } from '@rollup/pluginutils';
import { createUnplugin, type UnpluginBuildContext, type UnpluginOptions } from 'unplugin';
import { BOOLEAN, checkedOptions, type Rule } from '../errors/options.ts';
import type { PluginOptions } from '../types/plugin.ts';
import { CHECKED, PRODUCTION } from './origins.ts';
import { NAMES_PACKAGE, pathOf, STRIP_RULES, strip } from './strip.ts';

const SCRIPT = /\.[cm]?[jt]sx?(\?|$)/;
const SCRIPT_OR_COMPONENT = /\.([cm]?[jt]sx?|vue|svelte)(\?|$)/;
const AS_TEXT = /[?&](raw|url)\b/;
const PACKAGE = /^class-contract$/;

const PATTERNS: Rule = [
  (value) => [value].flat().every((each) => typeof each === 'string' || each instanceof RegExp),
  'a glob, a regular expression or an array of them',
];

/** The parts of Rollup, and of webpack, that their kin share with them. */
interface RollupContext {
  resolve(id: string, importer: string | undefined, options: object): Promise<object | null>;
}

interface Compiler {
  hooks: { normalModuleFactory: Hook<{ hooks: { beforeResolve: Hook<Request> } }> };
}

type Hook<T> = { tap(name: string, listener: (argument: T) => void): void };

type Request = { request: string; contextInfo: { issuer: string } };

type Loader = { path?: string; options?: unknown };

/** Whether ts-loader comes after us, and checks what it gets. */
function feedsTypeChecker(context: UnpluginBuildContext): boolean {
  const { loaderContext } = (context.getNativeBuildContext?.() ?? {}) as { loaderContext?: { loaders: Loader[] } };
  return !!loaderContext?.loaders.some(({ path = '', options }) => {
    const { transpileOnly, happyPackMode } = Object(options);
    return /[\\/]ts-loader[\\/]/.test(path) && !transpileOnly && !happyPackMode;
  });
}

function pluginFor(given: PluginOptions | undefined, { framework }: { framework: string }): UnpluginOptions {
  const rules = { ...STRIP_RULES, include: PATTERNS, exclude: PATTERNS, report: BOOLEAN };
  const options = checkedOptions('class-contract/plugin', given ?? {}, rules);
  const { include, exclude, report, checkedChildren = !!(include ?? exclude) } = options;
  const matches = createFilter(include, exclude);
  // The development servers of webpack and Rspack announce themselves by these variables.
  const isServed = (): boolean =>
    framework.endsWith('pack') && !!(process.env.WEBPACK_SERVE || process.env.RSPACK_SERVE);
  const isChosen = (id: string): boolean => !isServed() && (!(include ?? exclude) || matches(pathOf(id)));
  // In esbuild, to read a component would be to take it from the plugin that compiles it.
  const files = framework === 'esbuild' ? SCRIPT : SCRIPT_OR_COMPONENT;
  let hasTypeChecker = false;

  // These send the imports that `strip` never saw, as in a file of another language, to the production entry.
  const rollup = {
    resolveId: {
      order: 'pre' as const,
      filter: { id: PACKAGE },
      handler(this: RollupContext, id: string, importer: string | undefined, how: object) {
        return id === CHECKED && isChosen(importer ?? '') ? this.resolve(PRODUCTION, importer, how) : null;
      },
    },
    buildStart({ plugins }: { plugins?: { name?: string }[] }): void {
      // rollup-plugin-typescript2
      hasTypeChecker = !!plugins?.some(({ name }) => name === 'rpt2');
    },
  } as object;
  const webpack = ({ hooks }: Compiler): void =>
    hooks.normalModuleFactory.tap(CHECKED, (factory) =>
      factory.hooks.beforeResolve.tap(CHECKED, (data) => {
        if (data.request === CHECKED && isChosen(data.contextInfo.issuer)) data.request = PRODUCTION;
      }),
    );

  return {
    name: CHECKED,
    enforce: 'pre',
    transformInclude: (id) => files.test(id) && !AS_TEXT.test(id) && isChosen(id),
    transform: {
      filter: { code: NAMES_PACKAGE },
      handler(source, id) {
        const typeChecked = options.typeChecked ?? (hasTypeChecker || feedsTypeChecker(this));
        const { code, map, left } = strip(source, id, { checkedChildren, typeChecked });
        // Not a warning of the bundler's: some builds fail on those, and some hide them.
        for (const { line, column, reason } of report ? left : []) {
          console.warn(`class-contract: ${pathOf(id)}:${line}:${column}: ${reason}`);
        }
        return map && { code, map };
      },
    },
    vite: { ...rollup, apply: 'build' },
    rollup,
    rolldown: rollup,
    webpack,
    rspack: webpack,
    esbuild: {
      onLoadFilter: files,
      // Whichever the build has for the file, and not unplugin's guess.
      loader: 'default',
      // That a bare import is dropped for having no side effects is just what we hope for.
      config(settings) {
        settings.logOverride = { 'ignored-bare-import': 'debug', ...settings.logOverride };
      },
      setup: (build) =>
        build.onResolve({ filter: PACKAGE }, ({ importer, kind, resolveDir }) =>
          isChosen(importer) ? build.resolve(PRODUCTION, { importer, kind, resolveDir }) : undefined,
        ),
    },
  };
}

export const plugins = /* @__PURE__ */ createUnplugin<PluginOptions | undefined, false>(pluginFor);
