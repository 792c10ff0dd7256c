// The real implementation: one file for each record, in a temporary folder.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { retrofit } from 'class-contract';
import { Repository } from './repository.ts';

export class FileRepository implements Repository {
  static {
    retrofit(this, Repository);
  }

  readonly #folder = mkdtempSync(join(tmpdir(), 'repository-'));

  get size(): number {
    return readdirSync(this.#folder).length;
  }

  find(id: string): string | undefined {
    const file = join(this.#folder, id);
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  }

  save(id: string, text: string): void {
    writeFileSync(join(this.#folder, id), text);
  }

  remove(id: string): boolean {
    const file = join(this.#folder, id);
    const existed = existsSync(file);
    rmSync(file, { force: true });
    return existed;
  }

  [Symbol.dispose](): void {
    rmSync(this.#folder, { recursive: true });
  }
}
