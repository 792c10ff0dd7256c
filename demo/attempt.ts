import { ContractError } from 'class-contract';

type ErrorClass = abstract new (...args: never) => Error;

/** Says what is about to happen, and prints the report if a contract objects, or an error that is `expected`. */
export function attempt(what: string, action: () => unknown, expected: ErrorClass[] = []): void {
  console.log(what);
  try {
    action();
  } catch (error) {
    if (![ContractError, ...expected].some((Class) => error instanceof Class)) throw error;
    console.log(String(error).replace(/^/gm, '    '));
  }
}
