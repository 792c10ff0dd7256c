import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { outputOf, root, run, scratch } from '../support/helpers.js';

const ACCOUNT = `import { contract, implies, old } from 'class-contract';

type AccountShape = { public: { readonly balance: number; deposit(amount: number): void; close(): void } };

export const Account = contract<AccountShape>('Account', ({ attr, invar, method }) => {
  attr('balance', 0).readable();
  invar((self) => implies(self.balance > 1000, () => self.balance % 100 === 0));
  method('deposit')
    .pre((_, amount) => amount > 0)
    .post((self, amount) => self.balance === old(self).balance + amount)
    .raises()
    .impl((self, amount) => {
      self.balance += amount;
    });
  method('close')
    .pre((self) => self.balance === 0)
    .impl(() => {});
});
`;

const USE = `import { Account } from './account.mjs';
const account = new Account();
account.deposit(1);
account.deposit(2);
try { account.deposit(-1); } catch {}
`;

/** A project whose class is compiled, with a source map, so that its clauses stand on other lines than in the source. */
function project(files = {}) {
  const cwd = scratch();
  const { code } = transformSync(ACCOUNT, {
    loader: 'ts',
    sourcemap: 'inline',
    sourcefile: 'account.ts',
    minifyWhitespace: true,
  });
  for (const [name, text] of Object.entries({ 'account.ts': ACCOUNT, 'account.mjs': code, 'use.mjs': USE, ...files })) {
    mkdirSync(join(cwd, name, '..'), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const env = { CLASS_CONTRACT_COVERAGE: 'records' };
  return {
    cwd,
    record: (...args) => outputOf(process.execPath, ['--import', 'class-contract/register', ...args], { cwd, env }),
    command: (...args) => run(process.execPath, [join(root, 'dist/bin.js'), 'coverage', ...args], { cwd }),
  };
}

const countsOf = ({ stdout }) =>
  JSON.parse(stdout).clauses.map(({ file, line, held, failed, unjudged }) => [
    `${file}:${line}`,
    held,
    failed,
    unjudged,
  ]);

test('the records of two processes are merged, and each clause stands at its line of the source', () => {
  const { record, command } = project({ 'use.test.mjs': "import './use.mjs';" });
  record('use.mjs');
  record('--test', 'use.test.mjs');
  expect(countsOf(command('records', '--json'))).toEqual([
    ['account.ts:7', 12, 0, 0],
    ['account.ts:9', 4, 2, 0],
    ['account.ts:10', 4, 0, 0],
    ['account.ts:11', 4, 0, 0],
    ['account.ts:16', 0, 0, 0],
  ]);

  const { status, stdout, stderr } = command('records');
  expect([status, stderr]).toEqual([0, '']);
  const [shown] = blocksOf('docs/coverage.md')
    .find(({ words }) => words[0] === 'text')
    .content.split('Costliest');
  expect(stdout).toContain(`${shown.replaceAll('src/', '')}Costliest:`);
  expect(stdout).toMatch(/account\.ts:10:6 {2}[\d.]+ ms in 4 runs {2}\.post/);

  expect(command('records', '--min', '80').status).toBe(0);
  expect(command('records', '--min=80.5%')).toMatchObject({
    status: 1,
    stderr: 'Clause coverage is 80%, below the minimum of 80.5%.\n',
  });
});

test('every form of contract is counted, but not what a switch skips, nor the clauses of installed packages', () => {
  const { record, command } = project({
    'node_modules/other/index.mjs':
      "import { func } from 'class-contract'; func(() => {}, ({ pre }) => pre(() => true));",
    'forms.mjs': `import 'other/index.mjs';
      import { check, func, implies, old, protocol, retrofit } from 'class-contract';
      const half = func((n) => n / 2, ({ pre }) => pre((n) => implies(n > 0, n % 2 === 0)));
      const off = func((n) => n, ({ pre }) => pre((n) => n > 0));
      const Counter = protocol('Counter', ({ method }) => method('add').post((self) => self.n > old(self).n));
      class Tally { n = 0; async add() { this.n++; } static { retrofit(this, Counter); } }
      const fake = { n: 0, add() { this.n++; } };
      retrofit(fake, Counter);
      check(off, { all: false });
      process.chdir('node_modules');
      half(0); half(4); off(1); fake.add(); await new Tally().add();`,
  });
  record('forms.mjs');
  expect(countsOf(command('records', '--json'))).toEqual([
    ['forms.mjs:3', 2, 0, 0],
    ['forms.mjs:4', 0, 0, 0],
    ['forms.mjs:5', 2, 0, 0],
  ]);
  expect(command('records').stdout).not.toContain('premise');
});

test('a call that could not be judged does not count as a run', () => {
  const { record, command } = project({
    'unjudged.mjs': `import { contract, old } from 'class-contract';
      const before = (self) => old(self).n;
      const Counter = contract(({ attr, invar }) => {
        attr('n', 0);
        // No call has ended yet, so the new object has no earlier state.
        invar((self) => before(self) <= self.n);
      });
      new Counter();`,
  });
  record('unjudged.mjs');
  expect(countsOf(command('records', '--json'))).toEqual([['unjudged.mjs:6', 0, 0, 1]]);
  expect(command('records').stdout).toContain('0 of 1 clause ran (0%).\n\nCould never be judged:\n  unjudged.mjs:6');
});

test('two compilers that give a clause different columns count it once', () => {
  const { cwd, record, command } = project();
  record('use.mjs');
  const [name] = readdirSync(join(cwd, 'records'));
  const shifted = readFileSync(join(cwd, 'records', name), 'utf8').replaceAll('"column":', '"column":1');
  writeFileSync(join(cwd, 'records/clauses-other.json'), shifted);
  expect(countsOf(command('records', '--json')).map(([, held]) => held)).toEqual([12, 4, 4, 4, 0]);
});

test('under Vitest, a module counts even if all the tests that loaded it are skipped', () => {
  const { cwd, command } = project({
    'vitest.config.mjs': "export default { test: { globals: true, setupFiles: ['class-contract/testing/setup'] } };",
    'skipped.test.mjs': "import './account.mjs'; test.skip('later', () => {});",
  });
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  outputOf(process.execPath, [vitest, 'run'], { cwd, env: { CLASS_CONTRACT_COVERAGE: 'records' } });
  expect(command('records').stdout).toContain('0 of 5 clauses ran');
});

test('a source that has changed since it was recorded is named', () => {
  const { cwd, record, command } = project();
  record('use.mjs');
  utimesSync(join(cwd, 'account.ts'), new Date(), new Date(Date.now() + 10_000));
  expect(command('records').stderr).toContain('account.ts has changed since it was recorded');
});

test('a run of the production build meets no minimum', () => {
  const { record, command } = project();
  record('-C', 'class-contract-production', 'use.mjs');
  expect(command('records', '--min', '1')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('No clause was loaded'),
  });
});

test('without the variable nothing is written, and a folder that cannot be made stops the program', () => {
  const { cwd } = project();
  const args = ['--import', 'class-contract/register', 'use.mjs'];
  const before = readdirSync(cwd);
  outputOf(process.execPath, args, { cwd });
  expect(readdirSync(cwd)).toEqual(before);
  const { status, stderr } = run(process.execPath, args, { cwd, env: { CLASS_CONTRACT_COVERAGE: 'use.mjs/records' } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('CLASS_CONTRACT_COVERAGE: cannot make the folder')]);
});

test('bad input gets an error that names the cause', () => {
  const { cwd, record, command } = project();
  const expectRefusal = (args, text) =>
    expect(command(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(text) });
  expectRefusal([], 'name one folder');
  expectRefusal(['records'], 'there is no folder records. Run the tests with CLASS_CONTRACT_COVERAGE=records');
  expectRefusal(['use.mjs'], 'use.mjs is a file');
  expectRefusal(['.'], 'holds no records');
  record('use.mjs');
  expectRefusal(['records', '--min', '101'], '--min must be a percentage from 0 to 100, not "101"');
  expectRefusal(['records', '--min', '0.9'], '--min is a percentage: write 90, or 0.9% if you mean that');

  const [name] = readdirSync(join(cwd, 'records'));
  const whole = readFileSync(join(cwd, 'records', name), 'utf8');
  for (const [text, cause] of [
    [whole.slice(0, 50), 'is damaged: it is not JSON'],
    ['null', 'is damaged: it has no version'],
    [whole.replace('"version":1', '"version":2'), 'has version 2, and this release reads version 1'],
    [whole.replace('"held":', '"held":-'), 'is damaged: a clause cannot be read'],
  ]) {
    writeFileSync(join(cwd, 'records', name), text);
    expectRefusal(['records'], `${name} ${cause}`);
  }
});
