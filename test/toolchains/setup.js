// Makes a user's project outside the checkout: the tools from their lockfile, and the package from its tarball.
// With KEEP_TOOLCHAINS set to a folder, the project is made in there and kept, so the next run need not install the tools.
import { execFile } from 'node:child_process';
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
import { promisify } from 'node:util';

const NODES = [20, 22, 24, 26];

const SILENT_TOOLS = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

const execute = promisify(execFile);

const npm = (cwd, ...args) => execute('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd });

async function installNodes(project) {
  for (const major of NODES) {
    const prefix = join(project, `node${major}`);
    if (existsSync(join(prefix, 'bin/node'))) continue;
    const args = ['--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
    await execute('micromamba', ['create', '--yes', '--quiet', ...args, `nodejs=${major}`]).catch((cause) => {
      if (cause.code !== 'ENOENT') throw cause;
      throw new Error('These tests need micromamba on the path, to install each version of Node.', { cause });
    });
  }
}

/** Installs the tools that `folder` lists, unless it has them from the same lockfile. */
async function installTools(folder) {
  const lockfile = readFileSync(join(folder, 'package-lock.json'), 'utf8');
  const record = join(folder, 'node_modules/.installed-from');
  if (existsSync(record) && readFileSync(record, 'utf8') === lockfile) return;
  // No links, since several of the tools are called tsc.
  await npm(folder, 'ci', '--no-bin-links');
  writeFileSync(record, lockfile);
}

async function installPackage(project) {
  const { stdout } = await npm(new URL('../..', import.meta.url), 'pack', '--pack-destination', project);
  const tarball = join(project, stdout.trim().split('\n').at(-1));
  const installInto = (folder) => {
    rmSync(join(folder, 'node_modules/class-contract'), { recursive: true, force: true });
    return npm(folder, 'install', '--no-bin-links', '--prefer-offline', tarball);
  };
  await Promise.all([project, join(project, 'newest')].map(installInto));
  return tarball;
}

/** The project in `folder`, without what earlier tests wrote. It is a subfolder, so nothing else is ever deleted. */
function keptProject(folder) {
  const project = join(folder, 'class-contract-user');
  mkdirSync(join(project, 'newest'), { recursive: true });
  const kept = ['newest', 'node_modules', ...NODES.map((major) => `node${major}`)];
  for (const parent of [project, join(project, 'newest')])
    for (const name of readdirSync(parent)) if (!kept.includes(name)) rmSync(join(parent, name), { recursive: true });
  return project;
}

export default async function setup({ provide }) {
  Object.assign(process.env, SILENT_TOOLS);
  const folder = process.env.KEEP_TOOLCHAINS;
  const project = realpathSync(folder ? keptProject(folder) : mkdtempSync(join(tmpdir(), 'class-contract-user-')));
  for (const source of ['project', 'fixtures']) cpSync(new URL(source, import.meta.url), project, { recursive: true });
  await Promise.all([installTools(project), installTools(join(project, 'newest')), installNodes(project)]);
  provide('tarball', await installPackage(project));
  provide('project', project);
  return () => folder || rmSync(project, { recursive: true });
}
