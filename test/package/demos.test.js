import { expect, test } from 'vitest';
import { run } from '../support/helpers.js';

/** Without what differs from run to run: the count that sampling caught, if it is not 0, and the times. */
const steady = (output) =>
  output
    .replace(/caught [1-9]\d*/, 'caught N')
    .replace(/ +\d+\.\d{3}/g, ' T')
    .replace(/^member .*/m, (line) => line.replace(/ +/g, ' '));

test.each([
  'ledger',
  'ledger-production',
  'order-book',
  'repository',
  'queues',
  'resources',
  'sampling',
  'existing-code',
  'aspects',
])('the demo %s', async (name) => {
  const { status, stdout, stderr } = run(process.execPath, ['demo/run.js', name]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  await expect(steady(stdout)).toMatchFileSnapshot(`demo-output/${name}.txt`);
});
