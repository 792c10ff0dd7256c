import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { defineConfig, type UserConfig } from 'tsdown';

/** The bundler writes only the older `x_google_ignoreList`; the standard's name for it is `ignoreList`. */
function addIgnoreLists(): void {
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    if (!/\.c?js\.map$/.test(name)) continue;
    const map = JSON.parse(readFileSync(`dist/${name}`, 'utf8'));
    writeFileSync(`dist/${name}`, JSON.stringify({ ...map, ignoreList: map.x_google_ignoreList }));
  }
}

/** From source files to their output file; the first match decides. Node takes longer over a file than over its text. */
const OUTPUTS: [RegExp, string][] = [
  // So that only a bundle that calls `edit` holds immer.
  [/^objects\/(edit|drafts)$/, 'objects/edit'],
  [/^(errors\/(tools|exercise)|ordinary\/(declare|unchecked))$/, '$&'],
  [/^generating\/(code|compile)$/, 'generating/code'],
  [/^generating\/(sides|links|construction)$/, 'generating/sides'],
  [/^(aspects|settings|inspection|exercise|cli)\/.*/, '$&'],
  [/^plugin\/(?!(vite|rollup|rolldown|esbuild|webpack|rspack)$).*/, '$&'],
  // Folders import in one direction, so joining the files of each makes no circle.
  [/^(?!generating|plugin)(\w+)\/.*/, '$1/all'],
];

function outputOf(id: string): string | null {
  const path = relative('src', id).replaceAll('\\', '/');
  const name = /^(\w.*?)\.ts$/.exec(path)?.[1] ?? '';
  const [sources, output] = OUTPUTS.find(([pattern]) => pattern.test(name)) ?? [];
  return sources && output ? name.replace(sources, output) : null;
}

/** Declarations keep one file for each source, so they are built apart. `emitDtsOnly` would still write CommonJS. */
const declarationsOnly = {
  name: 'declarations-only',
  generateBundle(_: unknown, bundle: Record<string, unknown>): void {
    for (const file of Object.keys(bundle)) if (!/\.d\.c?ts$/.test(file)) delete bundle[file];
  },
};

const entry = [
  'src/{index,production,register,aspect,inspect,testing,testing-setup,plugin,loader,bin}.ts',
  'src/plugin/{vite,rollup,rolldown,esbuild,webpack,rspack}.ts',
];

const shared: UserConfig = {
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  // js-tokens is an ES module only, which the CommonJS build could not require under Jest or on early Node 20.
  deps: { neverBundle: [/^node:/], onlyBundle: ['js-tokens'] },
  report: false,
};

export default defineConfig([
  {
    ...shared,
    // The `browser` field of package.json names the last of these.
    entry: [...entry, 'src/generating/{absent,for-*}.ts'],
    dts: false,
    hash: false,
    hooks: { 'build:done': addIgnoreLists },
    sourcemap: true,
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    outputOptions: {
      // Debuggers step over the files that a map's ignoreList names.
      sourcemapIgnoreList: () => true,
      // Jest cannot run import() in its default set-up.
      dynamicImportInCjs: false,
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: outputOf }] },
      minifyInternalExports: false,
    },
  },
  { ...shared, entry, unbundle: true, dts: true, plugins: [declarationsOnly] },
]);
