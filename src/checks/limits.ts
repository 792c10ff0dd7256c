// Hands a violation to its action, unless the clause has had its `limit` of reports.

import type { ContractViolation } from '../errors/classes.ts';
import { warn } from '../errors/warn.ts';
import { reportLogOf } from '../metering/limit.ts';
import type { Failure } from '../reports/failure.ts';
import { raiseWith } from '../reports/violation.ts';

/** `failures` has one item for each alternative. `build` is told how many reports were left out before this one. */
export function raiseWithinLimit(failures: Failure[], build: (suppressed: number) => ContractViolation): void {
  const main = failures.at(-1) as Failure;
  // One alternative that lets the call go on is enough, as it would be if it were switched off.
  const { action, limit } = (failures.findLast(({ settings }) => settings.action !== 'throw') ?? main).settings;
  const isLimited = action !== 'throw' && limit < Number.POSITIVE_INFINITY;
  const log = isLimited ? reportLogOf(main.clause, action === 'warn' ? warn : action) : undefined;
  const suppressed = log ? log.admit(limit) : 0;
  if (suppressed === undefined) return;
  const violation = build(suppressed);
  try {
    raiseWith(violation, action);
  } catch (error) {
    if (log) log.hasThrown = true;
    throw error;
  }
}
