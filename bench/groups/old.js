import rfdc from 'rfdc';
import { report, timesOf } from '../measure.js';
import { checked } from '../subjects/crowd.js';

const { contract, old } = checked;
const recordsOf = (length) => Array.from({ length }, (_, id) => ({ id, name: `record ${id}`, isOpen: true }));

const Table = contract('Table', ({ attr, ctor, method }) => {
  attr('items');
  ctor().impl((self, items) => {
    self.items = items;
  });
  const touch = (self) => self.items[0].id++;
  method('measured')
    .post((self) => self.items.length === old(self).items.length)
    .impl(touch);
  method('copied')
    .post((self) => self.items[0].id === old(self).items.find(() => true).id + 1)
    .impl(touch);
});

// The large copies are meant.
checked.check(Table, { warnings: false });

const [short, long] = [10, 100_000].map((length) => new Table(recordsOf(length)));
const measuring = (table) => () => {
  for (let call = 0; call < 1000; call++) table.measured();
};
const time = await timesOf({ short: measuring(short), long: measuring(long) }, 1000);
report('reading old(self).items.length: 100,000 items / 10', time.long, time.short, { ceiling: 2 });

const copy = rfdc();
for (const length of [1000, 100_000]) {
  const items = recordsOf(length);
  const table = new Table(items);
  const { ours, bare } = await timesOf({ ours: () => table.copied(), bare: () => copy({ items }) }, 1000, 'avg');
  report(`a call that copies ${length.toLocaleString('en')} records / bare rfdc`, ours, bare, {
    ceiling: 3,
    unit: 'µs',
  });
}
