// The plugin for esbuild, and the loader. The other bundlers are in test/toolchains.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { basename, join } from 'node:path';
import loader from 'class-contract/loader';
import { build, transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import stripContracts from '../../dist/plugin/esbuild.js';
import { scratch, silencedWarnings, thrownBy } from '../support/helpers.js';

const SOURCE = `import { func } from 'class-contract';
interface Erased {
  lines: number;
}
export const half = func((n: number) => n / 2, ({ pre }) => pre(() => 'SECRET'));
export const fall = () => { throw new Error('fell'); };
`;

const compiled = (sourcemap, sourcefile = 'first.ts') => transformSync(SOURCE, { loader: 'ts', sourcemap, sourcefile });

/** Where `map` says that the `throw` of `code` was written. */
function placeOfThrow(code, map) {
  const lines = code.split('\n');
  const line = lines.findIndex((text) => text.includes('throw new Error("fell")'));
  const { originalSource, originalLine, originalColumn } = new SourceMap(map).findEntry(
    line,
    lines[line].indexOf('throw'),
  );
  return `${originalSource}:${originalLine + 1}:${originalColumn + 1}`;
}

async function bundled(files, options, others = []) {
  const folder = scratch();
  mkdirSync(join(folder, 'maps'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [Object.keys(files)[0]],
    outfile: 'out.js',
    plugins: [...others, stripContracts(options)],
    ...{ bundle: true, format: 'esm', sourcemap: 'external', write: false },
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, place: () => placeOfThrow(code, JSON.parse(map)) };
}

describe('under esbuild', () => {
  const compiler = (filter) => ({
    name: 'compiler',
    setup: (build) =>
      build.onLoad({ filter }, ({ path }) => {
        const settings = { loader: 'ts', sourcemap: 'inline', sourcefile: basename(path), banner: 'compiled();' };
        return { contents: transformSync(readFileSync(path, 'utf8'), settings).code };
      }),
  });

  test.each(['first.ts', 'first.odd'])('what another plugin makes of %s is stripped after it', async (name) => {
    const { code, place } = await bundled({ [name]: SOURCE }, { after: [compiler(/first/)] });
    expect(code).toContain('compiled()');
    expect(code).not.toContain('SECRET');
    expect(place()).toBe(`${name}:6:29`);
  });

  test.each([
    ['inline', { 'a.js': compiled('inline').code }, 'first.ts:6:29'],
    [
      'in another folder',
      {
        'a.js': `${compiled(true).code}//# sourceMappingURL=maps/a%20b.map`,
        'maps/a b.map': compiled(true, '../src/first.ts').map,
      },
      'src/first.ts:6:29',
    ],
    ['missing', { 'a.js': `${compiled(true).code}//# sourceMappingURL=a.map` }, 'a.js:4:3'],
    ['not valid', { 'a.js': `${compiled(true).code}//# sourceMappingURL=a.map`, 'a.map': '{' }, 'a.js:4:3'],
  ])("an input's own source map is %s", async (_, files, expected) => {
    const { code, place } = await bundled(files);
    expect(code).not.toContain('SECRET');
    expect(place()).toBe(expected);
  });

  test('a file that is imported as text keeps its text', async () => {
    const files = { 'a.js': `export { default } from './b.ts' with { type: 'text' };`, 'b.ts': SOURCE };
    expect((await bundled(files)).code).toContain('SECRET');
  });

  test.each([
    [{ exclude: /first/ }, [], 'the file keeps its checks: include or exclude leaves it out'],
    [{}, [compiler(/first/)], 'the file gets the production entry, but keeps its conditions'],
  ])('report names a file that is not stripped, once', async (options, others, reason) => {
    const warn = silencedWarnings();
    await bundled({ 'first.ts': SOURCE }, { ...options, report: true }, others);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`first.ts: ${reason}`)]]);
  });

  test('after takes only plugins', () => {
    expect(thrownBy(() => stripContracts({ after: [compiler] })).message).toContain('an array of esbuild plugins');
  });
});

describe('the loader', () => {
  function loaded(source, inputMap, options = {}) {
    let result;
    const callback = (_, code, map) => (result = { code, map });
    loader.call({ resourcePath: '/app/a.js', getOptions: () => options, callback }, source, inputMap);
    return result;
  }

  test('strips, and joins its map to that of the loader before it', () => {
    const input = compiled(true);
    for (const [inputMap, expected] of [
      [undefined, '/app/a.js:4:3'],
      [input.map, 'first.ts:6:29'],
      [JSON.parse(input.map), 'first.ts:6:29'],
    ]) {
      const { code, map } = loaded(input.code, inputMap);
      expect(code).not.toMatch(/SECRET|class-contract/);
      expect(placeOfThrow(code, map)).toBe(expected);
    }
  });

  test('hands on what it does not change', () => expect(loaded('a()', 'map')).toEqual({ code: 'a()', map: 'map' }));

  test('reports what was left, and refuses an unknown option', () => {
    const warn = silencedWarnings();
    loaded(`import { assert } from 'class-contract'; assert(a());`, undefined, { report: true });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('/app/a.js:1:42: assert() is left')]]);
    expect(thrownBy(() => loaded('', undefined, { include: 'a' })).message).toContain('unknown key "include"');
  });
});
