import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../support/helpers.js';

let loads = 0;

/** Each load of the entry reads the file anew. */
function register(text) {
  const file = join(scratch(), 'a.json');
  writeFileSync(file, text);
  vi.stubEnv('CLASS_CONTRACT', file);
  onTestFinished(() => vi.unstubAllEnvs());
  return import(/* @vite-ignore */ `${new URL('../../dist/register.js', import.meta.url)}?${loads++}`);
}

test.each([
  ['{\n"A": false', ':2: not valid JSON: } expected'],
  ["{\n'A': false }", ':2: not valid JSON: property name expected'],
  ['{ "A"\nfalse }', ':2: not valid JSON: colon expected'],
  ['{ "A": off }', ':1: not valid JSON: value expected'],
  ['{ "A": { "sample": .5 } }', ':1: not valid JSON: value expected'],
  ['{ "A": false,, }', ':1: not valid JSON: property name expected'],
  ['{ "/\\d/": false }', ':1: not valid JSON: invalid character or escape'],
  ['\n{ "A: false }', ':2: not valid JSON: unterminated string'],
  ['{}\n{}', ':2: not valid JSON: end of file expected'],
  ['['.repeat(10_000), ':1: not valid JSON: nested too deeply'],
  ['{ "A": { "sample": -0.5 } }', ':1: sample must be a number from 0 to 1'],
])('bad JSON is refused with its line (%#)', (text, cause) => expect(register(text)).rejects.toThrow(cause));

test.each(['', '// nothing', '{ /* a */ "Unused": { "sample": 5e-1, }, } // b'])('%j is accepted', (text) =>
  expect(register(text)).resolves.toBeDefined(),
);
