// Lists the files of a folder, and tells where a path really leads.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { CommandError } from './command.ts';

const SKIPPED = new Set(['node_modules', '.git']);

/** The path with every link followed. Its last parts need not exist yet. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  const parent = dirname(resolve(path));
  return parent === resolve(path) ? parent : join(realPathOf(parent), basename(path));
}

/** Whether `path` is `folder` or lies in it. Both are real paths. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The files in `folder` and below it, relative to it and in order. Links are followed, as a compiler follows them. */
export function filesIn(folder: string, foldersAbove: readonly string[] = []): string[] {
  const real = realPathOf(folder);
  if (foldersAbove.includes(real)) throw new CommandError(`${folder} is a link to a folder that holds it`);
  return readdirSync(folder)
    .filter((name) => !SKIPPED.has(name))
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return filesIn(path, [...foldersAbove, real]).map((file) => join(name, file));
      // A link that leads nowhere, such as an editor's lock, has nothing to copy.
      return stats?.isFile() ? [name] : [];
    });
}
