// Clauses that pass values to each other through `callstate()`. A budget must skip all of them or none, or one would be
// blamed for what its partner has not stored.
import type { Clause } from '../dsl/definition.ts';
import { replan } from './switches.ts';

const users = new WeakSet<Clause>();

/** Whether it has ever been seen to call `callstate`. Its text would not show a helper that does. */
export const usesCallstate = (clause: Clause): boolean => users.has(clause);

export function noteCallstateUser(clause: Clause): void {
  if (users.has(clause)) return;
  users.add(clause);
  replan();
}
