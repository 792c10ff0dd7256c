// Runs each group in a process of its own, so that one group's garbage and compiled code cannot touch another's.
// Every ratio compares two things that were measured in the same process.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const all = readdirSync(new URL('groups', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.filter((group) => !all.includes(group));
if (unknown.length > 0) throw new Error(`No such group: ${unknown.join(', ')}. The groups are: ${all.join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const group of chosen) {
  console.log(`\n${group}`);
  const file = fileURLToPath(new URL(`groups/${group}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, ['--expose-gc', '--import', 'tsx', file], {
    cwd: new URL('.', import.meta.url),
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(1);
}
