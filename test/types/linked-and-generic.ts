import { contract, type Extend, generic, inherited, old, type Self, value } from 'class-contract';
import { Level } from '../../demo/order-book/level.ts';
import { Order } from '../../demo/order-book/order.ts';
import { typeOf } from './same.ts';

interface Stack<T> {
  readonly size: number;
  readonly top: T | undefined;
  push(item: T): number;
  pop(): T;
}

type StackShape<T> = { public: Stack<T>; private: { items: T[]; spare: T }; args: [...items: T[]]; abstract: true };

const Stack = generic(<T>() =>
  contract<StackShape<T>>('Stack', ({ attr, ctor, getter, method }) => {
    attr('items', []);
    attr('spare');
    ctor().impl((self, ...items) => self.items.push(...items));
    getter('size').impl((self) => self.items.length);
    getter('top').impl((self) => self.items.at(-1));
    method('push')
      .post((self, item) => self.top === item && value(self) === old(self).size + 1)
      .impl((self, item) => {
        typeOf(item).is<T>();
        // @ts-expect-error: T is no number
        self.items.push(1);
        self.spare = item;
        return self.items.push(item);
      });
    method('pop')
      .post((self) => value(self) === old(self).top)
      .abstract();
  }),
);

type PairsShape<Key extends string, T> = Extend<StackShape<[Key, T]>, { public: { keys(): Key[] } }>;

const Pairs = generic(<Key extends string, T>() =>
  contract<PairsShape<Key, T>>('Pairs', ({ inherits, method }) => {
    inherits(Stack);
    method('pop').impl((self) => self.items.splice(-1)[0]);
    method('push').impl((self, pair) => inherited(self, Stack<[Key, T]>).push(pair));
    method('keys').impl((self) => self.items.map(([key]) => key));
  }),
);

typeOf(new Pairs<'a', number>().pop()).is<['a', number]>();
typeOf(new Pairs(['id', true]).keys()).is<'id'[]>();
// @ts-expect-error: it is abstract
new Stack<number>();
// @ts-expect-error: the wrong kind of item
new Pairs<string, number>().push(['a', 'b']);
// @ts-expect-error: the wrong kind of key
new Pairs<number, number>();

type BoxShape<T> = { public: { readonly content: T }; args: [content: T] };
const Box = generic(<T>() =>
  contract<BoxShape<T>>('Box', ({ attr, ctor }) => {
    attr('content').readable();
    ctor().impl((self, content) => {
      self.content = content;
    });
  }),
);
typeOf(new Box(5).content).is<number>();

type ClerkShape = { public: { audit(level: Level, order: Order, others: Clerk[]): void }; private: { seen: number } };
interface Clerk {
  audit(level: Level, order: Order, others: Clerk[]): void;
}
const Loose = contract('Loose', ({ friend, peer }) => {
  friend(() => Clerk);
  peer(1, Level).anything;
});

const Clerk = contract<ClerkShape>('Clerk', ({ method, peer }) => {
  method('audit').impl((_, level, order, others) => {
    typeOf(peer(level, Level).queue).is<Order[]>();
    typeOf(peer(order, Order).level).is<Level | undefined>();
    typeOf(others.map(peer)).is<Self<ClerkShape>[]>();
    typeOf(peer<StackShape<number>>(new Pairs() as never, Stack).items).is<number[]>();
    peer(new Loose(), Loose).anything;
    // @ts-expect-error: no such member
    peer(level, Level).nope;
    // @ts-expect-error: an order is no level
    peer(order, Level);
    // @ts-expect-error: another class has to be named
    peer(level);
  });
});
