import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { examples } from '../support/examples.js';
import { project, save, tool } from './project.js';

const read = (path) => readFileSync(join(project, path), 'utf8');
const oldSuite = readFileSync(new URL('../checked/old.suite.ts', import.meta.url), 'utf8');

/** The user's tests, and the suite for `old`, in a folder of their own. */
function saveTests(folder, format, spier) {
  const compiled = (source) => transformSync(source, { loader: 'ts', format }).code;
  save(`${folder}/account.js`, compiled(read('account.mjs')));
  save(`${folder}/old-suite.js`, compiled(oldSuite));
  save(`${folder}/user-tests.js`, compiled(read('user-tests.cjs').replace('module.exports =', 'export default')));
  save(
    `${folder}/user.test.js`,
    compiled(`
    import * as fs from 'node:fs';
    import * as library from 'class-contract';
    import * as testing from 'class-contract/testing';
    import * as fc from 'fast-check';
    import { Account } from './account.js';
    import { cases, runCase } from './old-suite.js';
    import declare from './user-tests.js';
    declare({ library, testing, fc, Account, fs, spyOn: ${spier}.spyOn });
    test.each(Object.keys(cases))('%s', (name) => runCase(name));`),
  );
}

function expectPassed(folder, least) {
  const { numFailedTests, numPassedTests } = JSON.parse(read(`${folder}/result.json`));
  expect([numFailedTests, numPassedTests >= least]).toEqual([0, true]);
  expect(Object.keys(JSON.parse(read(`${folder}/coverage/coverage-final.json`)))).toContain(
    join(project, folder, 'account.js'),
  );
}

test('Jest, in its default CommonJS set-up, with coverage', () => {
  saveTests('jest', 'cjs', 'jest');
  tool('jest/bin/jest.js', ['--rootDir=jest', '--coverage', '--json', '--outputFile=jest/result.json']);
  expectPassed('jest', 50);
});

test.each(['v8', 'istanbul'])("Vitest, with %s coverage, and the manual's test files", (provider) => {
  const folder = `vitest-${provider}`;
  saveTests(folder, 'esm', 'vi');
  for (const { name, source, isTest } of examples) if (isTest) save(`${folder}/${name}.test.ts`, source);
  tool('vitest/vitest.mjs', [
    'run',
    '--root',
    folder,
    '--globals',
    '--coverage',
    `--coverage.provider=${provider}`,
    '--reporter=default',
    '--reporter=json',
    '--outputFile=result.json',
  ]);
  expectPassed(folder, 51);
});

const BUILDS = ['class-contract', 'class-contract/production'];

test("Jest's diffs, automocks and fake timers, in both builds", () => {
  for (const [index, entry] of BUILDS.entries()) {
    save(
      `jest-tools/${index}/shop.js`,
      transformSync(read('shop.mjs').replace(BUILDS[0], entry), { format: 'cjs' }).code,
    );
    save(`jest-tools/${index}/shop.test.js`, read('shop-jest.cjs').replace(BUILDS[0], entry));
  }
  tool('jest/bin/jest.js', ['--rootDir=jest-tools', '-i', '--json', '--outputFile=jest-tools/result.json']);
  expect(JSON.parse(read('jest-tools/result.json')).numPassedTests).toBe(14);
});

test("Vitest's automocks and spied modules, in both builds", () => {
  for (const [index, entry] of BUILDS.entries()) {
    for (const name of ['mocked', 'spied'])
      save(`vitest-tools/${index}/${name}.js`, read('shop.mjs').replace(BUILDS[0], entry));
    save(`vitest-tools/${index}/shop.test.js`, read('shop-vitest.mjs'));
  }
  const reporters = ['--reporter=default', '--reporter=json', '--outputFile=result.json'];
  tool('vitest/vitest.mjs', ['run', '--root', 'vitest-tools', ...reporters]);
  expect(JSON.parse(read('vitest-tools/result.json')).numPassedTests).toBe(8);
});
