// Keeps a clause that fails at every call from flooding a log.
import type { Clause } from '../dsl/definition.ts';
import { getOrMake } from '../language/tables.ts';

const MINUTE = 60_000;

/** The reports of one clause. */
export class ReportLog {
  /** When each report of the last minute was made, oldest first. */
  #times: number[] = [];
  #suppressed = 0;
  /** An action that has thrown stops the call, and a call that should be stopped must never go on. */
  #throwingActions = new Set<unknown>();

  /** Gives how many were suppressed before this report, or nothing if this one is suppressed too. */
  admit(limit: number, action: unknown): number | undefined {
    // Date, so that a test of a program's logging can let a minute pass. It may be set back, hence `abs`.
    const now = Date.now();
    const times = this.#times;
    while (times.length > 0 && Math.abs(now - (times[0] as number)) >= MINUTE) times.shift();
    if (times.length < limit) times.push(now);
    else if (!this.#throwingActions.has(action)) {
      this.#suppressed++;
      return undefined;
    }
    const suppressed = this.#suppressed;
    this.#suppressed = 0;
    return suppressed;
  }

  neverLimit(action: unknown): void {
    this.#throwingActions.add(action);
  }
}

const logs = new WeakMap<Clause, ReportLog>();

export const reportLogOf = (clause: Clause): ReportLog => getOrMake(logs, clause, () => new ReportLog());
