import { report, settledHeap } from '../measure.js';
import { accountIn, Native } from '../subjects/account.js';
import { checked, production } from '../subjects/crowd.js';

async function bytesOfEach(Class) {
  const kept = new Array(200_000).fill(null);
  const before = await settledHeap();
  for (let index = 0; index < kept.length; index++) kept[index] = new Class(index);
  return ((await settledHeap()) - before) / kept.length;
}

const native = await bytesOfEach(Native);
report('heap for each production object / native', await bytesOfEach(accountIn(production)), native, {
  ceiling: 3,
  unit: 'bytes',
});
report('heap for each checked object / native', await bytesOfEach(accountIn(checked)), native, { unit: 'bytes' });

const Account = accountIn(checked);
for (const [label, count, use] of [
  ['a million short-lived objects', 1_000_000, () => new Account(0).deposit(1)],
  ['ten thousand short-lived classes', 10_000, () => new (accountIn(checked))(0).deposit(1)],
]) {
  // A first batch lets the engine's tables grow to their working size.
  const heaps = [];
  for (const _ of ['first', 'second']) {
    for (let index = 0; index < count; index++) use();
    heaps.push((await settledHeap()) / 1e6);
  }
  report(`heap after ${label} / before`, heaps[1], heaps[0], { unit: 'MB' });
}
