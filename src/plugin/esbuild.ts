// The plugin for esbuild. esbuild has no transform hook, and only the first plugin that loads a file sees it. So this
// one loads files itself, and wraps the `onLoad` of the plugins in `after`.
import { readFile } from 'node:fs/promises';
import type { OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild';
import { checkedOptions, type Rule } from '../errors/options.ts';
import { isFunction } from '../language/values.ts';
import type { EsbuildOptions, EsbuildPlugin } from '../types/plugin.ts';
import { CHECKED, PRODUCTION } from './origins.ts';
import { joinedToUrl, mapComment } from './source-maps.ts';
import { PLUGIN_RULES, Stripper } from './stripper.ts';

/** Vue and Svelte files are left out: if this plugin loaded one, the plugin that compiles it would never see it. */
const SCRIPT = /\.[cm]?[jt]sx?$/;

const PLUGINS: Rule = [
  (value) => Array.isArray(value) && value.every((each) => isFunction(each?.setup)),
  'an array of esbuild plugins',
];

/**
 * A file name whose extension tells the language of esbuild's `loader`, such as `file.tsx`. Undefined for no script.
 */
function namedLike(
  path: string,
  loader: string,
  { loader: loaders }: PluginBuild['initialOptions'],
): string | undefined {
  const chosen = loader === 'default' ? loaders?.[path.slice(path.lastIndexOf('.'))] : loader;
  const name = chosen && chosen !== 'default' ? `file.${chosen}` : path;
  return SCRIPT.test(name) ? name : undefined;
}

async function setUp(build: PluginBuild, { after = [], ...options }: EsbuildOptions): Promise<void> {
  const stripper = new Stripper(options);
  const settings = build.initialOptions;
  // Stripping leaves bare imports. esbuild rightly drops those without side effects, and need not warn of it.
  settings.logOverride = { 'ignored-bare-import': 'debug', ...settings.logOverride };

  /** Gives nothing if there is nothing to strip. */
  function stripped({ path, suffix }: OnLoadArgs, source: string, loader: string): string | undefined {
    const name = namedLike(path, loader, settings);
    const { code, map, inputMapUrl } = (name && stripper.strip(source, path + suffix, { namedLike: name })) || {};
    if (!map) return undefined;
    if (!settings.sourcemap) return code;
    return code + mapComment(inputMapUrl ? joinedToUrl(map, inputMapUrl, path) : map);
  }

  const strippingOnLoad: PluginBuild['onLoad'] = (filter, load) =>
    build.onLoad(filter, async (args) => {
      const loaded = await load(args);
      if (loaded?.contents === undefined) return loaded;
      const source = typeof loaded.contents === 'string' ? loaded.contents : Buffer.from(loaded.contents).toString();
      return { ...loaded, contents: stripped(args, source, loaded.loader ?? 'js') ?? loaded.contents };
    });
  for (const plugin of after) await plugin.setup({ ...build, onLoad: strippingOnLoad });

  build.onLoad({ filter: SCRIPT, namespace: 'file' }, async (args): Promise<OnLoadResult | undefined> => {
    // `?raw` and `with { type: 'text' }` ask for the text of the file, not for its code.
    if (/[?&](raw|url)\b/.test(args.suffix) || args.with?.type || !stripper.wants(args.path)) return undefined;
    const contents = stripped(args, await readFile(args.path, 'utf8'), 'default');
    return contents === undefined ? undefined : { contents, loader: 'default' };
  });

  build.onResolve({ filter: /^class-contract$/ }, ({ importer, kind, resolveDir }) =>
    stripper.redirects(importer) ? build.resolve(PRODUCTION, { importer, kind, resolveDir }) : undefined,
  );
}

/** Strips contracts from an esbuild build. Add it to release builds only. */
export default function stripContracts(given?: EsbuildOptions): EsbuildPlugin {
  const options = checkedOptions('class-contract/plugin', given ?? {}, { ...PLUGIN_RULES, after: PLUGINS });
  return { name: CHECKED, setup: (build) => setUp(build, options) };
}
