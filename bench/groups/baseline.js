// Against another build of the library: BASELINE is a checkout in which that has been installed and built.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { report, timesOf } from '../measure.js';
import { accountIn, CALLS } from '../subjects/account.js';

if (!process.env.BASELINE) {
  console.log('  left out, as BASELINE is not set');
  process.exit();
}
const folders = {
  ours: new URL('../../dist/', import.meta.url),
  theirs: pathToFileURL(`${resolve(process.env.BASELINE)}/dist/`),
};
const forBoth = async (make) => ({ ours: await make(folders.ours), theirs: await make(folders.theirs) });

/** The best of many processes, in milliseconds. `scriptFor(folder)` prints its time. */
function inNewProcesses(scriptFor) {
  const best = { ours: Infinity, theirs: Infinity };
  for (let round = 0; round < 30; round++) {
    for (const [side, folder] of Object.entries(folders)) {
      const time = execFileSync(process.execPath, ['--input-type=module', '-e', scriptFor(folder)]);
      best[side] = Math.min(best[side], Number(time));
    }
  }
  return best;
}

for (const [entry, ceiling] of [
  ['index', 1.25],
  ['production', 1],
]) {
  const importing = inNewProcesses(
    (folder) =>
      `const start = performance.now(); await import('${folder}${entry}.js'); console.log(performance.now() - start)`,
  );
  report(`importing ${entry}.js / the baseline's`, importing.ours, importing.theirs, { ceiling, unit: 'ms' });

  const starting = inNewProcesses(
    (folder) => `import * as build from '${folder}${entry}.js';
      import { defineVaried } from './subjects/varied.js';
      const start = performance.now(); defineVaried(build, 100); console.log(performance.now() - start)`,
  );
  report(`a program's first 100 classes, ${entry}.js / the baseline's`, starting.ours, starting.theirs, {
    ceiling: 2,
    unit: 'ms',
  });
}

for (const entry of ['index', 'production']) {
  const defining = await forBoth(async (folder) => {
    const build = await import(`${folder}${entry}.js`);
    return () => Array.from({ length: 100 }, () => new (accountIn(build))(0).deposit(1));
  });
  const time = await timesOf(defining, 100_000, 'avg');
  report(`one class again and again, ${entry}.js / the baseline's`, time.ours, time.theirs, {
    ceiling: 2,
    unit: 'µs',
  });
}

// A process of its own, in which nothing has been generated.
const script = `
  import { fresh, report, timesOf } from './measure.js';
  process.type = 'renderer';
  const runs = {};
  for (const [side, folder] of Object.entries(${JSON.stringify(folders)})) {
    const build = await import(folder + 'index.js');
    for (let id = 0; id < 20; id++) (await fresh('other')).run(build, id);
    const { accountIn, depositing } = await fresh('account');
    const Account = accountIn(build);
    runs[side] = depositing(Array.from({ length: 8 }, () => new Account(0)));
  }
  const time = await timesOf(runs, ${CALLS});
  report("not generated: checked call / the baseline's", time.ours, time.theirs, { ceiling: 1.875 });`;
execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script], { stdio: 'inherit' });
