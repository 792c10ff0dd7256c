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

for (const [entry, ceiling] of [
  ['index', 1.25],
  ['production', 1],
]) {
  const best = { ours: Infinity, theirs: Infinity };
  for (let round = 0; round < 30; round++) {
    for (const [side, folder] of Object.entries(folders)) {
      const script = `const start = performance.now(); await import('${folder}${entry}.js'); console.log(performance.now() - start)`;
      best[side] = Math.min(best[side], Number(execFileSync(process.execPath, ['--input-type=module', '-e', script])));
    }
  }
  report(`importing ${entry}.js / the baseline's`, best.ours, best.theirs, { ceiling, unit: 'ms' });
}

for (const entry of ['index', 'production']) {
  const defining = await forBoth(async (folder) => {
    const build = await import(`${folder}${entry}.js`);
    return () => Array.from({ length: 100 }, () => new (accountIn(build))(0).deposit(1));
  });
  const time = await timesOf(defining, 100_000, 'avg');
  report(`defining a class and calling it, ${entry}.js / the baseline's`, time.ours, time.theirs, {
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
  report("not generated: checked call / the baseline's", time.ours, time.theirs, { ceiling: 1.5 });`;
execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script], { stdio: 'inherit' });
