import { MOST_PRODUCTION_BYTES, smallBundleSize } from '../../test/support/small-bundle.js';

for (const [entry, ceiling] of [['production', MOST_PRODUCTION_BYTES / 1000], ['index']]) {
  const size = smallBundleSize(entry) / 1000;
  const label = `a small class, ${ceiling ? 'production' : 'checked'}, minified and gzipped`;
  const verdict = ceiling ? `at most ${ceiling}${size > ceiling ? '  MISSED' : ''}` : '';
  console.log(`  ${label.padEnd(62)}${`${size.toFixed(1)} kB`.padStart(9)}${''.padEnd(34)}${verdict}`);
}
