import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check } from 'class-contract';
import { onTestFinished, vi } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const isChecked = process.env.BUILD !== 'production';

/** False in the runs that forbid code from text, and so use the general engine alone. */
export const isGenerated = !process.execArgv.includes('--disallow-code-generation-from-strings');

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** A switch that lasts until the end of the test. */
export function switched(target, setting) {
  const undo = check(target, setting);
  onTestFinished(undo.undo);
  return undo;
}

export const silencedWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});

export const tick = () => new Promise((resolve) => setTimeout(resolve));

export function run(command, args, { cwd = root, env, input } = {}) {
  const options = { cwd, input, encoding: 'utf8', maxBuffer: Infinity, env: { ...process.env, NO_COLOR: '1', ...env } };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (error) throw error;
  return { status, stdout, stderr };
}

/** The output of a command that must succeed. */
export function outputOf(command, args, options) {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}\n${stdout}\n${stderr}`);
  return stdout;
}

/** Runs an ES module in a process of its own, where the garbage collector can be called. */
export function runModule(source, { flags = [], env } = {}) {
  const conditions = isChecked ? [] : ['-C', 'class-contract-production'];
  return run(process.execPath, [...conditions, '--expose-gc', ...flags, '--input-type=module'], { input: source, env });
}

/** A folder, for the length of the test, in which `class-contract` is this checkout and `packages` are its own. */
export function scratch(packages = []) {
  const folder = mkdtempSync(join(tmpdir(), 'class-contract-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/class-contract'), 'junction');
  for (const name of packages)
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  return folder;
}
