import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';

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
  [/^objects\/(edit|drafts|draft-.*)$/, 'objects/edit'],
  [
    /^(errors\/(tools|exercise|loaded-twice)|metering\/(recorder|coverage)|ordinary\/(declare|declare-retrofit|unchecked))$/,
    '$&',
  ],
  [/^generating\/(code|compile)$/, 'generating/code'],
  [/^generating\/(sides|links|construction)$/, 'generating/sides'],
  [/^(aspects|settings|inspection|exercise|cli)\/.*/, '$&'],
  [/^plugin\/(?!(vite|rollup|rolldown|esbuild|webpack|rspack)$).*/, '$&'],
  // Folders import in one direction, so joining the files of each makes no circle.
  [/^(?!generating|plugin)(\w+)\/.*/, '$1/all'],
];

/** We ship a copy of js-tokens, in a file of its own that carries its licence. */
const JS_TOKENS = { source: /[\\/]js-tokens[\\/]index\.js$/, output: 'vendor/js-tokens' };

function outputOf(id: string): string | null {
  if (JS_TOKENS.source.test(id)) return JS_TOKENS.output;
  const path = relative('src', id).replaceAll('\\', '/');
  const name = /^(\w.*?)\.ts$/.exec(path)?.[1] ?? '';
  const [sources, output] = OUTPUTS.find(([pattern]) => pattern.test(name)) ?? [];
  return sources && output ? name.replace(sources, output) : null;
}

/**
 * Lets a user's bundler leave the generator out. Each `generating/for-X` is imported through a file `maybe-for-X`, which
 * asks the `imports` field of package.json, where export conditions choose. Some bundlers for browsers cannot read that
 * field, so the `browser` field replaces the `maybe-` files themselves.
 */
function optionalGenerator(extension: 'js' | 'cjs'): Rolldown.Plugin {
  const names = new Set<string>();
  return {
    name: 'optional-generator',
    resolveId(source, importer) {
      const name = /\/generating\/(for-\w+)\.ts$/.exec(source)?.[1];
      if (!name || !importer) return null;
      names.add(name);
      return { id: resolve(`src/generating/maybe-${name}.${extension}`), external: true, moduleSideEffects: false };
    },
    generateBundle() {
      for (const name of names) {
        const specifier = `'#generating-${extension}/${name}'`;
        const source =
          extension === 'js' ? `export * from ${specifier};\n` : `module.exports = require(${specifier});\n`;
        this.emitFile({ type: 'asset', fileName: `generating/maybe-${name}.${extension}`, source });
      }
    },
  };
}

/** Declarations keep one file for each source, so they are built apart. `emitDtsOnly` would still write CommonJS. */
const declarationsOnly = {
  name: 'declarations-only',
  generateBundle(_: unknown, bundle: Record<string, unknown>): void {
    for (const file of Object.keys(bundle)) if (!/\.d\.c?ts$/.test(file)) delete bundle[file];
  },
};

const entry = [
  'src/{index,production,register,aspect,inspect,testing,plugin,loader,bin}.ts',
  'src/plugin/{vite,rollup,rolldown,esbuild,webpack,rspack}.ts',
];

/** The ES module awaits the test runner's module, so CommonJS has a source of its own for that entry. */
const SET_UP = { esm: 'src/testing-setup.ts', cjs: 'src/testing-setup-require.ts' };

const shared: UserConfig = {
  platform: 'neutral',
  target: 'es2022',
  // js-tokens is an ES module only, whose default export the CommonJS build could not require.
  deps: { neverBundle: [/^node:/], onlyBundle: ['js-tokens'] },
  define: { PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  report: false,
};

const codeIn = (format: 'esm' | 'cjs'): UserConfig => ({
  ...shared,
  format,
  entry: [...entry, 'src/generating/{absent,for-*}.ts', { 'testing-setup': SET_UP[format] }],
  dts: false,
  hash: false,
  hooks: { 'build:done': addIgnoreLists },
  sourcemap: true,
  inputOptions: (options, format) => ({
    ...options,
    plugins: [optionalGenerator(format === 'cjs' ? 'cjs' : 'js'), options.plugins],
    makeAbsoluteExternalsRelative: true,
    preserveEntrySignatures: 'allow-extension',
  }),
  outputOptions: {
    banner: ({ name }) =>
      name === JS_TOKENS.output ? `/* js-tokens\n\n${readFileSync('node_modules/js-tokens/LICENSE', 'utf8')}*/` : '',
    // Debuggers step over the files that a map's ignoreList names.
    sourcemapIgnoreList: () => true,
    // Jest cannot run import() in its default set-up.
    dynamicImportInCjs: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: outputOf }] },
    minifyInternalExports: false,
  },
});

export default defineConfig([
  codeIn('esm'),
  codeIn('cjs'),
  {
    ...shared,
    format: ['esm', 'cjs'],
    entry: [...entry, { 'testing-setup': SET_UP.cjs }],
    unbundle: true,
    dts: true,
    plugins: [declarationsOnly],
  },
]);
