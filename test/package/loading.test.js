import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { root, run, scratch } from '../support/helpers.js';

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

test.each(['workerd', 'edge-light', 'worker', 'react-native', 'browser'])(
  'a bundle for the condition %s holds no generator',
  (condition) => {
    const contents = ['index', 'production', 'aspect']
      .map((entry) => `console.log(require('./dist/${entry}.js'), require('./dist/${entry}.cjs'));`)
      .join('');
    // On this platform the `browser` field of package.json does not count.
    const options = { bundle: true, write: false, platform: 'node', conditions: [condition] };
    const [{ text }] = buildSync({ stdin: { contents, resolveDir: root }, ...options }).outputFiles;
    expect(text).toContain('precondition failed');
    expect(text).not.toMatch(/new Function|node:vm|rfdc/);
  },
);

describe('the warning of a second copy', () => {
  const warningsOf = (script, cwd) => {
    const { status, stderr } = run(process.execPath, ['-e', script], { cwd });
    expect(status, stderr).toBe(0);
    return stderr;
  };

  test.each([
    "require('./dist/index.cjs'); import('./dist/production.js')",
    "import('./dist/register.js').then(() => require('./dist/index.cjs'))",
  ])('is given once for %s', (script) => {
    expect(warningsOf(script)).toMatch(/^class-contract: .* loaded twice, once by import and once by require.*\n$/);
  });

  test.each([
    ['one copy that is both imported and required', "require('class-contract'); import('class-contract')"],
    ['a plugin that is required', "require('class-contract/plugin/vite'); import('class-contract')"],
    [
      'modules that a test runner has reset',
      "require('./dist/index.cjs'); for (const file in require.cache) delete require.cache[file]; require('./dist/index.cjs')",
    ],
    ['a global object that is closed', "Object.preventExtensions(globalThis); require('./dist/index.cjs')"],
  ])('is not given for %s', (_, script) => expect(warningsOf(script)).toBe(''));

  test('is not given for another version', () => {
    const folder = scratch(['acorn', 'immer', 'rfdc']);
    for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(folder, name), { recursive: true });
    const file = join(folder, 'dist/errors/loaded-twice.cjs');
    writeFileSync(file, readFileSync(file, 'utf8').replace(manifestOf(root).version, '99.0.0'));
    const script = `require('./dist/index.cjs'); require(${JSON.stringify(join(root, 'dist/index.js'))})`;
    expect(warningsOf(script, folder)).toBe('');
  });
});
