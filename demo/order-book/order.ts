// An offer to sell shares. It points at its level, and the level points back at it.
import { contract, old, outer } from 'class-contract';
import { Level } from './level.ts';

export interface Order {
  readonly id: string;
  readonly shares: number;
  fill(shares: number): void;
  cancel(): void;
  /** Has a planted bug. */
  enlarge(shares: number): void;
}

type OrderShape = {
  public: Order;
  private: { level: Level | undefined };
  args: [id: string, shares: number, level: Level];
};

export const Order = contract<OrderShape>('Order', ({ attr, ctor, friend, invar, method, peer }) => {
  friend(() => Level);
  attr('id', '').readable();
  attr('shares', 0).readable();
  attr('level');
  invar((self) => !self.level || (self.shares > 0 && peer(self.level, Level).queue.includes(outer(self))));

  ctor().impl((self, id, shares, level) => {
    self.id = id;
    self.shares = shares;
    self.level = level;
    peer(level, Level).append(outer(self));
  });

  method('fill')
    .pre((self, shares) => self.level !== undefined && shares > 0 && shares <= self.shares)
    .post((self, shares) => self.shares === old(self).shares - shares)
    .impl((self, shares) => {
      if (shares === self.shares) self.cancel();
      self.shares -= shares;
      if (self.level) peer(self.level, Level).volume -= shares;
    });

  method('cancel').impl((self) => {
    if (self.level) peer(self.level, Level).remove(outer(self));
    self.level = undefined;
  });

  method('enlarge').impl((self, shares) => {
    // The bug: this opens the level, and gives it one share too few.
    if (self.level) peer(self.level, Level).volume += shares - 1;
    self.shares += shares;
  });
});
