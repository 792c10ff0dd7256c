// The meaning of `raises`.
import type { AnyClass } from '../language/values.ts';
import type { Cause, Failure } from '../reports/failure.ts';
import type { Check } from './clauses.ts';
import type { Conditions } from './conditions.ts';
import type { ErrorList } from './plan.ts';

export function isInstance(error: unknown, Class: unknown): boolean {
  try {
    return Class !== undefined && error instanceof (Class as AnyClass);
  } catch {
    return false; // a revoked Proxy
  }
}

function breachOf(call: Conditions, { clauses, checks }: ErrorList, thrown: Cause): Failure | undefined {
  const whenOf = (check: Check | undefined) => check && call.beforeOf(check)?.captured;
  const broken = checks.find((check) => whenOf(check)?.threw);
  if (broken) return call.failureOf(broken, whenOf(broken)?.value, true);
  const failureOf = (check: Check | undefined, breach: Failure['breach']): Failure | undefined =>
    check && { ...(call.failureOf(check, false, false) as Failure), breach };
  if (!thrown)
    return failureOf(
      checks.find((check) => whenOf(check)?.value),
      { kind: 'returned' },
    );

  const matching = clauses
    .filter(({ terms }) => isInstance(thrown.cause, terms[0]))
    .map((clause) => checks.find((check) => check.clause === clause));
  if (matching.some((check) => !whenOf(check) || whenOf(check)?.value)) return undefined;
  return failureOf(matching[0] ?? checks[0], {
    kind: matching[0] ? 'unwarranted' : 'unlisted',
    error: thrown.cause,
    clauses,
  });
}

/** For each class whose list the end of the call breaks, how. */
export const breachesOf = (call: Conditions, thrown: Cause): Failure[] =>
  call.plan.errorLists.flatMap((list) => breachOf(call, list, thrown) ?? []);
