// `npm run demo` runs every demo, and `npm run demo -- ledger` one.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const DEMOS = {
  ledger: ['ledger'],
  // The same program: the export condition sends its import to the production build.
  'ledger-production': ['ledger', '--conditions=class-contract-production'],
  'order-book': ['order-book/main'],
  repository: ['repository/main'],
  queues: ['queues'],
  resources: ['resources'],
  service: ['service'],
  'existing-code': ['existing-code'],
  aspects: ['aspects'],
};

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(DEMOS)) {
  if (!Object.hasOwn(DEMOS, name))
    throw new Error(`No such demo: ${name}. The demos are: ${Object.keys(DEMOS).join(', ')}.`);
  const [source, ...flags] = DEMOS[name];
  const outfile = path(`.built/${name}.js`);
  buildSync({
    entryPoints: [path(`${source}.ts`)],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    sourcemap: true,
  });
  console.log(`=== ${name} ===\n`);
  const { status } = spawnSync(process.execPath, ['--enable-source-maps', ...flags, outfile], { stdio: 'inherit' });
  if (status !== 0) process.exit(1);
  console.log();
}
