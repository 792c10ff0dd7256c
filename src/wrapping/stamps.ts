// Facts that are kept in #private fields of objects that already exist, where no other code can see them.
import { isFunction } from '../language/values.ts';

/** Lets a subclass put its #private fields on an object that already exists. */
export class Stamp {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its whole purpose
    return target;
  }
}

export interface FunctionTable<Value> {
  get(fn: unknown): Value | undefined;
  /** Only for a function that the library has just made. */
  set(fn: object, value: Value): void;
}

/** Serves as a WeakMap from wrappers would. Those may come by the thousand, and a WeakMap's entries are slow to collect. */
export const functionTable = <Value>(): FunctionTable<Value> =>
  class Noted extends Stamp {
    #value: Value | undefined;

    static get(fn: unknown): Value | undefined {
      return isFunction(fn) && #value in fn ? fn.#value : undefined;
    }

    static set(fn: object, value: Value): void {
      (#value in fn ? fn : new Noted(fn)).#value = value;
    }
  };
