import {
  attr,
  clone,
  contract,
  ctor,
  type Extend,
  edit,
  failmsg,
  impl,
  inherited,
  invar,
  method,
  old,
  outer,
  post,
  pre,
  type Self,
  value,
} from 'class-contract';
import type * as production from 'class-contract/production';
import { typeOf } from './same.ts';

// The statements compile as they stand, with no shape and no annotation.
export const Loose = contract('Loose', () => {
  attr('balance', 0).readable();
  invar((self) => self.balance >= 0);
  ctor();
  impl((self, opening = 0) => {
    self.balance = opening;
  });
  method('withdraw');
  pre((self, amount) => amount > 0 && amount <= self.balance).optional();
  failmsg('Cannot withdraw that much');
  post((self, amount) => self.balance === old(self).balance - amount && value() === value(self).x && old().balance);
  impl((self, amount) => edit(self, (draft) => draft.list.push(outer(self).x, amount)));
});
export const LooseSub = contract(({ inherits, method, peer }) => {
  inherits(Loose);
  method('withdraw').impl((self, other) => inherited(self, Loose).withdraw(peer(other).balance));
});
new Loose(100).withdraw(30);

interface Account extends Disposable {
  readonly balance: number;
  nickname: string;
  withdraw(amount: number): number;
  audit(): Promise<boolean>;
  entries(): Generator<number, string>;
  equals(other: Account): boolean;
}

type AccountShape = {
  public: Account;
  private: {
    history: readonly { readonly cents: number }[];
    tags: ReadonlyMap<string, readonly string[]>;
    compare: (a: number) => number;
    note(text: string): void;
  };
  static: { readonly opened: number; reset(to?: number): void };
  privateStatic: { secret: string };
  args: [opening?: number];
  ctors: { empty: []; load: Promise<[id: string]> };
};

const isSolvent = (self: Readonly<Self<AccountShape>>): boolean => self.balance >= 0;

export const Account = contract<AccountShape>(
  'Account',
  ({ attr, attrs, ctor, dtor, getter, invar, method, methods, peer, setter }) => {
    attr('balance', Number)
      .readable()
      .pre((_, balance) => typeOf(balance).is<number>());
    attrs({ history: [], tags: Map, compare: () => (a: number) => a });
    attr('secret', 'x').static();
    invar((self) => isSolvent(self) && self.secret);
    invar.static((self) => typeOf(self.opened).is<number>()).optional();
    ctor().impl((self, opening) => typeOf(opening).is<number | undefined>() ?? self.opened++);
    ctor('load').impl(async (_, id) => typeOf(id).is<string>());
    ctor('reset')
      .static()
      .impl((self, to = 0) => void self.secret.repeat(to));
    dtor()
      .static()
      .impl((self) => self.secret);
    getter('nickname').impl(() => 'mine');
    setter('nickname').impl((_, name) => typeOf(name).is<string>());
    methods({ equals: (self, other) => self.balance === peer(other).balance });
    method('withdraw')
      .pre((self, amount) => amount <= self.balance)
      .failmsg((self, amount) => `${self.balance} < ${amount.toFixed()}`)
      .post((self) => typeOf(value(self)).is<number>())
      .post(
        (self, amount) =>
          isSolvent(old(self)) && typeOf(old(self).balance).is<number>() === typeOf(old(amount)).is<number>(),
      )
      .snapshot('balance')
      .impl((self, amount) => {
        edit(self, (draft) => {
          draft.history[0].cents = draft.history.push({ cents: amount });
          draft.tags.get('a')?.push('b');
        });
        typeOf(outer(self)).is<Account>();
        return (self.balance -= amount);
      });
    method('audit').post((self) => typeOf(value(self)).is<boolean>());
    method('entries').post((self) => typeOf(value(self)).is<string>());

    // @ts-expect-error: no such member
    method('withdarw');
    // @ts-expect-error: not a method
    method('balance');
    // @ts-expect-error: the wrong initial value
    attr('balance', 'none');
    // @ts-expect-error: a function as an initial value would be called
    attr('compare', (a: number) => a);
    // @ts-expect-error: the wrong result
    method('withdraw').impl(() => 'done');
    // @ts-expect-error: the wrong argument
    method('withdraw').pre((_, amount: string) => amount);
    // @ts-expect-error: there is no result yet
    method('withdraw').pre((self) => value(self));
    // @ts-expect-error: old is read-only
    method('withdraw').post((self) => old(self).balance++);
    // @ts-expect-error: a misspelt attribute
    invar((self) => self.blance);
    // @ts-expect-error: the class has no balance
    method('reset').impl((self) => self.balance);
    // @ts-expect-error: a method is not readable
    method('withdraw').readable();
    // @ts-expect-error: an attribute has no body
    attr('balance').impl(() => 0);
    // @ts-expect-error: no such constructor
    ctor('full');
  },
);

{
  using account = new Account(5);
  typeOf(account).is<Account>();
  typeOf(clone(account)).is<Account>();
  typeOf(Account.empty()).is<Account>();
  typeOf(Account.load('id')).is<Promise<Account>>();
  typeOf(Account.opened).is<number>();
  // @ts-expect-error: private
  account.history;
  // @ts-expect-error: private
  Account.secret;
  // @ts-expect-error: only readable
  account.balance = 1;
  // @ts-expect-error: the wrong arguments
  new Account('5');
  // @ts-expect-error: a handle is no self
  edit(account, () => {});
  // @ts-expect-error: a handle is no self
  inherited(account, Account);
}

export const isAccount = (thing: unknown): number => (thing instanceof Account ? thing.balance : 0);

export class Client extends Account {
  half = (): number => this.withdraw(this.balance / 2);
}

type SavingsShape = Extend<AccountShape, { public: { readonly rate: number }; args: [rate: number, opening: number] }>;

export const Savings = contract<SavingsShape>('Savings', ({ ctor, inherits, method }) => {
  inherits(Account);
  ctor().forward(Account, (_rate, opening) => [opening]);
  method('withdraw').impl((self, amount) =>
    inherited(self, Account).withdraw(amount * self.rate + self.history.length),
  );
  // @ts-expect-error: not the parent's arguments
  ctor().forward(Account, () => [true]);
  // @ts-expect-error: the wrong argument
  method('withdraw').impl((self) => inherited(self, Account).withdraw('all'));
});
typeOf(Savings.empty().rate).is<number>();
export const asParent: Account = new Savings(1, 2);

type FigureShape = { public: { area(): number }; abstract: true };
const Figure = contract<FigureShape>(({ method }) => method('area').abstract());
// @ts-expect-error: abstract
new Figure();
new (contract<Extend<FigureShape>>(({ inherits }) => inherits(Figure)))().area();
// @ts-expect-error: not Disposable
using _plain = new (contract<{ args: [] }>(() => {}))();

interface Stack<T> {
  readonly top: T | undefined;
  push(item: T): void;
}
type StackShape<T> = { public: Stack<T>; private: { items: readonly T[] } };

// Inside a generic function, nothing gets stuck on T.
export const stackOf = <T>() =>
  contract<StackShape<T>>('Stack', ({ attr, getter, method }) => {
    attr('items', []).immutable();
    getter('top').impl((self) => self.items.at(-1));
    method('push')
      .post((self, item) => self.top === item && old(self).items.length < self.items.length)
      .impl((self, item) => edit(self, (draft) => draft.items.push(item)));
  });
const Stack = stackOf<unknown>() as new <T>() => Stack<T>;
typeOf(new Stack<string>().top).is<string | undefined>();

// The two entries have the same exports with the same types.
declare const lean: typeof production;
declare const checked: typeof import('class-contract');
export const interchangeable: [typeof checked, typeof lean] = [lean, checked];
