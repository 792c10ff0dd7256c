// An abstract queue states the contract once; its descendants inherit it and add their own invariants.
import { contract, type Extend, old, value } from 'class-contract';

export interface Queue {
  readonly items: number[];
  readonly isFull: boolean;
  put(item: number): void;
  take(): number;
  /** Puts an item at the front, without a thought for the rules of any descendant. */
  squeezeIn(item: number): void;
}

type QueueShape = { public: Queue; abstract: true };

export const Queue = contract<QueueShape>('Queue', ({ attr, getter, method }) => {
  attr('items', []).readable();
  getter('isFull').impl(() => false);

  method('put')
    .abstract()
    .pre((self) => !self.isFull)
    .failmsg('the queue is full')
    .pre((_, item) => item > 0)
    .optional()
    .post((self) => self.items.length === old(self).items.length + 1);

  method('take')
    .pre((self) => self.items.length > 0)
    .failmsg('the queue is empty')
    .post((self) => value(self) === old(self).items[0])
    .impl((self) => self.items.shift() ?? 0);

  method('squeezeIn').impl((self, item) => {
    self.items.unshift(item);
  });
});

type BoundedShape = Extend<QueueShape, { public: { readonly capacity: number }; args: [capacity: number] }>;

export const BoundedQueue = contract<BoundedShape>(
  'BoundedQueue',
  ({ attr, ctor, getter, inherits, invar, method }) => {
    inherits(Queue);
    attr('capacity', 0).readable();
    invar((self) => self.items.length <= self.capacity);

    ctor()
      .pre((_, capacity) => capacity > 0)
      .impl((self, capacity) => {
        self.capacity = capacity;
      });
    getter('isFull').impl((self) => self.items.length >= self.capacity);
    method('put').impl((self, item) => {
      self.items.push(item);
    });
  },
);

export const OrderedQueue = contract<Extend<QueueShape>>('OrderedQueue', ({ inherits, invar, method }) => {
  inherits(Queue);
  // It reads the whole queue at every call, so it is the one to switch off when that hurts.
  invar((self) => self.items.every((item, at) => at === 0 || self.items[at - 1] <= item))
    .failmsg('the items are out of order')
    .optional();

  method('put').impl((self, item) => {
    self.items.splice(self.items.findLastIndex((other) => other <= item) + 1, 0, item);
  });
});
