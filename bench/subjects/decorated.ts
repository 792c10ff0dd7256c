import * as peer from '@final-hill/decorator-contracts';

@peer.invariant((self: PeerAccount) => self.balance >= 0)
export class PeerAccount extends peer.Contracted {
  _balance = 0;

  get balance(): number {
    return this._balance;
  }

  @peer.demands((_, [amount]) => amount !== 0)
  @peer.ensures((self, [amount], old) => self.balance === old.balance + amount)
  deposit(amount: number): number {
    return (this._balance += amount);
  }
}

export function decoratedIn({ ensures, invariant, old, requires }) {
  @invariant((self: Account) => self.balance >= 0)
  class Account {
    _balance = 0;

    get balance(): number {
      return this._balance;
    }

    @requires((_: Account, amount: number) => amount !== 0)
    @ensures((self: Account, amount: number) => self.balance === old(self).balance + amount)
    deposit(amount: number): number {
      return (this._balance += amount);
    }
  }
  return Account;
}
