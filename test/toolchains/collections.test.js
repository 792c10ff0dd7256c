// The methods of Map and Set that only newer runtimes have.
import { expect, test } from 'vitest';
import { outputOf } from '../support/helpers.js';
import { installed, nodeBinary, project, save } from './project.js';

const PROGRAM = `
  import { deepStrictEqual, throws } from 'node:assert';
  import { contract, edit } from 'class-contract';
  const item = { n: 1 };
  const data = () => ({ set: new Set([1, 2, item]), other: new Set([item, 3]), map: new Map([['a', [0]]]) });
  const Store = contract(({ attr, method }) => {
    attr('data', data).immutable().readable();
    method('edit').impl((self, recipe) => edit(self, (draft) => recipe(draft.data)));
  });
  const recipes = [
    ...['union', 'intersection', 'difference', 'symmetricDifference', 'isSubsetOf', 'isSupersetOf', 'isDisjointFrom'].flatMap((name) => [
      (data) => { data.result = data.set[name](data.other); },
      (data) => { data.result = data.set.add(4)[name](new Set([item, 4])); },
      (data) => { data.result = new Set([1, 9])[name](data.set); },
    ]),
    (data) => { for (const key of 'abb') data.map.getOrInsert(key, []).push(1); },
    (data) => { for (const key of 'abb') data.map.getOrInsertComputed(key, (given) => [given]).push(1); },
  ];
  for (const recipe of recipes) {
    const [store, expected] = [new Store(), data()];
    store.edit(recipe);
    recipe(expected);
    deepStrictEqual(store.data, expected, String(recipe));
  }
  const { map } = new Store().data;
  throws(() => map.getOrInsert('z', 1), TypeError);
  throws(() => map.getOrInsertComputed('z', () => 1), TypeError);
  console.log(recipes.length + ' recipes, size ' + map.size);`;

test.each([
  ['Node 26', nodeBinary(26)],
  ['Bun', installed('@oven/bun-linux-x64-baseline/bin/bun')],
])('on %s they work on a draft as on mutable data, and an immutable Map refuses those that write', (_, binary) => {
  save('collections.mjs', PROGRAM);
  for (const flags of [[], ['--conditions=class-contract-production']]) {
    expect(outputOf(binary, [...flags, 'collections.mjs'], { cwd: project })).toBe('23 recipes, size 1\n');
  }
});
