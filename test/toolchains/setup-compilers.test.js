// The rows of docs/setup.md for compilers and runtimes.
import { describe, expect, test } from 'vitest';
import {
  App,
  CHECKED,
  CLAUSE_TEXT,
  fromManual,
  newest,
  PRODUCTION_FLAG,
  SETTING,
  tsconfig,
  UNCHECKED,
} from './newest.js';
import { installed, nodeBinary } from './project.js';

const NOT_COMPILED = 'SyntaxError: Invalid or unexpected token';

/** What the two programs print, given a way to run one by its name. */
const printed = (run) => ({ plain: run('print-plain'), decorated: run('print-decorated') });

describe('tsc', () => {
  function compiled(options) {
    const app = new App('tsc', { 'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out', ...options }) });
    expect(app.node(installed('ts7/bin/tsc'))).toBe('');
    return app;
  }

  test.each([
    ['the setting', SETTING],
    ['a target below esnext', { target: 'es2025' }],
  ])('runs every form with %s, and ships by the export condition', (_, options) => {
    const app = compiled(options);
    expect(printed((name) => app.node(`out/${name}.js`))).toEqual(CHECKED);
    expect(printed((name) => app.node(PRODUCTION_FLAG, `out/${name}.js`))).toEqual(UNCHECKED);
  });

  test('leaves decorators uncompiled with neither', () => {
    const app = compiled({});
    expect(app.node('out/print-plain.js')).toBe(CHECKED.plain);
    expect(app.run('node', ['out/print-decorated.js']).stderr).toContain(NOT_COMPILED);
  });
});

describe.each([
  ['tsx', 'node', [newest('tsx/dist/cli.mjs')]],
  ['Bun', installed('@oven/bun-linux-x64-baseline/bin/bun'), ['--no-install']],
  ['Deno', installed('@deno/linux-x64-glibc/deno'), ['run', '--cached-only', '--allow-env=NODE_ENV']],
])('%s', (_, command, flags) => {
  test.each([
    ['as it is', {}],
    ['with the setting', SETTING],
  ])('runs every form %s, and ships by the export condition', (_, options) => {
    const app = new App('runtime', { 'tsconfig.json': tsconfig(options) });
    expect(printed((name) => app.output(command, [...flags, `src/${name}.ts`]))).toEqual(CHECKED);
    expect(printed((name) => app.output(command, [...flags, PRODUCTION_FLAG, `src/${name}.ts`]))).toEqual(UNCHECKED);
  });
});

test.each([20, 24])(
  'on Node %i, import and require share a copy, and under tsx a warning says that they do not',
  (major) => {
    const app = new App('copies', {
      'both.mjs': `import { createRequire } from 'node:module';
      import { contract } from 'class-contract';
      console.log(contract === createRequire(import.meta.url)('class-contract').contract);`,
    });
    expect(app.output(nodeBinary(major), ['both.mjs'])).toBe('true');
    expect(app.output(nodeBinary(major), [newest('tsx/dist/cli.mjs'), 'both.mjs'])).toMatch(
      /^false\nclass-contract: the package has been loaded twice, .* tsx .*$/,
    );
  },
);

test.each([22, 24, 26])('Node %i strips the types of every form but decorators, whatever the setting', (major) => {
  const app = new App('node', { 'tsconfig.json': tsconfig(SETTING) });
  expect(app.output(nodeBinary(major), ['src/print-plain.ts'])).toBe(CHECKED.plain);
  expect(app.output(nodeBinary(major), [PRODUCTION_FLAG, 'src/print-plain.ts'])).toBe(UNCHECKED.plain);
  expect(app.run(nodeBinary(major), ['src/print-decorated.ts']).stderr).toContain(NOT_COMPILED);
});

describe('Vite', () => {
  /** Vite's templates keep the options for `src` in a file that tsconfig.json only refers to. */
  function built(entry, { rootOptions = {}, appOptions = {}, config = 'export default {}' }) {
    const app = new App('vite', {
      'tsconfig.json': { compilerOptions: rootOptions, files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': tsconfig(appOptions),
      'vite.config.js': config,
      'index.html': `<script type="module" src="/src/${entry}.ts"></script>`,
    });
    app.node(newest('vite/bin/vite.js'), 'build');
    // The bundle first asks the page whether it can preload modules.
    const page = 'globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };';
    app.save({ 'bundle.js': page + app.scriptsIn('dist') });
    return app;
  }

  test('runs the plain forms as they are', () => {
    expect(built('print-plain', {}).node('bundle.js')).toBe(CHECKED.plain);
  });

  test('runs decorators only with the setting, in the file that includes them', () => {
    expect(built('print-decorated', { appOptions: SETTING }).node('bundle.js')).toBe(CHECKED.decorated);
    expect(built('print-decorated', { rootOptions: SETTING }).run('node', ['bundle.js']).stderr).toContain(
      NOT_COMPILED,
    );
  });

  test.each(['plain', 'decorated'])('ships the %s forms through the plugin', (forms) => {
    const app = built(`print-${forms}`, { appOptions: SETTING, config: fromManual('production', 'plugin') });
    expect(app.node('bundle.js')).toBe(UNCHECKED[forms]);
    expect(app.read('bundle.js')).not.toContain(CLAUSE_TEXT);
  });
});

test('NestJS builds every form with the options of its template, and ships by the export condition', () => {
  const options = { target: 'es2023', isolatedModules: true, emitDecoratorMetadata: true, ...SETTING };
  const app = new App('nest', {
    'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'dist', ...options }),
    'nest-cli.json': { sourceRoot: 'src' },
    'src/main.ts': `import { Injectable, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      import { invariant, requires } from 'class-contract';
      import { decorated } from './decorated.ts';
      import { plain } from './plain.ts';

      @Injectable()
      class Forms { readonly all = { plain, decorated }; }

      @Injectable()
      @invariant((self: Report) => self.forms instanceof Forms)
      class Report {
        constructor(readonly forms: Forms) {}
        @requires((self: Report, name: string) => name in self.forms.all)
        on(name: 'plain' | 'decorated'): string { return this.forms.all[name](); }
      }

      @Module({ providers: [Forms, Report] })
      class Root {}

      const report = (await NestFactory.createApplicationContext(Root, { logger: false })).get(Report);
      console.log(JSON.stringify({ plain: report.on('plain'), decorated: report.on('decorated') }));`,
  });
  app.node(newest('@nestjs/cli/bin/nest.js'), 'build');
  expect(JSON.parse(app.node('dist/main.js'))).toEqual(CHECKED);
  expect(JSON.parse(app.node(PRODUCTION_FLAG, 'dist/main.js'))).toEqual(UNCHECKED);
});
