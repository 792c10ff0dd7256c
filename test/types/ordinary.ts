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

/** Members of `this`, whose type is not yet known in full. */
export class Dial<Item> {
  #turns = 0;
  private limit = 9;
  level = 0;
  turn = (by: number): number => this.#turns + by;
  hold = (_item: Item): this => this;

  constructor() {
    retrofit(this, ({ invar, method, getter }) => {
      invar((self) => self.#turns < self.limit);
      method('turn')
        .pre((_, by) => typeOf(by).is<number>())
        .post((self, by) => value(self) + by > old(self).level)
        .post(only<Dial<Item>>('level'));
      method('hold').pre((self, item) => self.hold(item));
      getter('level').post((self) => value(self).toFixed());
      // @ts-expect-error: not a method
      method('level');
      // @ts-expect-error: no such method
      method('trun');
    });
  }
}

/** Members that are not public. */
export abstract class Report {
  static {
    retrofit(this, ({ method, getter, setter }) => {
      method('rows')
        .abstract()
        .pre((self, page) => [typeOf(page).is<number>(), self.width])
        .post((self) => typeOf(value(self)).is<string[]>());
      method('pad').pre((_, text) => typeOf(text).is<string>());
      method('register')
        .static()
        .pre((self, id) => [typeOf(id).is<symbol>(), self.register]);
      getter('width').post((self) => typeOf(value(self)).is<number>());
      setter('width').pre((_, width) => typeOf(width).is<number>());
      // @ts-expect-error: no such method
      method('rwos');
      // @ts-expect-error: not a method
      method('width');
      // @ts-expect-error: no such accessor
      getter('widht');
    });
  }

  protected static register(_id: symbol): void {}
  protected abstract width: number;
  protected abstract rows(page: number): string[];
  private pad(text: string): string {
    return text.padEnd(this.width);
  }
  print(): string[] {
    return this.rows(1).map((row) => this.pad(row));
  }
}

// Literals whose methods the compiler must type from their context.
retrofit(
  {
    size: 0,
    async put(title) {
      return title.length > this.size;
    },
  },
  Shelf,
);
retrofit(
  {
    size: 0,
    extra: 1,
    grow() {
      this.size += this.extra;
    },
  },
  Sized,
);
retrofit(
  {
    level: 0,
    raise(by: number) {
      this.level += by;
    },
  },
  ({ method }) => {
    method('raise').pre((self, by) => [typeOf(self.level).is<number>(), typeOf(by).is<number>()]);
  },
);
// @ts-expect-error: it lacks put
retrofit({ size: 0, clear() {} }, Shelf);

// An interface with a type parameter.
interface Outlet<Item> {
  send: (item: Item) => void;
}
// biome-ignore lint/suspicious/noExplicitAny: the protocol is for every kind of item
const Outlet = protocol<Outlet<any>>('Outlet', ({ method }) => method('send'));
export const guardOutlet = <Item>(outlet: Outlet<Item>) => retrofit(outlet, Outlet);
export const guardAny = <T extends Sized>(sized: T) => [
  retrofit(sized, Sized),
  retrofit(sized, ({ invar }) => invar((self) => self.size)),
];

// A class whose type says little is still a class.
declare const Bare: new () => { size: number };
retrofit(Bare, ({ invar }) => [invar((self) => typeOf(self.size).is<number>()), invar.static(() => true)]);
retrofit(Bare, Sized);
// biome-ignore lint/suspicious/noExplicitAny: as from a package without types
retrofit(Bare as any, ({ method }) =>
  method('open')
    .static()
    .pre((self) => self),
);
