// A ledger with a planted bug, which a postcondition catches.
import { contract, old } from 'class-contract';
import { attempt } from './attempt.ts';

interface Ledger {
  readonly total: number;
  balanceOf(name: string): number;
  deposit(name: string, cents: number): void;
  transfer(from: string, to: string, cents: number): void;
}

type LedgerShape = { public: Ledger; private: { balances: Map<string, number> } };

const Ledger = contract<LedgerShape>('Ledger', ({ attr, getter, invar, method }) => {
  attr('balances', new Map());
  invar((self) => [...self.balances.values()].every((cents) => cents >= 0));

  getter('total').impl((self) => [...self.balances.values()].reduce((sum, cents) => sum + cents, 0));
  method('balanceOf').impl((self, name) => self.balances.get(name) ?? 0);

  method('deposit')
    .pre((_, _name, cents) => Number.isInteger(cents) && cents > 0)
    .impl((self, name, cents) => {
      self.balances.set(name, self.balanceOf(name) + cents);
    });

  method('transfer')
    .pre((self, from, _to, cents) => cents > 0 && cents <= self.balanceOf(from))
    .failmsg('the payer cannot afford it')
    .post((self) => self.total === old(self).total)
    .failmsg('a transfer must not make or lose money')
    .impl((self, from, to, cents) => {
      // The bug: both balances are read first, which goes wrong when the two accounts are one.
      const [paying, paid] = [self.balanceOf(from), self.balanceOf(to)];
      self.balances.set(from, paying - cents).set(to, paid + cents);
    });
});

const ledger = new Ledger();
attempt('Deposit 1000 into checking.', () => ledger.deposit('checking', 1000));
attempt('Transfer 300 from checking to savings.', () => ledger.transfer('checking', 'savings', 300));
attempt('Transfer 200 from savings to savings.', () => ledger.transfer('savings', 'savings', 200));
console.log(`1000 went in, and the ledger holds ${ledger.total}.`);
