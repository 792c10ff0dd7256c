import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = (entry: string): string => fileURLToPath(new URL(`dist/${entry}.js`, import.meta.url));

/** Tests run on the built package, through its public entries. `main` is what `class-contract` stands for. */
const project = (name: string, main: string, include: string[], globalSetup: string[] = []) => ({
  resolve: {
    alias: [
      { find: /^class-contract$/, replacement: built(main) },
      { find: /^class-contract\/(\w+)$/, replacement: built('$1') },
      { find: /^#checked$/, replacement: built('index') },
    ],
  },
  test: {
    name,
    include,
    globalSetup,
    setupFiles: ['test/support/generate-at-once.js'],
    env: { BUILD: name },
    testTimeout: 600_000,
    hookTimeout: 600_000,
    restoreMocks: true,
    server: { deps: { external: [/\/dist\//] } },
  },
});

/** These do most of their work in other processes or on text, or use a package that makes code from text. */
const RUN_ONCE = ['**/{caller,decorators,exercise*,old-queries,old.property,register,traps,types}.test.js'];

/** The tests of behaviour once more, where no code can be made from text: so on the general engine alone. */
function general(build: string, main: string, include: string[]) {
  const base = project(`${build}-general`, main, include);
  const execArgv = ['--disallow-code-generation-from-strings'];
  return { ...base, test: { ...base.test, exclude: RUN_ONCE, execArgv, env: { BUILD: build } } };
}

/** The tests of behaviour once more, in the order that users get: the general engine first, then generated code. */
function shipped(build: string, main: string, include: string[]) {
  const base = project(`${build}-shipped`, main, include);
  return { ...base, test: { ...base.test, exclude: RUN_ONCE, setupFiles: [], env: { BUILD: build } } };
}

/** The tests of both builds once more, as the plugin leaves them. The plugin itself does nothing under Vitest. */
function stripped() {
  const base = project('stripped', 'production', ['test/{both,stripped}/*.test.*']);
  const stripping = {
    name: 'stripping',
    enforce: 'pre' as const,
    async transform(code: string, id: string) {
      const { strip } = await import(built('plugin'));
      // Some of the tests give a production class a checked child.
      return /\/test\//.test(id) ? strip(code, id, { checkedChildren: true }) : null;
    },
  };
  return { ...base, plugins: [stripping], test: { ...base.test, env: { BUILD: 'production' } } };
}

export default defineConfig({
  test: {
    // The default leaves one of two cores idle.
    maxWorkers: '100%',
    projects: [
      project('checked', 'index', ['test/{both,checked,package}/*.test.*']),
      project('production', 'production', ['test/both/*.test.*']),
      general('checked', 'index', ['test/{both,checked}/*.test.*']),
      general('production', 'production', ['test/both/*.test.*']),
      shipped('checked', 'index', ['test/{both,checked}/*.test.*']),
      shipped('production', 'production', ['test/both/*.test.*']),
      stripped(),
      project('toolchains', 'index', ['test/toolchains/*.test.*'], ['test/toolchains/setup.js']),
    ],
  },
});
