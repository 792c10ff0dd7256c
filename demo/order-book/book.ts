// The selling side of an order book, which can be saved as JSON and loaded again.
import { contract, old, value } from 'class-contract';
import { Heap } from './heap.ts';
import { Level } from './level.ts';
import { Order } from './order.ts';

export interface SavedBook {
  orders: { id: string; price: number; shares: number }[];
}

export interface Book {
  readonly volume: number;
  offer(id: string, price: number, shares: number): Order;
  /** Buys at the lowest prices, from the oldest orders first. Gives what that cost. */
  buy(shares: number): number;
  toJSON(): SavedBook;
}

type BookShape = {
  public: Book;
  private: { byPrice: Map<number, Level>; cheapest: Heap<Level>; place: Book['offer']; ids(): string[] };
  ctors: { fromJSON: [saved: SavedBook] };
};

export const Book = contract<BookShape>('Book', ({ attr, ctor, getter, invar, method }) => {
  attr('byPrice', () => new Map());
  attr('cheapest', () => new Heap<Level>((a, b) => a.price < b.price));
  invar((self) => self.cheapest.size === self.byPrice.size);
  invar((self) => new Set(self.ids()).size === self.ids().length).failmsg('two orders have one id');

  ctor().impl(() => {});
  ctor('fromJSON').impl((self, saved) => {
    for (const { id, price, shares } of saved.orders) self.place(id, price, shares);
  });

  getter('volume').impl((self) => [...self.byPrice.values()].reduce((sum, level) => sum + level.volume, 0));
  method('ids')
    .private()
    .impl((self) => self.toJSON().orders.map(({ id }) => id));

  method('place')
    .private()
    .impl((self, id, price, shares) => {
      let level = self.byPrice.get(price);
      if (!level) {
        level = new Level(price);
        self.byPrice.set(price, level);
        self.cheapest.push(level);
      }
      return new Order(id, shares, level);
    });

  method('offer')
    .pre((self, id, price, shares) => !self.ids().includes(id) && price > 0 && shares > 0)
    .post((self, _id, _price, shares) => self.volume === old(self).volume + shares)
    .impl((self, id, price, shares) => self.place(id, price, shares));

  method('buy')
    .pre((self, shares) => shares > 0 && shares <= self.volume)
    .post((self, shares) => self.volume === old(self).volume - shares && value(self) > 0)
    .impl((self, shares) => {
      let cost = 0;
      for (let wanted = shares; wanted > 0; ) {
        const level = self.cheapest.first;
        if (level?.oldest) {
          const traded = Math.min(wanted, level.oldest.shares);
          level.oldest.fill(traded);
          cost += traded * level.price;
          wanted -= traded;
        } else self.byPrice.delete(self.cheapest.pop().price);
      }
      return cost;
    });

  method('toJSON').impl((self) => ({
    orders: [...self.byPrice.values()].flatMap(({ price, orders }) =>
      orders.map(({ id, shares }) => ({ id, price, shares })),
    ),
  }));
});
