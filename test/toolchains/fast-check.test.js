import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputOf } from '../support/helpers.js';
import { installed, nodeBinary, project, save } from './project.js';

const PROGRAM = `
const { contract } = await LOAD('class-contract');
const { exercise } = await LOAD('class-contract/testing');
const fc = await import('fast-check');
const { z } = await import('zod');

const show = (error) => console.log(error.code, ...error.message.split('\\n\\n')[1].split(/\\s*\\n\\s*/).slice(1));
const Account = contract('Account', ({ attr, invar, method }) => {
  attr('balance', 1);
  invar((self) => self.balance >= 0);
  method('note').takes(z.object({ by: z.email(), tags: z.array(z.string()) }), Number, (any) => any !== 0).impl(() => {});
  method('withdraw').pre((self, amount) => amount <= self.balance).impl(async (self, amount) => {
    await null;
    self.balance -= amount;
  });
});
const options = { args: { withdraw: [fc.nat(3)] }, seed: 1, runs: 30 };
console.log(fc.__version[0], ...Object.keys(await exercise(Account, options)));
await exercise(Account, { ...options, runs: 200, overlap: 2 }).catch(show);

if (fc.installGlobalPlugin && fc.timeout) fc.installGlobalPlugin(fc.timeout(200));
else fc.configureGlobal({ timeout: 200 });
const Stuck = contract('Stuck', ({ method }) => method('wait').impl(() => new Promise(() => {})));
await exercise(Stuck, { seed: 1 }).catch(show);
`;

test.each([
  [4, 'fast-check', 20, 'import'],
  [5, 'fast-check5', 22, 'import'],
  [5, 'fast-check5', 24, 'require'],
])('exercise passes, shrinks and times out with version %i (%s) on Node %i, by %s', (version, name, major, loader) => {
  // A copy of the package, since it must find this fast-check beside it.
  const folder = `with-${name}-on-${major}`;
  const modules = join(project, folder, 'node_modules');
  mkdirSync(modules, { recursive: true });
  cpSync(installed('class-contract'), join(modules, 'class-contract'), { recursive: true });
  symlinkSync(installed(name), join(modules, 'fast-check'));
  const start = "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);";
  save(`${folder}/main.mjs`, start + PROGRAM.replaceAll('LOAD', loader));

  expect(outputOf(nodeBinary(major), ['main.mjs'], { cwd: join(project, folder) }).split('\n')).toEqual([
    `${version} constructor note withdraw`,
    'EXERCISE_FAILED const call1 = subject.withdraw(1); const call2 = subject.withdraw(1); await Promise.all([call1, call2]);',
    'EXERCISE_FAILED await subject.wait();',
    '',
  ]);
});
