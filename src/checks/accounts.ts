// Which checks of a routine a budget may skip, and which of them go together.
import { Account } from '../metering/budget.ts';
import type { Check } from './clauses.ts';

const maySkip = ({ kind, settings }: Check): boolean => kind !== 'pre' && settings.budget < 1;

/** The users of `callstate` have one account. They have none where a check that always runs may need one of them. */
function jointAccount(users: readonly Check[]): Account | undefined {
  const others = users.filter(({ kind }) => kind !== 'pre');
  // Of the others, only an invariant runs before a precondition.
  const feedsPrecondition = others.length < users.length && others.some(({ kind }) => kind === 'invar');
  if (others.length === 0 || feedsPrecondition || !others.every(maySkip)) return undefined;
  return new Account(Math.max(...others.map(({ settings }) => settings.budget)));
}

export function openAccounts(checks: readonly Check[]): void {
  const joint = jointAccount(checks.filter(({ usesCallstate }) => usesCallstate));
  for (const check of checks.filter(maySkip)) {
    check.account = check.usesCallstate ? joint : new Account(check.settings.budget);
  }
}

export const accountsOf = (checks: readonly Check[]): Account[] => [
  ...new Set(checks.flatMap(({ account }) => account ?? [])),
];
