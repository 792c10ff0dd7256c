// All the orders that wait at one price. This module and order.ts import each other.
import { contract, outer } from 'class-contract';
import { Order } from './order.ts';

export interface Level {
  readonly price: number;
  /** How many shares its orders offer in all. */
  readonly volume: number;
  readonly oldest: Order | undefined;
  readonly orders: readonly Order[];
}

type LevelShape = {
  public: Level;
  private: { queue: Order[]; append(order: Order): void; remove(order: Order): void };
  args: [price: number];
};

export const Level = contract<LevelShape>('Level', ({ attr, ctor, friend, getter, invar, method, peer }) => {
  friend(() => Order);
  attr('price', 0).readable();
  attr('volume', 0).readable();
  attr('queue', []);
  invar((self) => self.price > 0);
  invar((self) => self.volume === self.queue.reduce((sum, order) => sum + order.shares, 0));
  invar((self) => self.queue.every((order) => peer(order, Order).level === outer(self)));

  ctor().impl((self, price) => {
    self.price = price;
  });
  getter('oldest').impl((self) => self.queue[0]);
  getter('orders').impl((self) => [...self.queue]);

  method('append')
    .private()
    .impl((self, order) => {
      self.queue.push(order);
      self.volume += order.shares;
    });

  method('remove')
    .private()
    .pre((self, order) => self.queue.includes(order))
    .impl((self, order) => {
      self.queue.splice(self.queue.indexOf(order), 1);
      self.volume -= order.shares;
    });
});
