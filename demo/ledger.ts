// Accounts, and a ledger that moves money between them. Two bugs are planted, and the contract catches both.
import { atomically, contract, old, only } from 'class-contract';
import { attempt } from './attempt.ts';

class InsufficientFunds extends Error {
  override name = 'InsufficientFunds';
}

class AccountFrozen extends Error {
  override name = 'AccountFrozen';
}

const sum = (amounts: number[]): number => amounts.reduce((total, cents) => total + cents, 0);
const isAmount = (cents: number): boolean => Number.isInteger(cents) && cents > 0;

interface Account {
  readonly balance: number;
  isFrozen: boolean;
  deposit(cents: number): void;
  withdraw(cents: number): void;
  largestWithdrawal(): number;
}

type AccountShape = { public: Account; private: { name: string; entries: number[] }; args: [name: string] };

const Account = contract<AccountShape>('Account', ({ attr, ctor, invar, method }) => {
  attr('name', '');
  attr('balance', 0).readable();
  attr('entries', []);
  attr('isFrozen', false).writable().takes(Boolean);
  invar((self) => self.balance >= 0 && self.balance === sum(self.entries));

  ctor().impl((self, name) => {
    self.name = name;
  });

  method('deposit')
    .takes(isAmount)
    .raises(AccountFrozen, (self) => self.isFrozen)
    .post((self, cents) => self.balance === old(self).balance + cents)
    .post(only('balance', 'entries'))
    .impl((self, cents) => {
      if (self.isFrozen) throw new AccountFrozen(`${self.name} is frozen`);
      self.balance += cents;
      self.entries.push(cents);
    });

  method('withdraw')
    .takes(isAmount)
    .raises(AccountFrozen, (self) => self.isFrozen)
    .raises(InsufficientFunds, (self, cents) => cents > self.balance)
    .post((self, cents) => self.balance === old(self).balance - cents)
    .post(only('balance', 'entries'))
    .impl((self, cents) => {
      if (self.isFrozen) throw new AccountFrozen(`${self.name} is frozen`);
      // The first bug: this should be >.
      if (cents >= self.balance) throw new InsufficientFunds(`${self.name} holds only ${self.balance}`);
      self.balance -= cents;
      self.entries.push(-cents);
    });

  method('largestWithdrawal')
    .raises()
    .post(only())
    // The second bug: sort() works in place, so this query shuffles the account's history.
    .impl((self) => Math.max(0, -(self.entries.sort((a, b) => a - b)[0] ?? 0)));
});

interface Ledger {
  readonly total: number;
  readonly summary: string;
  open(name: string): Account;
  transfer(from: string, to: string, cents: number): void;
}

type LedgerShape = {
  public: Ledger;
  private: { accounts: Map<string, Account>; journal: string[]; account(name: string): Account };
};

const Ledger = contract<LedgerShape>('Ledger', ({ attr, getter, method }) => {
  attr('accounts', new Map());
  attr('journal', []);

  getter('total').impl((self) => sum([...self.accounts.values()].map(({ balance }) => balance)));
  getter('summary').impl((self) => {
    const balances = [...self.accounts].map(([name, { balance }]) => `${name} ${balance}`);
    return `${balances.join(', ')}; transfers: ${self.journal.length}`;
  });
  method('account')
    .private()
    .impl((self, name) => self.accounts.get(name) as Account);

  method('open')
    .pre((self, name) => !self.accounts.has(name))
    .post(only('accounts'))
    .impl((self, name) => self.accounts.set(name, new Account(name)) && self.account(name));

  method('transfer')
    .pre((self, from, to) => self.accounts.has(from) && self.accounts.has(to))
    .raises(AccountFrozen, (self, from, to) => self.account(from).isFrozen || self.account(to).isFrozen)
    .raises(InsufficientFunds, (self, from, _to, cents) => cents > self.account(from).balance)
    .post((self) => self.total === old(self).total)
    .failmsg('a transfer must not make or lose money')
    .impl((self, from, to, cents) =>
      // If the deposit is refused, the withdrawal and the line in the journal are undone.
      atomically(self, () => {
        self.journal.push(`${cents} from ${from} to ${to}`);
        self.account(from).withdraw(cents);
        self.account(to).deposit(cents);
      }),
    );
});

const ledger = new Ledger();
const checking = ledger.open('checking');
const savings = ledger.open('savings');

function step(what: string, action: () => unknown): void {
  attempt(what, action, [InsufficientFunds, AccountFrozen]);
  console.log(`    [${ledger.summary}]`);
}

step('Deposit 1000 into checking.', () => checking.deposit(1000));
step('Transfer 300 from checking to savings.', () => ledger.transfer('checking', 'savings', 300));
step('Transfer 5000: an error that the contract lists.', () => ledger.transfer('checking', 'savings', 5000));
step('Freeze savings, and transfer 200: the withdrawal is undone.', () => {
  savings.isFrozen = true;
  ledger.transfer('checking', 'savings', 200);
});
step('Thaw savings, and transfer all 300 back.', () => {
  savings.isFrozen = false;
  ledger.transfer('savings', 'checking', 300);
});
step('Ask for the largest withdrawal from checking.', () => console.log(`    ${checking.largestWithdrawal()}`));
