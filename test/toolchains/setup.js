// Makes a user's project outside the checkout: the tools from their lockfile, and the package from its tarball.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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
  // No links, since three of the tools are called node and three tsc.
  npm(project, 'ci', '--no-bin-links');
  npm(project, 'install', '--no-bin-links', tarball);
  provide('project', project);
  provide('tarball', tarball);
  return () => rmSync(project, { recursive: true });
}
