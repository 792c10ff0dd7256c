// Keeps a clause that fails at every call from flooding a log.
import type { Clause } from '../dsl/definition.ts';
import { getOrMake } from '../language/tables.ts';

const MINUTE = 60_000;

/** The reports of one clause to one action. */
export class ReportLog {
  /** An action that has thrown stops the call, and a call that should be stopped must never go on. */
  hasThrown = false;
  /** When each report of the last minute was made, oldest first. */
  readonly #times: number[] = [];
  #suppressed = 0;

  /** Gives how many were suppressed before this report, or nothing if this one is suppressed too. */
  admit(limit: number): number | undefined {
    // Date, so that a test of a program's logging can let a minute pass. It may be set back, hence `abs`.
    const now = Date.now();
    const times = this.#times;
    while (times.length > 0 && Math.abs(now - (times[0] as number)) >= MINUTE) times.shift();
    if (times.length < limit) times.push(now);
    else if (!this.hasThrown) {
      this.#suppressed++;
      return undefined;
    }
    const suppressed = this.#suppressed;
    this.#suppressed = 0;
    return suppressed;
  }
}

const logs = new WeakMap<Clause, WeakMap<object, ReportLog>>();

/** Classes that inherit one clause may have different actions, and one of those may throw. */
export const reportLogOf = (clause: Clause, action: object): ReportLog =>
  getOrMake(
    getOrMake(logs, clause, () => new WeakMap()),
    action,
    () => new ReportLog(),
  );
