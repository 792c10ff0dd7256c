import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { outputOf, root } from '../support/helpers.js';
import { installed, nodeBinary, project, save } from './project.js';

const CHECKED = `pre PreconditionError account.mjs true
post PostconditionError account.mjs true
func PreconditionError every-entry.mjs true
retrofit PreconditionError every-entry.mjs true
stack true
copies true false false
aspect 2 asker
inspect true
testing constructor,withdraw
`;
const PRODUCTION = `pre passed
post passed
func passed
retrofit passed
stack true
copies true false true
aspect 2 asker
inspect false
testing NO_CLAUSES
`;

const GENERATED = 'true asker true\n';

describe.each([
  ['Node 20', nodeBinary(20), false],
  ['Node 22', nodeBinary(22), false],
  ['Node 24', nodeBinary(24), true],
  ['Node 26', nodeBinary(26), true],
  ['Bun', installed('@oven/bun-linux-x64-baseline/bin/bun'), true],
])('%s', (name, binary, hasUsing) => {
  const run = (args, env) => outputOf(binary, args, { cwd: project, env });

  test('runs every entry in both builds', () => {
    expect(run(['every-entry.mjs'])).toBe(CHECKED);
    expect(run(['--conditions=class-contract-production', 'every-entry.mjs'])).toBe(PRODUCTION);
  });

  test('applies a settings file, to a program that uses require', () => {
    save('checks.json', { Strict: { pre: 'off' } });
    save(
      'required.cjs',
      `const { contract, method } = require('class-contract');
      console.log(new (contract('Strict', () => method('run').pre(() => false).impl(() => 'ran')))().run());`,
    );
    const flag = name === 'Bun' ? '--preload' : '--import';
    expect(run([flag, 'class-contract/register', 'required.cjs'], { CLASS_CONTRACT: 'checks.json' })).toBe('ran\n');
  });

  test('copies a Buffer', () => {
    save(
      'buffer.mjs',
      `import { atomically } from 'class-contract';
      const state = { bytes: Buffer.from([1]) };
      try { atomically(state, () => { throw state.bytes[0]++; }); } catch { console.log(String(state.bytes[0])); }`,
    );
    expect(run(['buffer.mjs'])).toBe('1\n');
  });

  test('generates code, and hides its frames', () => expect(run(['generated.mjs'])).toBe(GENERATED));

  test.runIf(hasUsing)('has using', () => expect(run(['using.mjs'])).toBe('destroyed\ndestroyed\nleft\n'));
});

test('Deno runs every entry, and generates code', () => {
  const deno = (...args) =>
    outputOf(installed('@deno/linux-x64-glibc/deno'), ['run', '--allow-env', '--allow-read', ...args], {
      cwd: project,
      env: { DENO_NO_UPDATE_CHECK: '1' },
    });
  expect(deno('every-entry.mjs')).toBe(CHECKED);
  expect(deno('--conditions=class-contract-production', 'every-entry.mjs')).toBe(PRODUCTION);
  expect(deno('generated.mjs')).toBe(GENERATED);
});

test.each([
  ['the tarball', () => inject('tarball')],
  ['a git URL', () => `git+${pathToFileURL(root)}`],
])('installed alone from %s, it runs by import and require, and says what exercise needs', (_, source) => {
  const cwd = mkdtempSync(join(tmpdir(), 'class-contract-alone-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'package.json'), '{}');
  outputOf('npm', ['install', source()], { cwd });
  const script = `const { contract } = require('class-contract');
    import('class-contract/testing').then(async ({ equalityTester, exercise }) => {
      const Empty = contract(() => {});
      console.log(equalityTester(new Empty(), new Empty()), await exercise(Empty).catch(({ message }) => message));
    });`;
  expect(outputOf(process.execPath, ['-e', script], { cwd })).toBe(
    'true exercise(): needs fast-check; run: npm install --save-dev fast-check\n',
  );
});
