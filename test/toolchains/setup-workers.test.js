// The row of docs/setup.md for Cloudflare Workers. `workerd test` opens no socket, and the worker is given no network.
import { describe, expect, test } from 'vitest';
import {
  App,
  CHECKED,
  CLAUSE_TEXT,
  fromManual,
  GENERATOR_TEXT,
  newest,
  SETTING,
  tsconfig,
  UNCHECKED,
} from './newest.js';
import { installed } from './project.js';

// workerd allows code from text during start-up only. The first round is then, and the others are in a handler.
const WORKER = `import { decorated } from './decorated.ts';
  import { plain } from './plain.ts';
  const round = () => console.log(JSON.stringify({ plain: plain(), decorated: decorated() }));
  if (USED_AT_START) round();
  export default { test() { round(); round(); } };`;

const configuration = (flags) => `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [
    (name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "dist/worker.js")],
      compatibilityDate = "2026-11-18",
      compatibilityFlags = ${JSON.stringify(flags)},
    )),
    (name = "internet", network = (allow = [])),
  ]);`;

const workerApp = ({ options = {}, isUsedAtStart = false, files } = {}) =>
  new App('worker', {
    'tsconfig.json': tsconfig(options),
    'src/worker.ts': WORKER.replace('USED_AT_START', isUsedAtStart),
    ...files,
  });

/** What each round printed. A warning would be a line that is not JSON. */
function roundsOf(app, flags = []) {
  app.save({ 'config.capnp': configuration(flags) });
  const output = app.output(newest('@cloudflare/workerd-linux-64/bin/workerd'), ['test', 'config.capnp']);
  const lines = output.split('\n').filter((line) => !/\[ (TEST|PASS) \]/.test(line));
  return lines.map((line) => JSON.parse(line));
}

function bundle(app, ...flags) {
  const common = ['--bundle', '--format=esm', '--target=es2024', '--keep-names', '--outfile=dist/worker.js'];
  app.output(installed('@esbuild/linux-x64/bin/esbuild'), ['src/worker.ts', ...common, ...flags]);
  return app.read('dist/worker.js');
}

describe('bundled by esbuild, as Wrangler does it', () => {
  const conditions = '--conditions=workerd,worker,browser';

  test.each([
    ['as it is', {}],
    ['with the setting', SETTING],
  ])('every form runs %s', (_, options) => {
    const app = workerApp({ options });
    expect(bundle(app, conditions)).not.toContain(GENERATOR_TEXT);
    expect(roundsOf(app)).toEqual([CHECKED, CHECKED]);
    expect(roundsOf(app, ['no_nodejs_compat', 'no_nodejs_compat_v2'])).toEqual([CHECKED, CHECKED]);
  });

  test("the manual's conditions ship the production entry", () => {
    const app = workerApp();
    bundle(app, `--conditions=${/CONDITIONS=(\S+)/.exec(fromManual('setup', 'wrangler'))[1]}`);
    expect(roundsOf(app)).toEqual([UNCHECKED, UNCHECKED]);
  });
});

test.each([
  ['keeps the checks', '', CHECKED],
  ['strips them through the plugin', 'stripContracts()', UNCHECKED],
])('bundled by Vite with the setting, a worker %s', (_, plugin, expected) => {
  const config = `import stripContracts from 'class-contract/plugin/vite';
    const resolve = { conditions: ['workerd', 'worker', 'module', 'browser'] };
    export default { plugins: [${plugin}], ssr: { target: 'webworker', noExternal: true, resolve } };`;
  const app = workerApp({ options: SETTING, files: { 'vite.config.js': config } });
  app.node(newest('vite/bin/vite.js'), 'build', '--ssr', 'src/worker.ts');
  expect(roundsOf(app)).toEqual([expected, expected]);
  expect(app.read('dist/worker.js')).not.toContain(GENERATOR_TEXT);
  expect(app.read('dist/worker.js').includes(CLAUSE_TEXT)).toBe(expected === CHECKED);
});

describe.each([
  ['checked', 'module', CHECKED],
  ['production', 'class-contract-production', UNCHECKED],
])('a %s bundle that holds the generator', (_, condition, expected) => {
  test.each([false, true])('falls back without a word (used during start-up: %s)', (isUsedAtStart) => {
    const app = workerApp({ isUsedAtStart });
    expect(bundle(app, '--platform=node', `--conditions=${condition}`)).toContain(GENERATOR_TEXT);
    expect(roundsOf(app)).toEqual(Array(isUsedAtStart ? 3 : 2).fill(expected));
  });
});

test.each(['workerd', 'edge-light', 'worker', 'react-native'])(
  'the condition %s alone leaves the generator out',
  (name) => {
    const app = workerApp();
    expect(bundle(app, '--platform=node', `--conditions=${name}`)).not.toContain(GENERATOR_TEXT);
    expect(roundsOf(app)).toEqual([CHECKED, CHECKED]);
  },
);
