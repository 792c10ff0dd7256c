// The plugin for Vite, Rollup, Rolldown, webpack and Rspack, by way of unplugin.
import { createUnplugin, type UnpluginBuildContext, type UnpluginOptions } from 'unplugin';
import { checkedOptions } from '../errors/options.ts';
import type { PluginOptions } from '../types/plugin.ts';
import { CHECKED, PRODUCTION } from './origins.ts';
import { NAMES_PACKAGE } from './strip.ts';
import { PLUGIN_RULES, Stripper } from './stripper.ts';

const SCRIPT_OR_COMPONENT = /\.([cm]?[jt]sx?|vue|svelte)(\?|$)/;
const AS_TEXT = /[?&](raw|url)\b/;

/** What the plugin uses of Rollup, Rolldown and Vite. */
interface RollupContext {
  resolve(id: string, importer: string | undefined, options: object): Promise<object | null>;
}

/** What the plugin uses of webpack and Rspack. */
interface Compiler {
  hooks: { invalid: Hook<unknown>; normalModuleFactory: Hook<{ hooks: { beforeResolve: Hook<Request> } }> };
}

type Hook<T> = { taps: { name: string }[]; tap(name: string, listener: (argument: T) => void): void };

type Request = { request: string; contextInfo: { issuer: string } };

type Loader = { path?: string; options?: unknown };

/** Whether ts-loader gets the stripped code, and checks its types. */
function feedsTypeChecker(context: UnpluginBuildContext): boolean {
  const { loaderContext } = (context.getNativeBuildContext?.() ?? {}) as { loaderContext?: { loaders: Loader[] } };
  return !!loaderContext?.loaders.some(({ path = '', options }) => {
    const { transpileOnly, happyPackMode } = Object(options);
    return /[\\/]ts-loader[\\/]/.test(path) && !transpileOnly && !happyPackMode;
  });
}

/**
 * Whether a dev server runs this compiler, as its tap on a hook shows. `WEBPACK_SERVE` proves nothing, since merely
 * importing the server sets it.
 */
const isRunByServer = ({ hooks }: Compiler): boolean =>
  hooks.invalid.taps.some(({ name }) => name === 'webpack-dev-server' || name === 'rspack-dev-server');

function pluginFor(given: PluginOptions | undefined): UnpluginOptions {
  const stripper = new Stripper(checkedOptions('class-contract/plugin', given ?? {}, PLUGIN_RULES));
  let compiler: Compiler | undefined;
  let hasTypeChecker = false;

  function isActive(): boolean {
    if (!compiler || !isRunByServer(compiler)) return true;
    stripper.standAside('a development server runs this build');
    return false;
  }

  // The hooks for resolving catch the imports that `strip` never saw, such as those in a file of another language.
  const rollup = {
    resolveId: {
      order: 'pre' as const,
      filter: { id: /^class-contract$/ },
      handler(this: RollupContext, id: string, importer: string | undefined, how: object) {
        return id === CHECKED && stripper.redirects(importer ?? '') ? this.resolve(PRODUCTION, importer, how) : null;
      },
    },
    buildStart({ plugins }: { plugins?: { name?: string }[] }): void {
      // This is the name of rollup-plugin-typescript2.
      hasTypeChecker = !!plugins?.some(({ name }) => name === 'rpt2');
    },
  } as object;

  function webpack(applied: Compiler): void {
    compiler = applied;
    applied.hooks.normalModuleFactory.tap(CHECKED, (factory) =>
      factory.hooks.beforeResolve.tap(CHECKED, (data) => {
        if (data.request !== CHECKED || !isActive()) return;
        if (stripper.redirects(data.contextInfo.issuer)) data.request = PRODUCTION;
      }),
    );
  }

  function appliesInVite(_: unknown, { command }: { command: string }): boolean {
    if (command !== 'build') stripper.standAside('Vite is serving or testing, not building');
    return command === 'build';
  }

  return {
    name: CHECKED,
    enforce: 'pre',
    transformInclude: (id) => SCRIPT_OR_COMPONENT.test(id) && !AS_TEXT.test(id) && isActive() && stripper.wants(id),
    transform: {
      filter: { code: NAMES_PACKAGE },
      handler(source, id) {
        const stripped = stripper.strip(source, id, { hasTypeChecker: hasTypeChecker || feedsTypeChecker(this) });
        return stripped?.map && { code: stripped.code, map: stripped.map };
      },
    },
    vite: { ...rollup, apply: appliesInVite },
    rollup,
    rolldown: rollup,
    webpack,
    rspack: webpack,
  };
}

export const plugins = /* @__PURE__ */ createUnplugin<PluginOptions | undefined, false>(pluginFor);
