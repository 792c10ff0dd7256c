import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../support/helpers.js';

const fixture = (name) => join(root, 'test/support/settings', name);
const [ini, json] = ['format-1.ini', 'format-1.json'].map((name) => readFileSync(fixture(name), 'utf8'));
const probe = (file, flag = '--import') =>
  run(process.execPath, [flag, 'class-contract/register', fixture('probe.js')], { env: { CLASS_CONTRACT: file } });

function saved(name, content) {
  const file = join(scratch(), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

const EXPECTED = `Account.optional throws without values
Account.required throws without values
billing.Invoice.optional passes
billing.Invoice.required passes
CacheMap.optional passes
CacheMap.required warns
Other.optional passes
Other.required throws
`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['format 1 as INI', 'a.ini', ini],
  ['format 1 as JSON', 'a.json', json],
  ['a BOM and CRLF', 'a.json', `\uFEFF${json.replaceAll('\n', '\r\n')}`],
  ['UTF-16LE', 'a.ini', utf16(`\uFEFF${ini}`)],
  ['UTF-16BE with no BOM', 'a.json', utf16(json).swap16()],
  ['a legacy code page in a comment', 'a.ini', Buffer.from(`; caf\xe9\r${ini}`, 'latin1')],
  ['any letter case', 'A.INI', ini.replace(/^\w+ = .*/gm, (line) => line.toUpperCase())],
  [
    'other words for off and on',
    'a.ini',
    ini
      .replace('off', 'No')
      .replace('off', '0')
      .replace('= off', ': "false"')
      .replace('= on', '=yes')
      .replace('1.0', '100%'),
  ],
  ['comments after values and sections', 'a.ini', ini.replace(/(.)\n/g, '$1  # see [this]\n')],
  [
    'JSON with comments, words and a trailing comma',
    'a.Json',
    json.replace('"*": false', '// all\n"*": "OFF"').replace('"pre": false', '/* ! */ "PRE": 0,'),
  ],
])('%s gives the same settings', (_, name, content) => {
  expect(probe(saved(name, content))).toEqual({ status: 0, stdout: EXPECTED, stderr: '' });
});

test.each([
  ['a.ini', '[*]\nALL = off\nWarnings = no\n[Loud]\npre = on\nall = off\nwarnings = on\n[Quiet]\nall = on'],
  [
    'a.json',
    '{ "*": { "all": false, "warnings": false }, "Loud": { "pre": true, "warnings": true }, "Quiet": { "all": true } }',
  ],
])('all and warnings apply from %s', (name, content) => {
  const input = `
    import { contract, method } from 'class-contract';
    for (const name of ['Loud', 'Quiet', 'Other']) {
      const note = (kind) => () => !console.log(name, kind);
      new (contract(name, () => method('run').pre(note('pre')).post(note('post')).impl((self) => [self])))().run();
    }`;
  const args = ['--import', 'class-contract/register', '--input-type=module'];
  expect(run(process.execPath, args, { input, env: { CLASS_CONTRACT: saved(name, content) } })).toEqual({
    status: 0,
    stdout: 'Loud pre\nQuiet pre\nQuiet post\n',
    stderr: expect.stringMatching(/^class-contract: Loud\.run: .* gives self away.*\n$/),
  });
});

test('in place of a target they are still names, with a warning where the key is likely meant', () => {
  expect(probe(saved('a.json', '{ "All": false,\n"warnings": false }'))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^class-contract: line 2 of the settings file .* warnings is a setting.*\n$/),
  });
});

test.each([
  [
    'a.ini',
    '[*]\nInvariant = off\nbudget = 5 %\nlimit = 2\naction = warn\n[Loud]\nlimit = off\ninvariant = on\nbudget = off',
  ],
  [
    'a.json',
    '{ "*": { "invariant": false, "budget": 0.05, "limit": 2, "action": "warn" }, "Loud": { "limit": "off", "invariant": 1, "budget": 1 } }',
  ],
])('budget, limit and invariant apply from %s', (name, content) => {
  const input = `
    import { performance } from 'node:perf_hooks';
    let now = 0;
    performance.now = () => now;
    // Only now, since the library takes its clock as it loads.
    await import('class-contract/register');
    const { contract } = await import('class-contract');
    for (const name of ['Loud', 'Other']) {
      const runs = { invar: 0, post: 0, warn: 0 };
      console.warn = () => runs.warn++;
      const object = new (contract(name, ({ invar, method }) => {
        invar(() => ++runs.invar);
        method('run').pre((_, n) => n > 4).post(() => ++runs.post && (now += 100)).impl(() => {});
      }))();
      for (let n = 0; n < 100; n++) object.run(n);
      console.log(name, runs.invar, runs.post === 100, runs.warn);
    }`;
  const args = ['--input-type=module'];
  expect(run(process.execPath, args, { input, env: { CLASS_CONTRACT: saved(name, content) } })).toEqual({
    status: 0,
    stdout: 'Loud 201 true 5\nOther 0 false 2\n',
    stderr: '',
  });
});

test('classes that are named like the younger keys can still be targets', () => {
  const sections = '[budget]\npre = off\n[Limit]\npre = off\n[invariant]\npre = off';
  const shorthands = '{ "Budget": false, "Limit": true, "Invariant": false, "limit": { "pre": false } }';
  for (const file of [saved('a.ini', sections), saved('a.json', shorthands)]) {
    expect(probe(file)).toMatchObject({ status: 0, stderr: '' });
  }
});

test('--require works too, and with no file named every check stays on', () => {
  expect(probe(fixture('format-1.ini'), '--require').stdout).toBe(EXPECTED);
  expect(probe('').stdout.match(/ throws\n/g)).toHaveLength(8);
});

test.each([
  ['a.ini', undefined, ': cannot read the file that CLASS_CONTRACT names: no such file'],
  ['a.yaml', ini, ': the name must end in .ini or .json'],
  ['a.ini', `;${' '.repeat(1024 * 1024)}`, ': the file is larger than 1 MB'],
  ['a.ini', '[A]\r\n\r\noptinal = off', ":3: unknown key 'optinal'"],
  ['a.ini', '[A]\npre = of', ":2: pre must be on or off, not 'of'"],
  ['a.ini', '[A]\nwarnings = some', ":2: warnings must be on or off, not 'some'"],
  ['a.ini', '[A]\nsample = 5', ':2: sample must be a number from 0 to 1'],
  ['a.ini', '[A]\nbudget = 5', ":2: budget must be a share above 0, such as 5%, or off, not '5'"],
  ['a.ini', '[A]\nlimit = 0', ":2: limit must be a whole number above 0, or off, not '0'"],
  ['a.ini', '[A]\nsample =', ':2: sample must be a number from 0 to 1'],
  ['a.ini', 'pre = off', ':1: a setting needs a [target]'],
  ['a.ini', '[A\npre = off', ':1: expected [target] or key = value'],
  ['a.ini', '[/(/]', ':1: Invalid regular expression'],
  ['a.ini', Buffer.from('[Caf\xe9]', 'latin1'), ':1: the name'],
  ['a.json', '{\n"A": false\n"B": false }', ':3: not valid JSON: comma expected'],
  ['a.json', '{\n"A": {\n"action": "log" } }', ':3: action must be throw or warn'],
  ['a.json', '{ "optional": false }', ':1: optional is a setting'],
  ['a.json', '[]', ':1: expected an object'],
])('a bad %s stops the program (%#)', (name, content, cause) => {
  const file = saved(name, content);
  expect(probe(file)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(file + cause) });
});

test('nothing is half applied', () => {
  const source = `await import('class-contract/register').catch(() => {}); await import('./test/support/settings/probe.js');`;
  const env = { CLASS_CONTRACT: saved('a.ini', '[*]\npre = off\n[A]\npre = maybe') };
  expect(run(process.execPath, ['--input-type=module'], { input: source, env }).stdout).not.toContain('passes');
});
