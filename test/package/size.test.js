import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../support/helpers.js';

test('a small class from the production entry, bundled for browsers, minified and gzipped, is within 16 kB', () => {
  const contents = `
    import { attr, contract, impl, invar, method, old, post, pre } from './dist/production.js';
    export const Counter = contract('Counter', () => {
      attr('count', 0).readable();
      invar((self) => self.count >= 0);
      method('add');
      pre((self, n) => n > 0);
      post((self, n) => self.count === old(self).count + n);
      impl((self, n) => (self.count += n));
    });`;
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false };
  const [bundle] = buildSync({ stdin: { contents, resolveDir: root }, ...options }).outputFiles;
  expect(gzipSync(bundle.contents, { level: 9 }).length).toBeLessThanOrEqual(16_000);
});
