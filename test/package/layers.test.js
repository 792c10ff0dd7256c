import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/helpers.js';

/** A folder may import from those on earlier rows. `types` holds no code, and any folder may use it. */
const LAYERS = [
  ['language'],
  ['errors'],
  ['wrapping'],
  ['dsl', 'copying', 'reading'],
  ['hierarchy'],
  ['objects'],
  ['analysis'],
  ['old', 'frame'],
  ['reports'],
  ['metering'],
  ['checks'],
  ['generating'],
  ['ordinary', 'aspects', 'settings'],
  ['inspection'],
  ['exercise', 'plugin'],
  ['cli'],
];
const rankOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

const sources = readdirSync(join(root, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => [file.replaceAll('\\', '/'), readFileSync(join(root, 'src', file), 'utf8')]);

test('no import runs against the direction of the layers', () => {
  const wrong = sources.flatMap(([file, text]) => {
    const [folder] = file.split('/');
    if (folder === file || folder === 'types') return [];
    return [...text.matchAll(/from '(\.[^']+)'/g)]
      .map(([, path]) => posix.join(posix.dirname(file), path).split('/')[0])
      .filter(
        (target) =>
          target !== folder && target !== 'types' && !(rankOf(target) >= 0 && rankOf(target) < rankOf(folder)),
      )
      .map((target) => `${file} -> ${target}`);
  });
  expect(wrong).toEqual([]);
});

test('no imports form a circle, those of types included', () => {
  const importsOf = new Map(
    sources.map(([file, text]) => [
      file,
      [...text.matchAll(/from '(\.[^']+)'/g)].map(([, path]) => posix.join(posix.dirname(file), path)),
    ]),
  );
  const cleared = new Set();
  const circles = [];
  const visit = (file, way) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' -> '));
    else if (!cleared.has(file)) for (const next of importsOf.get(file)) visit(next, [...way, file]);
    cleared.add(file);
  };
  for (const file of importsOf.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

test('only the readers and writers of files, and the build tools, import a Node module', () => {
  const importers = sources.filter(([, text]) => text.includes("from 'node:")).map(([file]) => file);
  expect(importers.filter((file) => !/^(cli|plugin)\//.test(file))).toEqual(['settings/file.ts']);
});

test('the manual lists exactly the error codes that the source has', () => {
  const raising = sources.filter(([file]) => /^errors\/|reports\/violation/.test(file));
  const codes = new Set(raising.flatMap(([, text]) => text.match(/(?<=')[A-Z][A-Z_]{4,}(?=')/g) ?? []));
  expect(new Set(readFileSync(join(root, 'docs/errors.md'), 'utf8').match(/(?<=^\| `)[A-Z_]+(?=`)/gm))).toEqual(codes);
});
