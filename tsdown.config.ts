import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['src/{index,production,register,aspect,inspect,testing}.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  // One output file for each source file, so that a user's bundler can drop whatever is not imported.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  dts: true,
  report: false,
  sourcemap: true,
  // Debuggers step over the files that a map's ignoreList names.
  outputOptions: {
    sourcemapIgnoreList: () => true,
    // Jest cannot run import() in its default set-up.
    dynamicImportInCjs: false,
  },
});
