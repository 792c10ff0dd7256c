import { expect, test } from 'vitest';
import { run } from '../support/helpers.js';

/** Without what differs from run to run: how often a budget let a clause run, if that was under 2,000, and the times. */
const steady = (output) =>
  output
    .replace(/ran 1?\d{1,3} times/, 'ran N times')
    .replace(/ +\d+\.\d{3}/g, ' T')
    .replace(/^member .*/m, (line) => line.replace(/ +/g, ' '));

test.each([
  'ledger',
  'ledger-production',
  'order-book',
  'repository',
  'queues',
  'resources',
  'service',
  'existing-code',
  'aspects',
])('the demo %s', async (name) => {
  const { status, stdout, stderr } = run(process.execPath, ['demo/run.js', name]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  await expect(steady(stdout)).toMatchFileSnapshot(`demo-output/${name}.txt`);
});
