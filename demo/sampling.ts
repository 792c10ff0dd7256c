// A live async service, watched: one call in ten is checked, and violations are collected, not thrown.
import { setTimeout as sleep } from 'node:timers/promises';
import { type ContractViolation, check, contract, value } from 'class-contract';

type QuotesShape = { public: { quote(cents: number, percentOff: number): Promise<number> } };

const Quotes = contract<QuotesShape>('Quotes', ({ method }) => {
  method('quote')
    .pre((_, _cents, percentOff) => percentOff >= 0 && percentOff <= 100)
    .post((self) => Number.isInteger(value(self)))
    .failmsg('a price must be whole cents')
    .impl(async (_, cents, percentOff) => {
      await sleep(1);
      // The bug: nothing rounds.
      return (cents * (100 - percentOff)) / 100;
    });
});

const violations: ContractViolation[] = [];
check(Quotes, { sample: 0.1, values: false, action: (violation) => violations.push(violation) });

const quotes = new Quotes();
const prices = await Promise.all(Array.from({ length: 2000 }, (_, request) => quotes.quote(1000 + request, 50)));

console.log(`All ${prices.length} overlapping requests were served.`);
console.log(`${prices.filter((price) => !Number.isInteger(price)).length} of the prices were wrong.`);
console.log(`Sampling caught ${violations.length}. The first, with the customer's values kept out:\n`);
console.log(violations[0].message);
