// A small service that knows nothing of access levels, retries or timing, and gets all three.
import { setTimeout as sleep } from 'node:timers/promises';
import { guard, retry, timer, weave } from 'class-contract/aspect';

class Inventory {
  #stock = new Map([['bolts', 40]]);
  #outages = 2;

  constructor(readonly role: 'clerk' | 'manager') {}

  async getCount(item: string): Promise<number> {
    await sleep(5);
    if (this.#outages-- > 0) {
      console.log('    (the database timed out)');
      throw new Error('timeout');
    }
    return this.#stock.get(item) ?? 0;
  }

  async setCount(item: string, count: number): Promise<void> {
    await sleep(1);
    this.#stock.set(item, count);
  }
}

const timing = timer();
weave(Inventory, retry({ times: 3, backoff: 50 }), { match: /^get/ });
weave(
  Inventory,
  guard((call) => call.self.role === 'manager'),
  { match: /^set/ },
);
weave(Inventory, timing);

const clerk = new Inventory('clerk');
console.log('A clerk counts the bolts.');
console.log(`    ${await clerk.getCount('bolts')}`);

for (const inventory of [clerk, new Inventory('manager')]) {
  console.log(`A ${inventory.role} changes the count.`);
  console.log(
    `    ${await inventory.setCount('bolts', 0).then(
      () => 'done',
      (error) => error.message,
    )}`,
  );
}

console.log(`\n${timing.table()}`);
