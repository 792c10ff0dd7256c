import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'node:util';
import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import { main } from '../../dist/cli/main.js';
import { root, run, scratch } from '../support/helpers.js';

const TILL = `import { type ClauseOptions, invariant, requires } from 'class-contract';
const why: ClauseOptions = { message: 'SECRET' };
export type Options = ClauseOptions;
@invariant(() => false, why)
export class Till {
  @requires(() => false, 'SECRET')
  ring(): string { return 'café'; }
}
`;

const ASSERTS = `import { assert } from 'class-contract';\nexport const f = (x?: string) => {\n  assert(x);\n};\n`;

function project(files) {
  const folder = scratch();
  const at = (path) => join(folder, path);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content);
  }
  /** Runs the command in this process, which is quicker. `./` stands for the folder. */
  async function command(line) {
    let printed = '';
    for (const method of ['log', 'error']) {
      vi.spyOn(console, method).mockImplementation((...parts) => (printed += `${format(...parts)}\n`));
    }
    const status = await main(line.split(' ').map((word) => word.replace(/^\.\//, `${folder}/`)));
    return { status, printed: printed.replaceAll(`${folder}/`, '') };
  }
  return { folder, at, command, read: (path, encoding = 'utf8') => readFileSync(at(path), encoding) };
}

test('it strips scripts, copies the rest, prints what was left, and leaves the input alone', () => {
  const files = {
    'src/till.ts': TILL,
    'src/deep/f.ts': ASSERTS,
    'src/broken.ts': `import 'class-contract';\n1 + ;`,
    'src/types.d.ts': `import { Kit } from 'class-contract';\nexport const kit: Kit;`,
    'src/notes.md': TILL,
    'src/node_modules/other/index.js': '',
    'out/old.ts': '',
  };
  const { folder, at, read } = project(files);
  expect(run(process.execPath, [join(root, 'dist/bin.js'), 'strip', 'src', '--out', 'out'], { cwd: folder })).toEqual({
    status: 0,
    stderr: '',
    stdout: `src/broken.ts:2:5: the script is left whole: it could not be parsed (Unexpected token)
src/deep/f.ts:3:3: assert() is left: the type checker may need it
out/old.ts: this file has no source in src; delete it if it is an old copy
Wrote 5 files to out: 2 stripped, 2 places left.
`,
  });
  for (const [path, content] of Object.entries(files)) expect(read(path)).toBe(content);
  for (const name of ['broken.ts', 'types.d.ts', 'notes.md']) expect(read(`out/${name}`)).toBe(files[`src/${name}`]);
  expect(existsSync(at('out/node_modules'))).toBe(false);
  const compilerOptions = { target: 'es2022', module: 'esnext', verbatimModuleSyntax: true };
  const { outputText } = ts.transpileModule(read('out/till.ts'), { compilerOptions });
  expect(outputText.replace(/\s+/g, ' ')).toBe("export class Till { ring() { return 'café'; } } ");
});

test('its options keep empty preconditions and let assert go, and it writes over its own copy', async () => {
  const parent = `import { contract } from 'class-contract'; contract(({ method }) => method('m').pre(a));`;
  const { command, read } = project({ 'src/f.ts': ASSERTS, 'src/parent.js': parent });
  await command('strip ./src --out ./out');
  expect(read('out/parent.js')).not.toContain('pre');
  expect(await command('strip ./src --out ./out --checked-children --no-type-check')).toEqual({
    status: 0,
    printed: 'Wrote 2 files to out: 2 stripped, nothing left.\n',
  });
  expect(read('out/parent.js')).toContain("method('m').pre(() => true)");
  expect(read('out/f.ts')).not.toContain('assert');
});

test.each([
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
])('a file in %s stays so', async (_, encode) => {
  const { command, read } = project({ 'src/plain.ts': TILL, 'src/saved.ts': encode(TILL) });
  await command('strip ./src --out ./out');
  expect(read('out/saved.ts', null)).toEqual(encode(read('out/plain.ts')));
  expect(read('out/plain.ts')).not.toContain('SECRET');
});

test.each([
  ['strip ./src --out ./src', 'overlaps the input'],
  ['strip ./src --out ./src/new/out', 'overlaps the input'],
  ['strip ./src --out ./', 'overlaps the input'],
  ['strip ./src --out ./link', 'overlaps the input'],
  ['strip ./src --out ./linking', 'are the same, through a link'],
  ['strip ./copy --out ./src', 'src/deep/till.ts has contracts, so it is no stripped copy'],
  ['strip ./missing --out ./out', 'the folder missing does not exist'],
  ['strip ./src/deep/till.ts --out ./out', 'is a file, not a folder'],
  ['strip ./src', 'needs one folder and --out'],
  ['strip ./src ./copy --out ./out', 'needs one folder and --out'],
  ['strip ./src --output ./out', 'unknown option --output; the options are --out,'],
  ['strip ./src --out', 'argument missing'],
  ['stirp', 'unknown command "stirp"'],
])('%s is refused', async (line, message) => {
  const { at, command, read } = project({ 'src/deep/till.ts': TILL, 'copy/deep/till.ts': '', 'linking/file': '' });
  symlinkSync(at('src'), at('link'), 'junction');
  symlinkSync(at('src/deep'), at('linking/deep'), 'junction');
  expect(await command(line)).toEqual({ status: 2, printed: expect.stringContaining(message) });
  expect([read('src/deep/till.ts'), existsSync(at('out'))]).toEqual([TILL, false]);
});

test('a hard link to the input is replaced, not written through', async () => {
  const { at, command, read } = project({ 'src/till.ts': TILL, 'out/file': '' });
  linkSync(at('src/till.ts'), at('out/till.ts'));
  await command('strip ./src --out ./out');
  expect(read('src/till.ts')).toBe(TILL);
  expect(read('out/till.ts')).not.toContain('SECRET');
});

test.each(['--help', 'help strip', 'strip -h'])('%s prints the usage', async (line) => {
  expect(await project({}).command(line)).toEqual({ status: 0, printed: expect.stringMatching(/^Usage: .*strip/s) });
});
