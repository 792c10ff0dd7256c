import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const small = (entry) => `
  import { attr, contract, impl, invar, method, old, post, pre } from '../../dist/${entry}.js';
  export const Counter = contract('Counter', () => {
    attr('count', 0).readable();
    invar((self) => self.count >= 0);
    method('add');
    pre((self, n) => n > 0);
    post((self, n) => self.count === old(self).count + n);
    impl((self, n) => (self.count += n));
  });`;

for (const [entry, ceiling] of [['production', 13], ['index']]) {
  const stdin = { contents: small(entry), resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  const size = gzipSync(bundle.contents, { level: 9 }).length / 1000;
  const label = `a small class, ${ceiling ? 'production' : 'checked'}, minified and gzipped`;
  const verdict = ceiling ? `at most ${ceiling}${size > ceiling ? '  MISSED' : ''}` : '';
  console.log(`  ${label.padEnd(62)}${`${size.toFixed(1)} kB`.padStart(9)}${''.padEnd(34)}${verdict}`);
}
