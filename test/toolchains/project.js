import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { outputOf } from '../support/helpers.js';

export const project = inject('project');

export const installed = (path) => join(project, 'node_modules', path);

export const nodeBinary = (major) => join(project, `node${major}/bin/node`);

export function save(path, content) {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, path), typeof content === 'string' ? content : JSON.stringify(content));
}

/** Runs an installed tool's script in the project. */
export const tool = (script, args, env) =>
  outputOf(process.execPath, [installed(script), ...args], { cwd: project, env: { NODE_ENV: undefined, ...env } });
