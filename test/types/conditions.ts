import {
  atomically,
  capture,
  contract,
  ensures,
  func,
  only,
  post,
  raises,
  retrofit,
  type Self,
  throws,
  value,
} from 'class-contract';
import { typeOf } from './same.ts';

class Full extends Error {
  constructor(readonly limit: number) {
    super();
  }
}

type ShelfShape = {
  public: { label: string; add(item: string, times: number): number; merge(other: ShelfShape['public']): void };
  private: {
    items: string[];
    ids: Set<number>;
    counts: Map<string, number>;
    seen: ReadonlySet<string>;
    cache: Map<string, Date> | undefined;
  };
  static: { readonly made: number; reset(): void };
};

const sizeOf = (self: Self<ShelfShape>): number => self.items.length;

export const Shelf = contract<ShelfShape>('Shelf', ({ attr, attrs, ctor, method, peer }) => {
  attr('label', '').writable();
  attr('ids', new Set());
  attr('ids', new Set([1]));
  attr('ids', () => new Set());
  attr('counts', new Map());
  attr('seen', new Set());
  attr('cache', new Map());
  attrs({ ids: new Set(), counts: new Map() });
  // @ts-expect-error: the wrong members
  attr('ids', new Set(['one']));
  // @ts-expect-error: the wrong values
  attr('counts', new Map([['one', 'two']]));
  // @ts-expect-error: the wrong collection
  attr('counts', new Set());
  // @ts-expect-error: a method is not writable
  method('add').writable();

  ctor().raises();
  method('add')
    .raises(RangeError)
    .raises(Full, (self, item, times) =>
      typeOf([self.items, item, times] as const).is<readonly [string[], string, number]>(),
    )
    .failmsg((_, item) => item.trim())
    .optional();
  raises(Full, (self, anything) => self.whatever === anything);
  // @ts-expect-error: not a class
  method('add').raises(() => true);
  // @ts-expect-error: the wrong argument
  method('add').raises(Full, (_, item: number) => item);
  // @ts-expect-error: there is no result yet
  method('add').raises(Full, (self) => value(self));
  // @ts-expect-error: an attribute has no body
  attr('label').raises(Full);

  method('add')
    .post(only())
    .post(only('items', 'ids', 'made'));
  method('reset').post(only('made'));
  post(only('anything'));
  // @ts-expect-error: a misspelt attribute
  method('add').post(only('items', 'idz'));
  // @ts-expect-error: the class has no items
  method('reset').post(only('items'));
  // @ts-expect-error: a mark of the types
  method('add').post(only('~result'));

  method('add')
    .post(
      capture(
        (self) => self.items.length,
        (before, self, item, times) =>
          typeOf([before, value(self), item, times] as const).is<readonly [number, number, string, number]>(),
      ),
    )
    .post(
      capture(sizeOf, (before, self, item) =>
        typeOf([before, value(self), item] as const).is<readonly [number, number, string]>(),
      ),
    )
    .post(capture(Date.now, (before, _, item) => typeOf([before, item] as const).is<readonly [number, string]>()))
    .post(
      capture(
        (_, item, times) => item.repeat(times),
        (before) => typeOf(before).is<string>(),
      ),
    );
  post(
    capture(
      (self) => String(self.anything),
      (before, self, argument) => typeOf(before).is<string>() === self.more(argument.x),
    ),
  );
  // @ts-expect-error: not what was taken
  method('add').post(capture(sizeOf, (before: string) => before));
  // @ts-expect-error: the wrong argument
  method('add').post(capture(sizeOf, (_before, _self, item: number) => item));
  // @ts-expect-error: the self of another class
  method('add').post(capture((self: Date) => self.getTime(), Boolean));
  // @ts-expect-error: there is no result yet
  method('add').post(capture((self) => value(self), Boolean));

  method('merge').impl((self, other) => {
    typeOf(atomically(self, () => self.label)).is<string>();
    atomically([self, peer(other)], () => {});
    atomically(self, () => JSON.parse('1'));
    atomically(self, () => {
      throw new Full(1);
    });
  });
});

export class Bag {
  #items: string[] = [];

  @ensures(
    capture(
      (self: Bag) => self.#items.length,
      (before, self) => typeOf([before, self] as const).is<readonly [number, Bag]>(),
    ),
  )
  @ensures(
    capture(
      (self: Bag) => self.#items.length,
      (before, self, item: string) => self.#items[before] === item,
    ),
  )
  @ensures(
    capture(
      (self: Bag, item: string) => self.#items.indexOf(item),
      (_before, _self, item) => typeOf(item).is<string>(),
    ),
  )
  @ensures(
    capture(
      (self) => Number(self.anything),
      (before, self) => typeOf(before).is<number>() === self.anything,
    ),
  )
  @ensures(capture(Date.now, (before, self: Bag) => before > self.#items.length))
  add(item: string): void {
    this.#items.push(item);
  }

  // @ts-expect-error: a condition for another class
  @ensures(capture((self: Date) => self.getTime(), Boolean))
  clear(): void {}
}

export class Meter {
  total = 0;
  protected peak = 0;
  private calls = 0;

  @ensures(only('total', 'peak', 'calls'))
  @ensures(only<Meter>('total'))
  @ensures(only())
  add(n: number): number {
    return atomically(this, () => (this.total += n + this.peak + this.calls++));
  }

  // @ts-expect-error: a misspelt field
  @ensures(only<Meter>('totl'))
  reset(): void {}
}

export class Pile<T> {
  private items: T[] = [];

  @throws(Full, (self: Pile<unknown>) => self.items.length > 9, 'it is full')
  @throws(RangeError)
  @ensures(only('items'))
  add(item: T): void {
    this.items.push(item);
  }

  // @ts-expect-error: a condition for another class
  @throws(Full, (self: Date) => self.getTime())
  clear(): void {}
}

retrofit(Meter, ({ method }) => {
  method('add')
    .raises(Full, (self, n) => typeOf(self.total + n).is<number>())
    .post(only('total', 'peak', 'calls'))
    .post(
      capture(
        (self) => self.total,
        (before, self, n) => typeOf([before, self.total, n] as const).is<readonly [number, number, number]>(),
      ),
    );
  // @ts-expect-error: a misspelt field
  method('add').post(only('totl'));
});

func(
  function (this: Meter, list: string[], item: string): number {
    return list.push(item);
  },
  ({ post }) => {
    post(
      capture(
        (list) => list.length,
        (before, _, item) => typeOf([before, item] as const).is<readonly [number, string]>(),
      ),
    );
    post(capture(Date.now, (before, list) => typeOf([before, list] as const).is<readonly [number, string[]]>()));
    post(
      capture(
        function () {
          return this.total;
        },
        function (before) {
          return typeOf([before, this] as const).is<readonly [number, Meter]>();
        },
      ),
    );
  },
);
func(Math.random, ({ post }) => post(capture(Date.now, (before) => typeOf(before).is<number>())));

func(Math.sqrt, (kit) => {
  kit.raises(RangeError, (x) => typeOf(x).is<number>()).optional();
  // @ts-expect-error: the wrong argument
  kit.raises(RangeError, (x: string) => x);
});

// Made once, for several members.
export const grows = capture(sizeOf, (before, self) =>
  typeOf([before, self] as const).is<readonly [number, Self<ShelfShape>]>(),
);
export const addsItems = only('items');
contract<ShelfShape>(({ method }) => method('add').post(grows).post(addsItems));

// Inside a generic function, nothing gets stuck on T.
export const boxOf = <T, Name extends string>(name: Name) =>
  contract<{ public: { put(item: T): void }; private: { items: T[]; seen: Set<T>; name: Name } }>(
    ({ attr, method }) => {
      attr('seen', new Set());
      attr('name', name);
      method('put').impl((self, item) => self.items.push(atomically(self, () => item)));
      method('put')
        .post(only('items'))
        .post(
          capture(
            (self) => self.items.at(-1),
            (last, self, item) => self.items.at(-2) === last && self.seen.has(item),
          ),
        );
    },
  );
