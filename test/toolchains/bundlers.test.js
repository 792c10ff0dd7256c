import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { outputOf, run } from '../support/helpers.js';
import { installed, project, save, tool } from './project.js';

// The class comes from a dependency, which the condition must switch too.
function saveApp() {
  save('node_modules/bank/package.json', { name: 'bank', main: 'index.js' });
  save(
    'node_modules/bank/index.js',
    `const { contract, method } = require('class-contract');
    exports.Bank = contract('Bank', () => method('open').pre(() => false).impl(() => 'unchecked'));`,
  );
  save('app/index.html', '<script type="module" src="./main.js"></script>');
  save(
    'app/main.js',
    `import { Bank } from 'bank';
    import { PreconditionError } from 'class-contract';
    import { Account } from '../account.mjs';
    for (const action of [() => new Bank().open(), () => new Account(5).withdraw(1), () => new Account(5).withdraw(6)]) {
      try { console.log(action()); } catch (error) { console.log(error instanceof PreconditionError); }
    }`,
  );
}

const [CHECKED, PRODUCTION] = ['true\n4\ntrue\n', 'unchecked\n4\n-1\n'];

test('esbuild switches a whole app by the export condition', () => {
  saveApp();
  const built = (...flags) => {
    const binary = installed('@esbuild/linux-x64/bin/esbuild');
    const input = outputOf(binary, ['app/main.js', '--bundle', '--minify', ...flags], { cwd: project });
    return outputOf(process.execPath, [], { input });
  };
  expect([built(), built('--conditions=class-contract-production,module')]).toEqual([CHECKED, PRODUCTION]);
});

test("a plain vite build keeps the checks, and the manual's configuration drops them", () => {
  saveApp();
  const built = () => {
    tool('vite/bin/vite.js', ['build', 'app']);
    const assets = join(project, 'app/dist/assets');
    const page = 'data:text/javascript,globalThis.document={createElement:()=>({relList:{supports:()=>true}})}';
    return outputOf(process.execPath, ['--import', page, '--no-warnings', join(assets, readdirSync(assets)[0])]);
  };
  save('app/package.json', { type: 'module' });
  expect(built()).toBe(CHECKED);
  save('app/vite.config.js', blocksOf('docs/production.md').find(({ words }) => words.includes('vite')).content);
  expect(built()).toBe(PRODUCTION);
});

test.each([
  ['esbuild, as CommonJS', 'out.cjs', "require('esbuild').buildSync({ ...esbuild, outfile: 'settings/out.cjs' })"],
  [
    'esbuild, as a module',
    'out.mjs',
    "require('esbuild').buildSync({ ...esbuild, format: 'esm', outfile: 'settings/out.mjs' })",
  ],
  [
    'webpack',
    'webpack.cjs',
    "require('webpack')(webpack, (_, stats) => console.log(stats.toString({ all: false, errors: true, warnings: true })))",
  ],
])('register is bundled by %s', (_, output, build) => {
  save(
    'settings/main.mjs',
    `import 'class-contract/register';
    import { Account } from '../account.mjs';
    console.log(new Account(5).withdraw(6));`,
  );
  save('settings/off.json', '{ "Account": { "pre": false, "post": false, "invar": false }, /* all */ }');
  const script = `
    const entry = require.resolve('./settings/main.mjs');
    const esbuild = { entryPoints: [entry], bundle: true, platform: 'node' };
    const output = { path: require('path').dirname(entry), filename: 'webpack.cjs' };
    const webpack = { entry, output, target: 'node', mode: 'production', optimization: { minimize: false } };
    ${build}`;
  expect(outputOf(process.execPath, ['-e', script], { cwd: project }).trim()).toBe('');
  const started = (CLASS_CONTRACT) =>
    run(process.execPath, [output], { cwd: join(project, 'settings'), env: { CLASS_CONTRACT } });
  expect(started('off.json')).toEqual({ status: 0, stdout: '-1\n', stderr: '' });
  expect(started('').stderr).toContain('Account.withdraw: precondition failed');
});
