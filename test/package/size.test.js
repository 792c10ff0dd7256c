import { expect, test } from 'vitest';
import { MOST_PRODUCTION_BYTES, smallBundleSize } from '../support/small-bundle.js';

test('a small class from the production entry, bundled for browsers, minified and gzipped, is within 16 kB', () => {
  expect(smallBundleSize('production')).toBeLessThanOrEqual(MOST_PRODUCTION_BYTES);
});
