import {
  capture,
  check,
  constructed,
  contract,
  ensures,
  old,
  only,
  type Protocol,
  protocol,
  requires,
  retrofit,
  throws,
  value,
} from 'class-contract';
import { describe, diagram, short } from 'class-contract/inspect';
import { typeOf } from './same.ts';

interface Sized {
  readonly size: number;
}

interface Shelf extends Sized {
  put(title: string, copies?: number): Promise<boolean>;
  clear?(): void;
}

const Sized = protocol<Sized>('Sized', ({ getter }) => getter('size').post((self) => typeOf(value(self)).is<number>()));

const Shelf = protocol<Shelf>('Shelf', ({ inherits, method, getter, invar }) => {
  inherits(Sized);
  invar((self) => typeOf(self).is<Shelf>());
  method('put')
    .pre((_, title, copies) => [typeOf(title).is<string>(), typeOf(copies).is<number | undefined>()])
    .post((self) => typeOf(value(self)).is<boolean>())
    .post((self) => typeOf(old(self).size).is<number>());
  method('clear').mayBeAbsent().post(only('size'));
  // @ts-expect-error: no such method
  method('putt');
  // @ts-expect-error: not a method
  method('size');
  // @ts-expect-error: no such property
  getter('sise');
  // @ts-expect-error: a protocol has no bodies
  method('put').impl(async () => true);
  // @ts-expect-error: nor static members
  method('put').static();
});
typeOf(Shelf).is<Protocol<Shelf>>();

// @ts-expect-error: a Sized is no Shelf
protocol<Sized>('Heir', ({ inherits }) => inherits(Shelf));

const Loose = protocol('Loose', ({ method }) => method('anything').pre((self, n) => self.limit > n));

class Wall implements Shelf {
  #titles: string[] = [];

  static {
    retrofit(this, ({ inherits, invar, method }) => {
      inherits(Shelf, Loose);
      invar((self) => typeOf(self.#titles).is<string[]>());
      method('put').pre((_, title) => typeOf(title).is<string>());
    });
  }

  get size(): number {
    return this.#titles.length;
  }

  async put(title: string): Promise<boolean> {
    return this.#titles.push(title) > 0;
  }
}

class Crate {
  size = 0;
  put(_weight: number): void {}
}

retrofit(Wall, Shelf).undo();
retrofit(Crate, Sized);
retrofit(new Wall(), Shelf);
retrofit({ size: 0, put: async () => true, extra: 1 }, Shelf);
// @ts-expect-error: its put is of another type
retrofit(Crate, Shelf);
// @ts-expect-error: and so is that of its objects
retrofit(new Crate(), Shelf);
// @ts-expect-error: it lacks put
retrofit({ size: 0 }, Shelf);
// @ts-expect-error: a Crate is no Shelf
retrofit(Crate, ({ inherits }) => inherits(Shelf));

retrofit({ level: 0, raise: (by: number) => by }, ({ method, invar }) => {
  invar((self) => typeOf(self.level).is<number>());
  method('raise').pre((_, by) => typeOf(by).is<number>());
});

contract<{ public: { readonly size: number } }>('Box', ({ inherits, attr }) => {
  inherits(Sized);
  attr('size', 0).readable();
  // @ts-expect-error: it lacks put
  inherits(Shelf);
});

check([Shelf, Loose], false);
typeOf([short(Shelf), diagram(Shelf, Wall), describe(Shelf).name]).is<string[]>();

export class Pool<Item> {
  items: Item[] = [];

  static {
    retrofit(this, ({ invar, method }) => {
      invar((self) => typeOf(self.items.length).is<number>());
      method('open')
        .static()
        .pre((_, limit) => typeOf(limit).is<number>());
      // @ts-expect-error: no such field
      invar((self) => self.itmes);
    });
  }

  private constructor(readonly limit: number) {
    constructed(this, Pool);
    retrofit(this, ({ invar }) => invar((self) => self.limit > 0));
  }

  static open(limit: number): Pool<string> {
    return new Pool(limit);
  }
}

export abstract class Tariff {
  size = 0;

  static {
    retrofit(this, ({ method }) =>
      method('price')
        .abstract()
        .pre((_, seats) => typeOf(seats).is<number>()),
    );
  }

  protected constructor() {
    constructed(this, Tariff);
    retrofit(this, Sized);
    // @ts-expect-error: not its class
    constructed(this, Wall);
    // @ts-expect-error: it lacks put
    retrofit(this, Shelf);
  }

  abstract price(seats: number): number;
}

/** The parameters that a decorator's condition names must fit those of the member. */
export class Signatures<Item> {
  // @ts-expect-error: count is a number
  @requires((_: Signatures<unknown>, count: string) => count !== '')
  // @ts-expect-error: the same
  @throws(RangeError, (_, count: string) => count === '')
  @requires((_, count, label) => count > 0 && label.length > 0)
  @ensures((_, count: number | string) => count)
  @ensures(capture((_, count: number) => count, Boolean))
  repeat(_count: number, _label: string): void {}

  @requires((_, limit: number) => limit > 0)
  @requires((_, limit?: number) => limit)
  @requires((_, limit = 1) => limit)
  optional(_limit?: number): void {}

  @requires((_, item: Item) => item)
  @requires((_, item: unknown) => item)
  @requires((_, item) => item.anything)
  generic(_item: Item): void {}

  @requires((_, key: string) => key)
  @requires((_, key: string, item: object) => [key, item])
  ownGeneric<Key extends string, Value extends { id: number }>(_key: Key, _item: Value): void {}

  @requires((_, ...counts: number[]) => counts.length)
  @requires((_, first: number) => first)
  spread(..._counts: number[]): void {}

  overloaded(id: number): void;
  overloaded(name: string): void;
  @requires((_, key: number | string) => key)
  @requires((_, key: number) => key)
  overloaded(_key: number | string): void {}

  @requires((_, { id }: { id: number }) => id)
  @requires((_, { name }) => name)
  part(this: Signatures<Item>, _user: { id: number; name: string }): void {}

  // @ts-expect-error: level is a number
  @requires((_, level: string) => level)
  @requires((_, level: number) => level)
  set level(_level: number) {}
}
