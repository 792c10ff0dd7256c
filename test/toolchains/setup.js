// Makes a user's project outside the checkout: the tools from their lockfile, and the package from its tarball.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const NODES = [20, 22, 24, 26];

function installNode(project, major) {
  const args = ['--prefix', join(project, `node${major}`), '--override-channels', '--channel', 'conda-forge'];
  try {
    execFileSync('micromamba', ['create', '--yes', '--quiet', ...args, `nodejs=${major}`]);
  } catch (cause) {
    if (cause.code !== 'ENOENT') throw cause;
    throw new Error('These tests need micromamba on the path, to install each version of Node.', { cause });
  }
}

export default function setup({ provide }) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'class-contract-user-')));
  const npm = (cwd, ...args) =>
    execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd, encoding: 'utf8' });
  for (const file of ['package.json', 'package-lock.json'])
    cpSync(new URL(`project/${file}`, import.meta.url), join(project, file));
  cpSync(new URL('fixtures', import.meta.url), project, { recursive: true });
  const tarball = join(
    project,
    npm(new URL('../..', import.meta.url), 'pack', '--pack-destination', project)
      .trim()
      .split('\n')
      .at(-1),
  );
  // No links, since several of the tools are called tsc.
  npm(project, 'ci', '--no-bin-links');
  npm(project, 'install', '--no-bin-links', tarball);
  for (const major of NODES) installNode(project, major);
  provide('project', project);
  provide('tarball', tarball);
  return () => rmSync(project, { recursive: true });
}
