// A cheap clause may turn costly as its data grows. So now and then a probe meters many calls in a row.
import { jitter } from './jitter.ts';

const PROBE_CALLS = 256;
const PROBE_PERIOD = 100;

/** When the calls of one member are probed. The first calls always are. */
export class Probes {
  #callsLeft = PROBE_CALLS;
  #endedAt = 0;
  #callsSince = 0;
  /** The value of `#callsSince` at which the next probe starts, once its period is over. */
  #startsAt: number | undefined = undefined;

  /** Whether a probe covers the call that is starting. `calls` is how many there have been since it was last asked. */
  covers(now: number, calls: number, mayStart: boolean): boolean {
    this.#callsSince += calls;
    if (this.#callsLeft === 0 && mayStart && this.#isTime(now)) this.#callsLeft = PROBE_CALLS;
    if (this.#callsLeft === 0) return false;
    this.#callsLeft--;
    this.#endedAt = now;
    this.#callsSince = 0;
    this.#startsAt = undefined;
    return true;
  }

  /**
   * A period nearly always runs out during a slow call, so a probe that started then would see only the calls after it.
   * It waits for a random number of further calls, unless those have become too slow to wait for.
   */
  #isTime(now: number): boolean {
    const periods = (now - this.#endedAt) / PROBE_PERIOD;
    if (periods < 1) return false;
    this.#startsAt ??= this.#callsSince * (jitter() + 0.5);
    return this.#callsSince >= this.#startsAt || periods >= 3;
  }
}
