// Not a time: how many bugs, planted in copies of three classes from npm, one default run of `exercise` finds.
// Usage: node bench/planted/run.js [seed of the batch] [bugs for each class]
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { retrofit } from '../../dist/index.js';
import { exercise } from '../../dist/testing.js';
import { libraries } from './contracts.js';
import { mutantsOf } from './mutants.js';

const [batch = 2, count = 30] = process.argv.slice(2).map(Number);
const SEEDS_FOR_ORIGINAL = 5;

const copy = mkdtempSync(join(tmpdir(), 'planted-'));
cpSync(new URL('node_modules', import.meta.url), join(copy, 'node_modules'), { recursive: true });

// A planted bug may make a loop endless. Each loop counts its turns, and each call starts the count again.
let turns = 0;
globalThis.turn = () => {
  if (++turns > 1e5) throw new Error('endless loop');
  return true;
};
const counting = (source) => source.replace(/\bwhile \(|\bfor \([^;\n]*;/g, '$& turn() && ');

let loaded = 0;
async function failureOf(library, source, options) {
  const file = join(copy, 'node_modules', library.file.replace('.js', `-${++loaded}.js`));
  writeFileSync(file, counting(source));
  const { default: Class } = await import(pathToFileURL(file));
  library.prepare?.(Class);
  retrofit(Class, (kit) => {
    kit.invar(() => {
      turns = 0;
      return true;
    });
    library.contract(kit);
  });
  const skip = Object.getOwnPropertyNames(Class.prototype).filter((name) => name.startsWith('_'));
  return exercise(Class, { ...library.options, skip, ...options }).then(
    () => undefined,
    (error) => error,
  );
}

async function alarmsOn(library, source) {
  let alarms = 0;
  for (let seed = 1; seed <= SEEDS_FOR_ORIGINAL; seed++) if (await failureOf(library, source, { seed })) alarms++;
  return `it fails on ${alarms} of ${SEEDS_FOR_ORIGINAL} seeds`;
}

try {
  for (const library of libraries) {
    const published = readFileSync(join(copy, 'node_modules', library.file), 'utf8');
    const source = library.mend?.(published) ?? published;
    const counts = { found: 0, passed: 0, endless: 0 };
    console.log(library.file);
    console.log(`  as published, ${await alarmsOn(library, published)}`);
    if (library.mend) console.log(`  mended, ${await alarmsOn(library, source)}`);
    for (const [index, mutant] of mutantsOf(source, library, count, batch).entries()) {
      const error = await failureOf(library, mutant.source(), { seed: index + 1 });
      const isFound = error?.code === 'EXERCISE_FAILED';
      const verdict = !isFound ? 'passed' : error.message.includes('endless loop') ? 'endless' : 'found';
      counts[verdict]++;
      if (verdict !== 'found') console.log(`  ${verdict}: line ${mutant.label}`);
    }
    console.log(
      `  ${Object.entries(counts)
        .map((entry) => entry.join(' '))
        .join(', ')}`,
    );
  }
} finally {
  rmSync(copy, { recursive: true });
}
