// Classes with one costly clause, or without it. Each has a cheap precondition, and a body of about 200 ns.
import { contract, old, only, outer } from '../../dist/index.js';

function work(self, amount) {
  let hash = self.hash;
  for (let round = 0; round < 150; round++) hash = (Math.imul(hash, 31) + amount) | 0;
  self.hash = hash;
}

const isPositive = (_, amount) => amount > 0;

/** Lets the benchmark break an object outside any call. */
export const insides = new WeakMap();

export const ledger = (isCostly) =>
  contract('Ledger', ({ attr, ctor, invar, method }) => {
    attr('entries');
    attr('total', 0);
    attr('hash', 0);
    if (isCostly) {
      invar((self) => {
        let sum = 0;
        for (const entry of self.entries) sum += entry;
        return sum === self.total;
      });
    }
    ctor().impl((self, size) => {
      self.entries = Array.from({ length: size }, () => 1);
      self.total = size;
      insides.set(outer(self), self);
    });
    method('touch').pre(isPositive).impl(work);
  });

const recordsWith = (name, condition) =>
  contract(name, ({ attr, ctor, method }) => {
    attr('records');
    attr('hash', 0);
    ctor().impl((self, size) => {
      self.records = Array.from({ length: size }, (_, id) => ({ id, price: id }));
    });
    const touch = method('touch').pre(isPositive).impl(work);
    if (condition) touch.post(condition);
  });

export const catalogue = (isCostly) => recordsWith('Catalogue', isCostly && only('hash'));

export const history = (isCostly) =>
  recordsWith(
    'History',
    isCostly && ((self) => old(self).records.every(({ price }, at) => price === self.records[at].price)),
  );

/** Gives the number of calls that it has made. */
export function touchAll(objects) {
  for (let call = 0; call < 1000; call++) objects[call % objects.length].touch(1);
  return 1000;
}
