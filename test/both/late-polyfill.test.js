import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { isChecked, root } from '../support/helpers.js';

const source = `
  import { check, contract } from 'class-contract';
  const File = contract(({ attr, dtor }) => [attr('name', 'file'), dtor().impl((self) => log.push(self.name))]);
  const [file, later, undo] = [new File(), new File(), check('*', false)];
  Symbol.dispose = Symbol('Symbol.dispose');
  Symbol.asyncDispose = Symbol('Symbol.asyncDispose');
  (async () => {
    {
      using first = file;
      await using second = later;
      using third = undo;
    }
    log.push(undo[Symbol.dispose] === undo.undo, file.missing, String(undo));
  })().then(done, done);`;

test('using works when the symbols are polyfilled after the objects were made', async () => {
  const conditions = isChecked ? [] : ['class-contract-production'];
  const stdin = { contents: source, resolveDir: root };
  const [{ text }] = buildSync({ stdin, conditions, bundle: true, target: 'es2022', write: false }).outputFiles;
  // Newer engines have the symbols in every realm.
  const bare = `{
    const real = Symbol;
    globalThis.Symbol = (description) => real(description);
    for (const key of Object.getOwnPropertyNames(real)) if (!/dispose|^(name|length)$/i.test(key)) Symbol[key] = real[key];
  }`;
  const log = [];
  const error = await new Promise((done) => runInNewContext(bare + text, { log, done }));
  expect([error, ...log]).toEqual([undefined, 'file', 'file', true, undefined, '[object Object]']);
});
