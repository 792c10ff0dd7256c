import { describe, expect, test } from 'vitest';
import { outputOf } from '../support/helpers.js';

describe.each(['class-contract', 'class-contract/production'])('%s', (entry) => {
  /** What `program` prints, where `preparation` has run before the library loads. */
  const printedBy = (program, { preparation = '', flags = [] }) => {
    const input = `${preparation}
      const { atomically, clone, contract, edit, equal, invariant } = await import('${entry}');
      ${program}`;
    return outputOf(process.execPath, [...flags, '--input-type=module'], { input }).trim();
  };

  test('copies, compares, edits and puts back where the built-ins are frozen', () => {
    const program = `
      const data = () => [new Map([[1, {}]]), new Set([1]), new Date(1), /a/g, new Uint8Array(1), new RangeError('m'), [{}]];
      const Shelf = contract(({ attr, method }) => {
        attr('items', data()).readable();
        attr('index', new Map()).immutable().readable();
        method('file').impl((self) => edit(self, (draft) => draft.index.set(1, 2)));
        method('spoil').impl((self) => atomically(self, () => {
          const [map, set, date, , bytes] = self.items;
          throw [map.clear(), set.add(2), date.setTime(2), bytes.fill(2)];
        }));
      });
      const shelf = new Shelf();
      shelf.file();
      try { shelf.spoil(); } catch {}
      const { items, index } = clone(shelf);
      console.log(equal(items, data()), equal(items[0], new Map()), items[0].size, items[2].getTime(), index.get(1));`;
    expect(printedBy(program, { flags: ['--frozen-intrinsics'] })).toBe('true false 1 1 2');
  });

  test('copies instances where the engine keeps no text of functions', () => {
    const preparation = `
      const { toString } = Function.prototype;
      Function.prototype.toString = function () {
        const text = toString.call(this);
        return text.endsWith('{ [native code] }') ? text : 'function ' + this.name + '(a0) { [bytecode] }';
      };`;
    const program = `
      class Tally { n = 0; }
      const Vault = invariant(() => true)(class { static #n = 4; static read() { return this.#n; } });
      const tally = new Tally();
      try { atomically(tally, () => { throw tally.n++; }); } catch {}
      console.log(tally.n, equal(tally, new Tally()), equal(new WeakMap(), new WeakMap()), Vault.read());`;
    expect(printedBy(program, { preparation })).toBe('0 true false 4');
  });
});
