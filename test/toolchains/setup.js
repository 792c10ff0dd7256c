// Makes a user's project outside the checkout: the tools from their lockfile, and the package from its tarball.
// With KEEP_TOOLCHAINS set to a folder, the project is made in there and kept, so the next run need not install the tools.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const NODES = [20, 22, 24, 26];

const SILENT_TOOLS = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  WRANGLER_SEND_METRICS: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd, encoding: 'utf8' });

function installNode(project, major) {
  const prefix = join(project, `node${major}`);
  if (existsSync(join(prefix, 'bin/node'))) return;
  const args = ['--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  try {
    execFileSync('micromamba', ['create', '--yes', '--quiet', ...args, `nodejs=${major}`]);
  } catch (cause) {
    if (cause.code !== 'ENOENT') throw cause;
    throw new Error('These tests need micromamba on the path, to install each version of Node.', { cause });
  }
}

/** Installs the tools, unless the project has them from the same lockfile. */
function installTools(project) {
  cpSync(new URL('project', import.meta.url), project, { recursive: true });
  const lockfile = readFileSync(join(project, 'package-lock.json'), 'utf8');
  const record = join(project, 'node_modules/.installed-from');
  if (existsSync(record) && readFileSync(record, 'utf8') === lockfile) return;
  // No links, since several of the tools are called tsc.
  npm(project, 'ci', '--no-bin-links');
  writeFileSync(record, lockfile);
}

function installPackage(project) {
  const packed = npm(new URL('../..', import.meta.url), 'pack', '--pack-destination', project);
  const tarball = join(project, packed.trim().split('\n').at(-1));
  rmSync(join(project, 'node_modules/class-contract'), { recursive: true, force: true });
  npm(project, 'install', '--no-bin-links', '--prefer-offline', tarball);
  return tarball;
}

/** The project in `folder`, without what earlier tests wrote. It is a subfolder, so nothing else is ever deleted. */
function keptProject(folder) {
  const project = join(folder, 'class-contract-user');
  mkdirSync(project, { recursive: true });
  const kept = ['node_modules', ...NODES.map((major) => `node${major}`)];
  for (const name of readdirSync(project)) if (!kept.includes(name)) rmSync(join(project, name), { recursive: true });
  return project;
}

export default function setup({ provide }) {
  Object.assign(process.env, SILENT_TOOLS);
  const folder = process.env.KEEP_TOOLCHAINS;
  const project = realpathSync(folder ? keptProject(folder) : mkdtempSync(join(tmpdir(), 'class-contract-user-')));
  installTools(project);
  provide('tarball', installPackage(project));
  cpSync(new URL('fixtures', import.meta.url), project, { recursive: true });
  for (const major of NODES) installNode(project, major);
  provide('project', project);
  return () => folder || rmSync(project, { recursive: true });
}
