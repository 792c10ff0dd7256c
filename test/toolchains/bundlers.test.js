import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { outputOf } from '../support/helpers.js';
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
