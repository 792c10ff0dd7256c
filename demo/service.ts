// A service that leaves its checks on. The invariant reads the whole stock, so a budget holds it to 5% of the time.
// Violations go to a logger and the request goes on, and a limit keeps one broken object from flooding the log.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ContractViolation, check, contract } from 'class-contract';

type StockShape = {
  public: { sell(product: number): Promise<void>; refund(product: number): Promise<void> };
  private: { counts: number[]; total: number };
  args: [products: number];
};

let sums = 0;

function sumOf(counts: number[]): number {
  sums++;
  return counts.reduce((sum, count) => sum + count, 0);
}

const Stock = contract<StockShape>('Stock', ({ attr, ctor, invar, method }) => {
  attr('counts');
  attr('total');
  invar((self) => sumOf(self.counts) === self.total).failmsg('the total must be the sum of the counts');
  ctor().impl((self, products) => {
    self.counts = new Array(products).fill(1000);
    self.total = products * 1000;
  });
  method('sell')
    .pre((self, product) => self.counts[product] > 0)
    .impl(async (self, product) => {
      self.counts[product]--;
      self.total--;
      await nextTurn();
    });
  method('refund').impl(async (self, product) => {
    // The bug: the total stays as it was.
    self.counts[product]++;
    await nextTurn();
  });
});

const log: ContractViolation[] = [];
check('*', { budget: 0.05, limit: 2, values: false, action: (violation) => log.push(violation) });

const PRODUCTS = 200_000;
const stock = new Stock(PRODUCTS);
let requests = 0;

async function serve(count: number): Promise<void> {
  for (const end = requests + count; requests < end; requests++) await stock.sell(requests % PRODUCTS);
}

await serve(20_000);
console.log(`Served ${requests} requests, in which the invariant ran ${sums} times. Violations: ${log.length}.`);

console.log('\nA refund is rare, so it is checked:\n');
await stock.refund(7);
console.log(log[0].message);

while (log.length < 2) await serve(100);
await serve(20_000);
console.log(`\nThe service went on with the broken object, and the log has ${log.length} entries. The last:\n`);
console.log(log[1].message);
