// A generic class: a binary heap of any kind of item.
import { contract, generic, old } from 'class-contract';

export interface Heap<T> {
  readonly size: number;
  readonly first: T | undefined;
  push(item: T): void;
  pop(): T;
}

type HeapShape<T> = {
  public: Heap<T>;
  private: { items: T[]; comesBefore: (a: T, b: T) => boolean };
  args: [comesBefore: (a: T, b: T) => boolean];
};

const parentOf = (at: number): number => (at - 1) >> 1;

export const Heap = generic(<T>() =>
  contract<HeapShape<T>>('Heap', ({ attr, ctor, getter, invar, method }) => {
    attr('items', []);
    attr('comesBefore');
    invar((self) => self.items.every((item, at) => at === 0 || !self.comesBefore(item, self.items[parentOf(at)])));

    ctor().impl((self, comesBefore) => {
      self.comesBefore = comesBefore;
    });
    getter('size').impl((self) => self.items.length);
    getter('first').impl((self) => self.items[0]);

    method('push')
      .post((self) => self.size === old(self).size + 1)
      .impl(({ items, comesBefore }, item) => {
        let at = items.length;
        for (; at > 0 && comesBefore(item, items[parentOf(at)]); at = parentOf(at)) items[at] = items[parentOf(at)];
        items[at] = item;
      });

    method('pop')
      .pre((self) => self.size > 0)
      .post((self) => self.size === old(self).size - 1)
      .impl(({ items, comesBefore }) => {
        const [first] = items;
        const [last] = items.splice(-1);
        let at = 0;
        for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
          if (child + 1 < items.length && comesBefore(items[child + 1], items[child])) child++;
          if (!comesBefore(items[child], last)) break;
          items[at] = items[child];
        }
        if (items.length > 0) items[at] = last;
        return first;
      });
  }),
);
