import { report, timesOf } from '../measure.js';
import { accountIn } from '../subjects/account.js';
import { checked } from '../subjects/crowd.js';

const { contract } = checked;

const subclass = (...parents) =>
  contract('Sub', ({ inherits, method }) => {
    inherits(...parents);
    method('deposit').post(() => true);
  });

/** Defines the classes, and uses the last one, so that work put off until then is counted. */
const stacking = (count, step) => () => {
  let Class = accountIn(checked);
  for (let level = 0; level < count; level++) Class = step(Class);
  return new Class(0).deposit(1);
};

for (const [label, few, many, step] of [
  ['classes', 100, 1000, () => accountIn(checked)],
  ['levels of a chain', 10, 100, subclass],
  ['stacked diamonds', 2, 20, (Top) => subclass(subclass(Top), subclass(Top))],
]) {
  // Both sides define as many classes, so that they give the collector the same work.
  const repeated = () => Array.from({ length: many / few }, stacking(few, step));
  const time = await timesOf({ few: repeated, many: stacking(many, step) }, many * 1000);
  report(`defining, for each of ${many.toLocaleString('en')} ${label} / of ${few}`, time.many, time.few, {
    unit: 'µs',
  });
}
