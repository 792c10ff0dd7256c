import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { blocksOf, examples, pages, withoutFiles } from '../support/examples.js';
import { outputOf, root, run, scratch } from '../support/helpers.js';

/** Compiles and runs a program as if it stood in the checkout's root. */
function printedBy(source, hasPlaces) {
  const outfile = join(scratch(['zod', 'fast-check']), 'example.mjs');
  const stdin = { contents: source, loader: 'ts', resolveDir: root, sourcefile: 'example.ts' };
  buildSync({
    stdin,
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    sourcemap: 'inline',
  });
  const { status, stdout, stderr } = run(process.execPath, [...(hasPlaces ? ['--enable-source-maps'] : []), outfile]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test.each(examples.filter(({ isTest }) => !isTest))(
  'the example $name prints what the manual says',
  ({ source, output }) => {
    const expected = withoutFiles(output);
    expect(withoutFiles(printedBy(source, expected !== output))).toBe(expected);
  },
);

test.each(blocksOf('docs/switches.md').filter(({ words }) => /^(ini|json)$/.test(words[0])))(
  'the settings file $name applies',
  ({ words, content }) => {
    const file = join(scratch(), `checks.${words[0]}`);
    writeFileSync(file, content);
    const args = ['--import', 'class-contract/register', 'test/support/settings/probe.js'];
    expect(outputOf(process.execPath, args, { env: { CLASS_CONTRACT: file } })).toMatch(
      /Account.optional throws.*Other.optional passes/s,
    );
  },
);

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const [, path, anchor] of readFileSync(join(root, page), 'utf8').matchAll(
    /\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g,
  )) {
    const file = path ? join(root, dirname(page), path) : join(root, page);
    expect(existsSync(file), path).toBe(true);
    if (anchor) expect(anchorsOf(file)).toContain(anchor);
  }
});
