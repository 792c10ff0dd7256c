import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

export const MOST_PRODUCTION_BYTES = 16_000;

/** The bytes of a small class from `entry`, bundled for browsers, minified and gzipped. */
export function smallBundleSize(entry) {
  const contents = `
    import { attr, contract, impl, invar, method, old, post, pre } from '../../dist/${entry}.js';
    export const Counter = contract('Counter', () => {
      attr('count', 0).readable();
      invar((self) => self.count >= 0);
      method('add');
      pre((self, n) => n > 0);
      post((self, n) => self.count === old(self).count + n);
      impl((self, n) => (self.count += n));
    });`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false };
  const [bundle] = buildSync({ stdin, ...options }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}
