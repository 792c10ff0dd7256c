// Clause coverage of TypeScript in real test runners: each clause once, at its line of the source, summed over files.
import { expect, test } from 'vitest';
import { App, fromManual, jestApp, jestCommand, newest, SETTING, tsconfig } from './newest.js';

const IDLE = `import { func } from 'class-contract';
  type Halve = (
    n: number,
  ) => number;
  export const halve: Halve = func((n: number) => n / 2, ({ pre }) => pre((n) => n % 2 === 0));`;

const testFile = (head, forms) => `${head}
  import './idle.ts';
  ${forms.map((form) => `import { ${form} } from './${form}.ts';\ntest('${form}', () => void ${form}());`).join('\n')}`;

const testFiles = (head, forms = ['decorated', 'plain']) => ({
  'src/idle.ts': IDLE,
  'src/one.test.ts': testFile(head, forms),
  'src/two.test.ts': testFile(head, forms),
});

const CLAUSE = /\b(pre|post|invar|requires|ensures|invariant)\(/;

/** Each test file breaks every clause of the forms once. */
function expectCovered(app, args, sources = ['decorated', 'idle', 'plain']) {
  app.output('node', args, { CLASS_CONTRACT_COVERAGE: 'records' });
  const { total, ran, clauses } = JSON.parse(
    app.node(newest('class-contract/dist/bin.js'), 'coverage', 'records', '--json'),
  );
  const expected = sources.flatMap((name) => {
    const file = `src/${name}.ts`;
    const lines = app.read(file).split('\n');
    const failed = name === 'idle' ? 0 : 2;
    return lines.flatMap((text, index) => (CLAUSE.test(text) ? `${file}:${index + 1} failed ${failed}` : []));
  });
  expect(clauses.map(({ file, line, failed }) => `${file}:${line} failed ${failed}`)).toEqual(expected);
  expect([total, ran]).toEqual([expected.length, expected.length - 1]);
  const preconditions = clauses.filter(({ source }) => source.includes('amount > 0'));
  expect(new Set(preconditions.map(({ held }) => held))).toEqual(new Set([6]));
}

test.each(['--pool=forks', '--pool=threads', '--pool=vmThreads', '--no-isolate'])('Vitest with %s', (flag) => {
  const app = new App('vitest-coverage', {
    ...testFiles("import { test } from 'vitest';"),
    'tsconfig.json': tsconfig(SETTING),
    'vitest.config.js': fromManual('setup', 'vitest-config'),
  });
  expectCovered(app, [newest('vitest/vitest.mjs'), 'run', '--maxWorkers=1', flag]);
});

test.each([
  ['commonjs', SETTING, []],
  ['commonjs', { target: 'es2022' }, ['--coverage']],
  ['module', SETTING, []],
])('Jest in a package of type %s, with %j and %j', (type, options, flags) => {
  const app = jestApp({ type, options, config: fromManual('setup', 'jest-config'), files: testFiles('') });
  expectCovered(app, [...jestCommand(type), ...flags]);
});

const NODE_TEST = "import { test } from 'node:test';";
const REGISTERED = ['--import', 'class-contract/register', '--test', 'src/*.test.ts'];

test('node --test, with types stripped by Node', () => {
  expectCovered(new App('node-coverage', testFiles(NODE_TEST, ['plain'])), REGISTERED, ['idle', 'plain']);
});

test.each([{}, SETTING])('node --test under tsx, with %j', (options) => {
  const app = new App('tsx-coverage', { ...testFiles(NODE_TEST), 'tsconfig.json': tsconfig(options) });
  expectCovered(app, ['--import', 'tsx', ...REGISTERED]);
});
