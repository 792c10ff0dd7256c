// What is left of a contract after the build plugin, and what the plugin adds to a build.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import forEsbuild from '../../dist/plugin/esbuild.js';
import forVite from '../../dist/plugin/vite.js';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'class-contract-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'node_modules'));
symlinkSync(checkout, join(folder, 'node_modules/class-contract'), 'junction');
symlinkSync(join(checkout, 'node_modules/zod'), join(folder, 'node_modules/zod'), 'junction');

function saved(name, source) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

function row(label, figure, parts, ceiling, isMissed) {
  const verdict = `at most ${ceiling}${isMissed ? '  MISSED' : ''}`;
  console.log(`  ${label.padEnd(62)}${figure.padStart(9)}${parts.padStart(32)}  ${verdict}`);
}

const DECORATED = [
  `import { ensures, invariant, old, requires } from 'class-contract';
  @invariant((self: Account) => self.balance >= 0)
  export class Account {
    balance = 0;
    @requires((_: Account, amount: number) => amount > 0)
    @ensures((self: Account, amount: number) => self.balance === old(self).balance + amount)
    deposit(amount: number) { this.balance += amount; }
  }`,
  `export class Account {
    balance = 0;
    deposit(amount: number) { this.balance += amount; }
  }`,
];

const FUNCTION = [
  `import { func } from 'class-contract';
  import { z } from 'zod';
  export const area = func((box: { width: number; height: number }) => box.width * box.height, ({ takes, post, value }) => {
    takes(z.object({ width: z.number(), height: z.number() }));
    post(() => value() >= 0);
  });`,
  'export const area = (box: { width: number; height: number }) => box.width * box.height;',
];

const CLASS = [
  `import { contract, old } from 'class-contract';
  import { z } from 'zod';
  const Item = z.object({ name: z.string(), cents: z.number().int() });
  export const Cart = contract('Cart', ({ attr, invar, method }) => {
    attr('items', []).readable();
    invar((self) => self.items.length <= 100);
    method('add')
      .takes(Item)
      .returns(z.number())
      .post((self) => self.items.length === old(self).items.length + 1)
      .impl((self, item: z.infer<typeof Item>) => self.items.push(item));
  });`,
  `import { contract } from 'class-contract/production';
  export const Cart = contract('Cart', ({ attr, method }) => {
    attr('items', []).readable();
    method('add').impl((self, item) => self.items.push(item));
  });`,
];

async function bytesOf(source, plugins) {
  const settings = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  const { outputFiles } = await esbuild.build({ entryPoints: [saved('subject.ts', source)], plugins, ...settings });
  return outputFiles[0].contents.length;
}

for (const [label, [contracted, byHand]] of [
  ['a decorated class', DECORATED],
  ['a function with a Zod type', FUNCTION],
  ['a contract class with Zod types', CLASS],
]) {
  const [ours, theirs] = [await bytesOf(contracted, [forEsbuild()]), await bytesOf(byHand, [])];
  row(`${label}, stripped - deleted by hand`, `${ours - theirs} B`, `${ours} - ${theirs} B`, 0, ours > theirs);
}

async function secondsOf(entry, plugins) {
  const start = performance.now();
  const build = { write: false, lib: { entry, formats: ['es'] }, rolldownOptions: { external: ['zod'] } };
  const resolve = { conditions: ['class-contract-production', ...vite.defaultClientConditions] };
  await vite.build({ root: folder, configFile: false, logLevel: 'error', plugins, resolve, build });
  return (performance.now() - start) / 1000;
}

if (!process.env.SIZES_ONLY) {
  const modules = Array.from({ length: 1000 }, (_, index) => {
    saved(`module${index}.ts`, [DECORATED, FUNCTION, CLASS][index % 3][0]);
    return `export * as module${index} from './module${index}.ts';`;
  });
  const entry = saved('main.ts', modules.join('\n'));
  // The first build warms Vite. The plugin gets one build only, as it does in real use.
  await secondsOf(entry, []);
  const [without, stripping] = [await secondsOf(entry, []), await secondsOf(entry, [forVite()])];
  const added = stripping - without;
  const parts = `${stripping.toFixed(2)} - ${without.toFixed(2)} s`;
  row('a Vite build of 1,000 modules, with the plugin - without', `${added.toFixed(2)} s`, parts, 1.5, added > 1.5);
}
