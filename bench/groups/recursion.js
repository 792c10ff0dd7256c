// Each depth is that of a first call, before anything is optimised.
import * as checked from '../../dist/index.js';
import * as production from '../../dist/production.js';

let depth;

const diverIn = ({ contract, old }) =>
  contract('Diver', ({ attr, invar, method }) => {
    attr('level', 0);
    invar((self) => self.level >= 0);
    method('dive')
      .pre((_, level) => level >= 0)
      .post((self) => self.level === old(self).level)
      .impl((self, level) => {
        depth = level;
        return self.dive(level + 1) + 1;
      });
  });

class Native {
  dive(level) {
    depth = level;
    return this.dive(level + 1) + 1;
  }
}

for (const [label, Class, floor] of [
  ['checked', diverIn(checked), 3000],
  ['production', diverIn(production)],
  ['native', Native],
]) {
  try {
    new Class().dive(0);
  } catch {
    const verdict = floor ? `at least ${floor}${depth < floor ? '  MISSED' : ''}` : '';
    console.log(`  ${`depth of recursion, ${label}`.padEnd(62)}${String(depth).padStart(9)}${''.padEnd(34)}${verdict}`);
  }
}
