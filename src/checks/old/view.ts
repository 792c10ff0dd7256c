import type { Bag } from '../../common/functions.ts';
import { oldIsReadOnly } from '../../errors/usage.ts';

/** A Proxy that answers `get` itself, refuses changes, and gives every other question to `whole()`. */
export function readOnlyView(at: string, get: (key: PropertyKey) => unknown, whole: () => object): Bag {
  const refuse = (): never => {
    throw oldIsReadOnly(at);
  };
  return new Proxy(
    {},
    {
      get: (_, key) => get(key),
      has: (_, key) => key in whole(),
      ownKeys: () => Reflect.ownKeys(whole()),
      getPrototypeOf: () => Object.getPrototypeOf(whole()),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Object.getOwnPropertyDescriptor(whole(), key);
        return descriptor && { value: get(key), enumerable: !!descriptor.enumerable, configurable: true };
      },
      set: refuse,
      defineProperty: refuse,
      deleteProperty: refuse,
    },
  );
}
