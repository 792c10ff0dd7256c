import { expect, test } from 'vitest';
import { outputOf } from '../support/helpers.js';
import { project } from './project.js';

test.each([
  ['checked', []],
  ['production', ['-C', 'class-contract-production']],
])('promises of real libraries, %s', (build, flags) => {
  expect(outputOf(process.execPath, [...flags, 'lazy-promises.mjs', build], { cwd: project })).toBe(
    'postgres.js\np-lazy\ngot\nBluebird\n',
  );
});
