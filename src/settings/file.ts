import { closeSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';
import { check } from '../checks/check.ts';
import { badSettingsFile } from '../errors/usage.ts';
import { decode } from './decode.ts';
import { parseIni } from './ini.ts';
import { interpret } from './interpret.ts';
import { parseJson } from './json.ts';
import type { Refuse } from './section.ts';

const LARGEST = 1024 * 1024;
const PARSERS = new Map([
  ['.ini', parseIni],
  ['.json', parseJson],
]);

/** Reads no more than `limit` bytes, since a pipe or a device has no size to ask for. */
function readUpTo(file: string, limit: number): Uint8Array {
  const bytes = new Uint8Array(limit);
  const descriptor = openSync(file, 'r');
  try {
    let size = 0;
    for (let count = -1; count !== 0 && size < limit; size += count)
      count = readSync(descriptor, bytes, size, limit - size, null);
    return bytes.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Understands the whole file before it applies any of it. */
export function applySettingsFile(file: string): void {
  const refuse: Refuse = (line, cause) => {
    const error = badSettingsFile(file, line, cause);
    // The fault is in the file, so the library's frames would only be noise.
    error.stack = `${error.name}: ${error.message}`;
    throw error;
  };
  let bytes: Uint8Array;
  try {
    bytes = readUpTo(file, LARGEST + 1);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    refuse(
      undefined,
      `cannot read the file that CLASS_CONTRACT names: ${code === 'ENOENT' ? 'no such file' : message}`,
    );
  }
  const parse =
    PARSERS.get(extname(`x${file}`).toLowerCase()) ?? refuse(undefined, 'the name must end in .ini or .json');
  if (bytes.length > LARGEST) refuse(undefined, 'the file is larger than 1 MB');
  for (const [target, options] of interpret(parse(decode(bytes, refuse), refuse), refuse)) check(target, options);
}
