import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

/** The bundler writes only the older `x_google_ignoreList`; the standard's name for it is `ignoreList`. */
function addIgnoreLists(): void {
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    if (!/\.c?js\.map$/.test(name)) continue;
    const map = JSON.parse(readFileSync(`dist/${name}`, 'utf8'));
    writeFileSync(`dist/${name}`, JSON.stringify({ ...map, ignoreList: map.x_google_ignoreList }));
  }
}

export default defineConfig({
  entry: [
    'src/{index,production,register,aspect,inspect,testing,plugin}.ts',
    'src/plugin/{vite,rollup,rolldown,esbuild,webpack,rspack}.ts',
    'src/generating/absent.ts',
  ],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  // One output file for each source file, so that a user's bundler can drop whatever is not imported.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  dts: true,
  report: false,
  hooks: { 'build:done': addIgnoreLists },
  sourcemap: true,
  // Debuggers step over the files that a map's ignoreList names.
  outputOptions: {
    sourcemapIgnoreList: () => true,
    // Jest cannot run import() in its default set-up.
    dynamicImportInCjs: false,
  },
});
