import { ContractError } from 'class-contract';

/** Says what is about to happen, and prints the report if a contract objects. */
export function attempt(what: string, action: () => unknown): void {
  console.log(what);
  try {
    action();
  } catch (error) {
    if (!(error instanceof ContractError)) throw error;
    console.log(`${error.name}: ${error.message}`.replace(/^/gm, '    '));
  }
}
