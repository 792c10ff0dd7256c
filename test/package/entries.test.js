import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { outputOf, root } from '../support/helpers.js';

const MAIN = `AssertionFailure ContractError ContractViolation DefinitionError InvariantError PostconditionError PreconditionError
  UsageError assert attr attrs callstate check clon clone contract ctor destroy dtor edit ensures equal failmsg func getter
  impl implies inherited inherits invar invariant maybe method methods old outer post pre requires rest retrofit returns
  setter snapshot takes value atomically capture only raises throws friend generic constructed protocol`;
const MAIN_TYPES = `CheckOptions CheckTarget ClauseOptions ContractClass Extend FuncKit Kit LooseClass LooseKit RetrofitKit Self
  Shape Type Undo Protocol ProtocolKit`;

/** Whatever is listed here has been released, and must stay. */
const ENTRIES = {
  index: [MAIN, MAIN_TYPES],
  production: [MAIN, MAIN_TYPES],
  register: ['', ''],
  aspect: [
    'allOf anyOf caller guard log memoize mock not record retry timer weave within wrap',
    `Advice AroundCall Call Frame GuardOptions LogOptions Memoize MemoizeOptions MockOptions Pointcut RecordOptions
    RecordedCall Recorder RetryOptions Timer Timing Undo WeaveOptions WrapOptions`,
  ],
  inspect: [
    'comesFrom contracts describe diagram flat short',
    'ClauseDescription Description FormOptions MemberDescription RaisesDescription',
  ],
  testing: ['equalityTester exercise', 'ClassExercise FunctionExercise ProtocolExercise Tally'],
  plugin: ['strip', 'EsbuildOptions Leftover LoaderOptions PluginOptions StripOptions Stripped'],
};

const words = (text) => (text.match(/\w+/g) ?? []).sort();
const declarationsOf = (entry) => join(root, `dist/${entry}.d.ts`);
const program = ts.createProgram(Object.keys(ENTRIES).map(declarationsOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();

describe.each(Object.entries(ENTRIES))('the entry %s', (entry, [values, types]) => {
  const specifier = entry === 'index' ? 'class-contract' : `class-contract/${entry}`;
  const declared = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(entry))),
  );

  test('has exactly its exports, as an ES module and as CommonJS', () => {
    const script = `import('${specifier}').then((module) =>
      console.log(JSON.stringify([module, require('./dist/${entry}.cjs')].map((each) => Object.keys(each).sort()))))`;
    expect(JSON.parse(outputOf(process.execPath, ['-e', script]))).toEqual([words(values), words(values)]);
    expect(declared.map(({ name }) => name).sort()).toEqual(words(`${values} ${types}`));
  });

  test('gives each a doc comment and a place in the reference', () => {
    const reference = readFileSync(join(root, 'docs/reference.md'), 'utf8');
    const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    expect(
      declared.filter((symbol) => target(symbol).getDocumentationComment(checker).length === 0).map(({ name }) => name),
    ).toEqual([]);
    expect(declared.map(({ name }) => name).filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual(
      [],
    );
  });
});

test('each bundler has the plugin as a default export, which refuses a misspelt option', () => {
  const script = `for (const bundler of ['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', 'rspack']) {
    const name = 'class-contract/plugin/' + bundler;
    console.log((await import(name)).default.name, createRequire(import.meta.url)(name).name);
  }
  try { (await import('class-contract/plugin/vite')).default({ exlude: [] }); } catch ({ code }) { console.log(code); }`;
  const input = `import { createRequire } from 'node:module'; ${script}`;
  expect(outputOf(process.execPath, ['--input-type=module'], { input })).toBe(
    `${'stripContracts stripContracts\n'.repeat(6)}BAD_SETTING\n`,
  );
});

test('import and require share one copy of the state', () => {
  const script = `import('class-contract').then(({ contract }) => console.log(contract === require('class-contract').contract))`;
  expect(outputOf(process.execPath, ['-e', script])).toBe('true\n');
});

test('only its own export condition switches the checks off', () => {
  const script = `console.log(require('class-contract').contract === require('class-contract/production').contract)`;
  const isProduction = (condition) =>
    outputOf(process.execPath, ['-C', condition, '-e', script], { env: { NODE_ENV: 'production' } });
  expect([isProduction('class-contract-production'), isProduction('production')]).toEqual(['true\n', 'false\n']);
});

describe('a bundle', () => {
  function bundled(contents, conditions = [], platform = 'browser') {
    const options = { bundle: true, format: 'esm', write: false, metafile: true, conditions, platform };
    const { metafile, outputFiles } = buildSync({ stdin: { contents, resolveDir: root }, ...options });
    const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
    return {
      files: inputs
        .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
        .map(([file]) => file)
        .join('\n'),
      text: outputFiles[0].text,
    };
  }
  const everything = `export * from 'class-contract';`;

  test('of the whole production build holds no checking code', () => {
    const checking = /dist\/(checks|reports|reading|old)\/|acorn|ordinary\/(?!declare|unchecked)/;
    expect(bundled(everything).files).toMatch(checking);
    const { files, text } = bundled(everything, ['class-contract-production']);
    expect(files).not.toMatch(checking);
    expect(text).not.toMatch(/precondition failed|captureStackTrace|\bPast\b/);
  });

  test('holds the generator for Node, and none for a browser', () => {
    for (const conditions of [[], ['class-contract-production']]) {
      expect(bundled(everything, conditions, 'node').text).toContain('new Function');
      expect(bundled(`${everything} export * from 'class-contract/aspect';`, conditions).text).not.toContain(
        'new Function',
      );
    }
  });

  test('holds immer only if it calls edit', () => {
    expect(bundled(`export { contract, clone, check } from 'class-contract';`).files).not.toContain('immer');
    expect(bundled(`export { edit } from 'class-contract';`).files).toContain('immer');
  });

  test('of the main entry holds none of the other entries, and no eval', () => {
    const { files, text } = bundled(everything);
    expect(files).not.toMatch(/aspects|inspection|exercise|settings|plugin|babel|errors\/tools/);
    expect(text).not.toMatch(/\beval\(|new Function\b/);
  });
});

test("source maps have debuggers step over the library's files", () => {
  const maps = readdirSync(join(root, 'dist'), { recursive: true }).filter((file) => /\.c?js\.map$/.test(file));
  expect(maps).toContain(join('aspects', 'wrap.js.map'));
  for (const file of maps) {
    const { sources, ignoreList } = JSON.parse(readFileSync(join(root, 'dist', file), 'utf8'));
    expect(ignoreList, file).toEqual(sources.map((_, index) => index));
  }
});
