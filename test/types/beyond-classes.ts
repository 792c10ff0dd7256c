import { EventEmitter } from 'node:events';
import {
  assert,
  capture,
  check,
  ensures,
  func,
  invariant,
  maybe,
  old,
  only,
  requires,
  rest,
  retrofit,
  throws,
  value,
} from 'class-contract';
import { memoize, retry, timer, weave, wrap } from 'class-contract/aspect';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { z } from 'zod';
import { typeOf } from './same.ts';

const load = func(
  async (id: number, _options?: { fresh: boolean }) => String(id),
  ({ pre, post, takes, value }) => {
    takes(
      z.number(),
      maybe(Object),
      rest((n) => n > 0),
    );
    pre((id) => typeOf(id).is<number>()).optional();
    post(() => typeOf(value()).is<string>());
    // @ts-expect-error: the wrong argument
    pre((id: string) => id);
    // @ts-expect-error: not a type
    takes('number');
  },
);
typeOf(load).is<(id: number, _options?: { fresh: boolean }) => Promise<string>>();
typeOf(
  func(
    <T>(item: T): T => item,
    () => {},
  )(1 as number),
).is<number>();

@invariant((self: Stack<unknown>) => self.size >= 0)
export class Stack<T> {
  #items: T[] = [];

  @ensures(() => value() >= 0)
  get size(): number {
    return this.#items.length;
  }

  @requires((self: Stack<unknown>) => self.size > 0, { message: 'empty', optional: true })
  @ensures((self) => self.size === old(self).size - 1)
  pop(): T | undefined {
    return this.#items.pop();
  }

  // @ts-expect-error: a condition for another class
  @requires((self: Date) => self.getTime())
  clear(): void {}

  // @ts-expect-error: a field
  @requires(() => true)
  label = '';
}

@invariant((self: Account) => self.balance >= 0, { late: true, message: 'overdrawn' })
export class Account {
  balance = 0;

  @throws(RangeError, (self: Account, amount: number) => amount > self.balance, 'must refuse an overdraft')
  @throws(TypeError)
  @ensures(only('balance'))
  @ensures(
    capture(
      (self: Account) => self.balance,
      (before, self, amount: number) => [typeOf(before).is<number>(), self.balance - amount],
    ),
  )
  withdraw(_amount: number): void {}

  @throws()
  @ensures(only())
  get isEmpty(): boolean {
    return this.balance === 0;
  }

  // @ts-expect-error: no such field
  @ensures<Account>(only('blance'))
  // @ts-expect-error: a condition for another class
  @throws(RangeError, (self: Date) => self.getTime())
  // @ts-expect-error: no class
  @throws('RangeError')
  // @ts-expect-error: only an invariant can be late
  @requires(() => true, { late: true })
  close(): void {}
}

func(
  (list: number[], item: number) => list.push(item),
  ({ post, raises }) => {
    raises(RangeError, (_, item) => typeOf(item).is<number>()).raises(TypeError);
    raises();
    post(
      capture(
        (list) => list.length,
        (before, _, item) => typeOf([before, item]).is<number[]>(),
      ),
    );
    // @ts-expect-error: the wrong argument
    raises(RangeError, (list: string) => list);
  },
);

retrofit(Account, ({ method, raises }) => {
  method('withdraw')
    .raises(RangeError, (self, amount) => typeOf([self.balance, amount]).is<number[]>())
    .post(only('balance'))
    .post(
      capture(
        (self) => self.balance,
        (before, _, amount) => typeOf([before, amount]).is<number[]>(),
      ),
    );
  raises(TypeError);
  // @ts-expect-error: no such field
  method('close').post(only('blance'));
});

using _retrofitted = retrofit(EventEmitter, ({ method, invar }) => {
  invar((self) => self.getMaxListeners() > 0);
  method('setMaxListeners').pre((_, count) => typeOf(count).is<number>());
  // @ts-expect-error: no such method
  method('emmit');
});

check([Stack, load, 'Name', /x/], { sample: 0.5, action: (violation) => violation.blame });
// @ts-expect-error: no such key
check('*', { optinal: true });

export function narrows(text: string | undefined): string {
  assert(text !== undefined);
  return text;
}

const wrapped = wrap(load, [
  retry(),
  memoize(),
  {
    before: (call) => typeOf(call.args[0]).is<number>(),
    after: (call) => typeOf(call.result).is<string>(),
    around: async (call) => (await call.proceed(1)).trim(),
  },
]);
typeOf(wrapped).is<typeof load>();
const add = (a: number, b: number): number => a + b;
typeOf(
  wrap(add, function* (call) {
    return 2 * (yield call.args);
  }),
).is<typeof add>();
wrap(add, function* () {
  yield;
});
// @ts-expect-error: the wrong result
wrap(add, { after: (call) => (call.result = 'three') });
// @ts-expect-error: the wrong arguments
wrap(add, { around: (call) => call.proceed('1', 2) });

function* pages(): Generator<string, number> {
  yield 'page';
  return 1;
}
wrap(pages, { after: (call) => typeOf(call.result).is<number>() }, { iterate: true });
wrap({ pages }, 'pages', { after: (call) => typeOf(call.result).is<Generator<string, number>>() });
weave({ pages }, [retry({ backoff: [10, 50], thenables: true }), memoize({ ttl: 100 })], { iterate: true });

const db = { name: 'db', query: (sql: string): string[] => [sql] };
using _traced = wrap(db, 'query', { before: (call) => typeOf(call.args).is<[sql: string]>() });
// @ts-expect-error: not a method
wrap(db, 'name', timer());
weave(Stack, timer(), { match: (name) => name.startsWith('p'), subclasses: [] });

class Counter {
  constructor(readonly start: number) {}
  add(_step: number): void {}
}
exercise(Counter, { ctor: [fc.nat()], args: { add: [fc.integer()] } });
exercise(add, { args: [fc.nat(), fc.nat()] });
// @ts-expect-error: the wrong arbitrary
exercise(Counter, { args: { add: [fc.string()] } });
// @ts-expect-error: no such member
exercise(Counter, { args: { ad: [fc.nat()] } });
