// A real program has many contract classes, and one class alone would flatter the wrappers that they share.
import * as checked from '../../dist/index.js';
import * as production from '../../dist/production.js';
import { fresh } from '../measure.js';

export { checked, production };

for (const build of [checked, production]) {
  for (let id = 0; id < 20; id++) (await fresh('other')).run(build, id);
}
