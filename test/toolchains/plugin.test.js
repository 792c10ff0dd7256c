import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { outputOf, root, run } from '../support/helpers.js';
import { installed, nodeBinary, project, save, tool } from './project.js';

const cwd = join(project, 'stripping');
const saveAll = (files) => {
  for (const [name, content] of Object.entries(files)) save(`stripping/${name}`, content);
};
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const node = (args, binary = process.execPath) => outputOf(binary, args, { cwd, env: { NODE_ENV: undefined } });

function build(bundler, entry, options = {}, binary = undefined) {
  node(['build.mjs', bundler, entry, JSON.stringify(options)], binary);
  return read('out/main.cjs');
}

// Every part of a contract says SECRET, and every condition is false.
const SHOP = `import { assert, contract, ensures, func, invariant, requires, retrofit } from 'class-contract';
import { z } from 'zod';
import { LIMIT } from './limits.js';

const Name = z.literal('SECRET schema');
const never = (): boolean => LIMIT === 'SECRET helper';

@invariant(() => never(), 'SECRET invariant')
export class Till {
  @requires((_: Till, n: number) => n < 0, 'SECRET requires')
  @ensures(never)
  ring(n: number): number {
    return n;
  }
}

export const Shelf = contract('Shelf', ({ invar, method }) => {
  invar(never).failmsg('SECRET invar');
  method('put')
    .takes(Name)
    .impl((_, name) => name);
  method('fall').pre(() => LIMIT === 'SECRET pre').impl(() => { throw new Error('fell'); });
});

export const half = func(
  (n: number) => n / 2,
  ({ post }) => post(never).failmsg('SECRET post'),
);

retrofit(Till, ({ method }) => method('ring').pre(never).failmsg('SECRET retrofit'));

export function sell(stock: Set<string>, name?: string): number {
  assert(name !== undefined, 'NARROWING');
  assert(stock.delete(name));
  return stock.size;
}
`;

beforeAll(() => {
  const compilerOptions = { target: 'es2022', module: 'preserve', strict: true, sourceMap: true, types: [] };
  saveAll({
    'tsconfig.json': {
      compilerOptions: { ...compilerOptions, noUnusedLocals: true, skipLibCheck: true },
      files: ['shop.ts'],
    },
    'odd-loader.cjs': `module.exports = (text) => text.replace('use', 'import');`,
    'node_modules/bank/package.json': { name: 'bank' },
    'node_modules/bank/index.js': `const { contract, method } = require('class-contract');
      exports.Bank = contract('Bank', () => method('open').pre(() => !'SECRET dependency').impl(() => 'open'));`,
    'limits.js': `console.log('limits ran'); export const LIMIT = globalThis.limit;`,
    'limits.d.ts': 'export const LIMIT: string;',
    'other.odd': `use { assert } from 'class-contract'; assert(false);`,
    'shop.ts': SHOP,
    'main.js': `import { Bank } from 'bank';
      import './other.odd';
      import { half, sell, Shelf, Till } from './shop.ts';
      console.log(new Till().ring(1), new Shelf().put('jam'), half(4), sell(new Set('ab'), 'a'), new Bank().open());
      try { new Shelf().fall(); } catch (error) { console.log(error.stack.split('\\n')[1]); }`,
    'protocols.js': `import { protocol } from 'class-contract';
      const Closing = protocol('SECRET Closing', ({ method }) => method('close').mayBeAbsent());
      export const Repository = protocol('Repository', ({ inherits, method }) => {
        inherits(Closing);
        method('save').pre(() => !'SECRET');
      });`,
    'stores.js': `import { constructed, retrofit } from 'class-contract';
      import { Repository } from './protocols.js';
      class Store {
        static { retrofit(this, Repository); }
        constructor() { constructed(this, Store); }
        save() { return 'saved'; }
      }
      const fake = { save: () => 'faked' };
      retrofit(fake, Repository);
      console.log(new Store().save(), fake.save());`,
    'parent.js': `import { contract, method } from 'class-contract';
      export const Parent = contract('Parent', () => method('put').pre((_, n) => n > 'SECRET'.length).impl((_, n) => n));`,
    'child.js': `import { contract, inherits, method } from 'class-contract';
      import { Parent } from './parent.js';
      const Child = contract('Child', () => {
        inherits(Parent);
        method('put').pre((_, n) => n === 0).post((_, n) => n < 100);
      });
      console.log(new Child().put(7));
      try { new Child().put(100); } catch (error) { console.log(error.name); }`,
  });
});

const PRINTED = 'limits ran\n1 jam 2 1 open\n';

describe.each(['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', 'rspack'])('a build by %s', (bundler) => {
  test('runs, holds no contract and no checking code, and maps its stack to the source', () => {
    expect(build(bundler, 'main.js')).not.toMatch(/SECRET|NARROWING|Zod|precondition failed/);
    const printed = node(['--enable-source-maps', 'out/main.cjs']);
    expect(printed).toContain(PRINTED);
    const [, line, column] = /shop\.ts:(\d+):(\d+)/.exec(printed);
    expect(SHOP.split('\n')[line - 1].slice(column - 1)).toMatch(/^(throw )?(new )?Error\('fell'\)/);
    expect(JSON.parse(read('out/main.cjs.map')).sourcesContent).toContain(SHOP);
  });

  test('holds no byte of a protocol that only retrofit uses, nor of the package', () => {
    const code = build(bundler, 'stores.js', { checkedChildren: true });
    expect(code).not.toMatch(/SECRET|Repository|mayBeAbsent|DefinitionError/);
    expect(node(['out/main.cjs'])).toBe('saved faked\n');
  });

  test("keeps the checks of an excluded file, and its stripped parent's precondition counts as true", () => {
    expect(build(bundler, 'child.js', { exclude: 'child.js' })).not.toContain('SECRET');
    expect(node(['out/main.cjs'])).toBe('7\nPostconditionError\n');
  });
});

test.each(['vite', 'webpack'])('%s strips on Node 24 too', (bundler) => {
  expect(build(bundler, 'parent.js', {}, nodeBinary(24))).not.toContain('SECRET');
});

test('where ts-loader checks types, the output passes, with its asserts', () => {
  expect(build('webpack', 'main.js', { checksTypes: true })).not.toContain('SECRET');
  expect(node(['out/main.cjs'])).toContain(PRINTED);
});

test('report lists what was left, and a syntax error is reported by the bundler', () => {
  const built = (entry) => run(process.execPath, ['build.mjs', 'esbuild', entry, '{"report":true}'], { cwd });
  expect(built('shop.ts').stderr).toBe(
    `class-contract: ${join(cwd, 'shop.ts')}:34:3: assert() is left: an argument is not evidently pure\n`,
  );
  saveAll({ 'broken.js': `import { assert } from 'class-contract';\nassert(() => { 1 + ; });` });
  expect(built('broken.js')).toMatchObject({ status: 1, stderr: expect.stringContaining('Unexpected ";"') });
});

test("in esbuild, a file that does not name the package is left to other plugins' loaders", () => {
  saveAll({
    'plain.js': 'console.log(1);',
    'after.mjs': `import strip from 'class-contract/plugin/esbuild';
      import { build } from 'esbuild';
      const other = { name: 'other', setup: (build) => build.onLoad({ filter: /plain/ }, () => ({ contents: 'loaded()' })) };
      await build({ entryPoints: ['plain.js'], plugins: [strip(), other] });`,
  });
  expect(node(['after.mjs'])).toContain('loaded()');
});

test("in esbuild, a stripped file keeps the build's loader", () => {
  saveAll({
    'view.js': `import { func } from 'class-contract';
      export const view = func(() => <p />, ({ pre }) => pre(() => 'SECRET'));`,
    'jsx.mjs': `import strip from 'class-contract/plugin/esbuild';
      import { build } from 'esbuild';
      await build({ entryPoints: ['view.js'], loader: { '.js': 'jsx' }, plugins: [strip()] });`,
  });
  const built = node(['jsx.mjs']);
  expect(built).toContain('createElement("p"');
  expect(built).not.toContain('SECRET');
});

test.each([['vite'], ['webpack'], ['rspack'], ['webpack', 'list'], ['rspack', 'list']])(
  "%s's development server keeps the checks, and report says so",
  (bundler, ...list) => {
    const { stdout, stderr } = run(process.execPath, ['serve.mjs', bundler, 'parent.js', ...list], { cwd });
    expect(stdout).toContain('SECRET');
    expect(stdout).not.toMatch(/production/);
    expect(stderr.match(/class-contract: nothing is stripped: .*serv/g)).toHaveLength(1);
  },
);

test.each(['webpack', 'rspack'])('%s strips though its development server was imported', (bundler) => {
  expect(build(bundler, 'parent.js', { importsServer: true })).not.toMatch(/SECRET|precondition failed/);
});

test.each(['rollup', 'webpack'])('under %s, report names the files that are not stripped', (bundler) => {
  const { stderr } = run(process.execPath, ['build.mjs', bundler, 'main.js', '{"report":true,"exclude":"**/bank/*"}'], {
    cwd,
  });
  expect(stderr.match(/(?<=class-contract: .*)[\w.]+: the file \w+ \w+ \w+/g).sort()).toEqual([
    'index.js: the file keeps its checks',
    'other.odd: the file gets the production',
  ]);
});

test.each([
  ['webpack', `require('webpack')`],
  ['Rspack', `require('@rspack/core').rspack`],
])('the loader strips under %s', (name, compile) => {
  saveAll({
    'loader.cjs': `const rules = [{ test: /parent\\.js$/, loader: 'class-contract/loader', options: { checkedChildren: true } }];
      const output = { path: __dirname + '/out', filename: '${name}.cjs' };
      ${compile}({ mode: 'none', entry: './child.js', target: 'node', output, module: { rules } }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
      });`,
  });
  node(['loader.cjs']);
  expect(read(`out/${name}.cjs`)).not.toContain('SECRET');
  expect(node([`out/${name}.cjs`])).toBe('7\nPostconditionError\n');
});

describe('beside a plugin for esbuild that compiles with SWC', () => {
  const jsc = {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  };
  const built = (plugins) => {
    saveAll({
      'service.ts': `import { requires } from 'class-contract';
        declare const inject: any;
        export class Service { constructor(@inject date: Date) {} @requires(() => !'SECRET') run() {} }`,
      'swc.mjs': `import { readFileSync } from 'node:fs';
        import { transformSync } from '@swc/core';
        import { strip } from 'class-contract/plugin';
        import stripContracts from 'class-contract/plugin/esbuild';
        import { build } from 'esbuild';
        const swc = (read) => ({
          name: 'swc',
          setup: (build) => build.onLoad({ filter: /\\.ts$/ }, ({ path }) => ({ contents: transformSync(read(path), ${JSON.stringify({ jsc })}).code })),
        });
        const read = (path) => readFileSync(path, 'utf8');
        await build({ entryPoints: ['service.ts'], bundle: true, plugins: ${plugins} });`,
    });
    const code = node(['swc.mjs']);
    expect(code).toContain('"design:paramtypes"');
    return code;
  };

  test('after strips what it made', () => {
    expect(built('[stripContracts({ after: [swc(read)] })]')).not.toMatch(/SECRET|precondition failed/);
  });

  test('strip before it leaves no decorator', () => {
    expect(built('[swc((path) => strip(read(path), path).code), stripContracts()]')).not.toMatch(/SECRET|requires/);
  });
});

test("the manual's configuration strips a build, and leaves Vitest its checks", () => {
  saveAll({
    'manual/vite.config.mjs': blocksOf('docs/production.md').find(({ words }) => words.includes('plugin')).content,
    'manual/checks.test.js': `import { expect, test } from 'vitest';
      import { Parent } from '../parent.js';
      test('checked', () => expect(() => new Parent().put(1)).toThrow('SECRET'));`,
  });
  expect(tool('vitest/vitest.mjs', ['run', '--root', 'stripping/manual'])).toContain('1 passed');
  tool('vite/bin/vite.js', ['build', 'stripping/manual', '--ssr', '../parent.js']);
  expect(read('manual/dist/parent.mjs')).toMatch(/class-contract\/production.*method\("put"\)\.impl/s);
});

test('the scripts of Vue and Svelte components are stripped, and their templates still work', () => {
  const script = `import { assert, func } from 'class-contract';
    import Badge from './Badge.EXT';
    const limit: number = 3;
    const secret = 'SECRET';
    const twice = func((n: number) => n * 2, ({ pre }) => pre((n) => n > limit && secret));
    assert(!Badge);`;
  saveAll({
    'ui/Badge.vue': '<template><b>vue</b></template>',
    'ui/Badge.svelte': '<b>svelte</b>',
    'ui/App.vue': `<script setup lang="ts">${script.replace('EXT', 'vue')}</script>
      <template><p><badge />{{ twice(limit) }}</p></template>`,
    'ui/App.svelte': `<script lang="ts">${script.replace('EXT', 'svelte')}</script><p><Badge />{twice(limit)}</p>`,
    'ui/main.js': `import { render } from 'svelte/server';
      import { createSSRApp } from 'vue';
      import { renderToString } from 'vue/server-renderer';
      import Svelte from './App.svelte';
      import Vue from './App.vue';
      console.log((await renderToString(createSSRApp(Vue)) + render(Svelte).body).replace(/<!--.*?-->/g, ''));`,
    'ui/vite.config.mjs': `import { svelte } from '@sveltejs/vite-plugin-svelte';
      import vue from '@vitejs/plugin-vue';
      import strip from 'class-contract/plugin/vite';
      export default { plugins: [vue(), svelte(), strip()] };`,
  });
  tool('vite/bin/vite.js', ['build', 'stripping/ui', '--ssr', 'main.js']);
  expect(read('ui/dist/main.mjs')).not.toMatch(/SECRET|class-contract/);
  expect(node(['ui/dist/main.mjs'])).toBe('<p><b>vue</b>6</p><p><b>svelte</b>6</p>\n');
});

describe('a library that the command strips and tsc builds', () => {
  const library = join(cwd, 'library');
  const commands = blocksOf('docs/production.md').find(({ words }) => words.includes('tsc')).content;
  const [stripArguments, tscArguments] = commands.split('\n').map((line) => line.split(' ').slice(2));

  beforeAll(() => {
    cpSync(join(root, 'demo/order-book'), join(library, 'src/order-book'), { recursive: true });
    cpSync(join(root, 'demo/attempt.ts'), join(library, 'src/attempt.ts'));
    saveAll({
      'library/package.json': { type: 'module' },
      'library/src/tank.ts': `import { type ClauseOptions, constructed, ensures, invariant, old, requires, retrofit } from 'class-contract';
        export type Options = ClauseOptions;
        const isAmount = (_: Tank, litres: number): boolean => litres > 'SECRET'.length;
        @invariant((self: Tank) => self.litres < 0, 'SECRET')
        export class Tank {
          litres = 0;
          constructor() { constructed(this, Tank); }
          @requires(isAmount)
          @ensures((self: Tank) => self.litres < old(self).litres)
          fill(litres: number): number { return (this.litres += litres); }
        }
        export class Valve {
          #turns = 0;
          static { retrofit(this, ({ invar }) => invar((self) => self.#turns < 0).failmsg('SECRET')); }
          turn(): number { return ++this.#turns; }
        }
        console.log(new Tank().fill(2), new Valve().turn());`,
    });
    const printed = outputOf(process.execPath, [installed('class-contract/dist/bin.js'), ...stripArguments], {
      cwd: library,
    });
    expect(printed).toMatch(/^Wrote \d+ files to stripped: \d+ stripped, nothing left/);
  });

  test.each([
    ['ts5', { experimentalDecorators: true, emitDecoratorMetadata: true }],
    ['ts7', { verbatimModuleSyntax: true }],
  ])('passes %s with %j, and a decorated class does not import the package', (version, options) => {
    const compilerOptions = {
      ...{ target: 'es2022', lib: ['es2023', 'esnext.disposable', 'dom'], module: 'nodenext', types: [] },
      ...{ strict: true, noUnusedLocals: true, skipLibCheck: true, rewriteRelativeImportExtensions: true },
      ...{ rootDir: 'stripped', outDir: version, declaration: true, ...options },
    };
    saveAll({ 'library/tsconfig.release.json': { compilerOptions, include: ['stripped'] } });
    expect(outputOf(process.execPath, [installed(`${version}/bin/tsc`), ...tscArguments], { cwd: library })).toBe('');
    expect(read(`library/${version}/tank.js`)).not.toMatch(/SECRET|class-contract|decorat|static/i);
    expect(node([`library/${version}/tank.js`])).toBe('2 1\n');
    const inProduction = ['--conditions=class-contract-production', 'library/src/order-book/main.ts'];
    expect(node([`library/${version}/order-book/main.js`])).toBe(node(inProduction, nodeBinary(24)));
  });
});

// The demo of sampling has nothing to show without checks.
test.each(['ledger', 'resources', 'existing-code', 'aspects', 'queues', 'order-book/main'])(
  'the demo %s prints, stripped, what it prints in production',
  (name) => {
    cpSync(join(root, 'demo'), join(cwd, 'demo'), { recursive: true, filter: (path) => !path.endsWith('.json') });
    saveAll({
      'demo.mjs': `import strip from 'class-contract/plugin/esbuild';
        import { build } from 'esbuild';
        const settings = { entryPoints: ['demo/${name}.ts'], bundle: true, platform: 'node', format: 'esm', target: 'es2022' };
        await build({ ...settings, outfile: 'out/stripped.mjs', plugins: [strip()] });
        await build({ ...settings, outfile: 'out/production.mjs', conditions: ['class-contract-production'] });`,
    });
    node(['demo.mjs']);
    const printedBy = (build) =>
      node([`out/${build}.mjs`])
        .replace(/ +\d+\.\d{3}/g, ' T')
        .replace(/ +/g, ' ');
    expect(printedBy('stripped')).toBe(printedBy('production'));
    const demoCode = read('out/stripped.mjs')
      .split(/^(?=\/\/ )/m)
      .filter((part) => part.startsWith('// demo/'));
    expect(demoCode.join('')).toContain('console.log');
    expect(demoCode.join('')).not.toMatch(/\b(pre|post|invar|takes|raises|requires|ensures|old)\d*\(/);
  },
);
