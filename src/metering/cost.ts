// Tells a costly clause from a cheap one. Its last run would be a bad guide: a pause of the collector makes any clause
// look slow once, and a clause may be slow for just one object in a hundred.

/** A run that takes less is cheap. */
const CHEAP = 0.005;

/** The runs are judged in batches of this many. */
const BATCH = 1024;

/** A clause turns costly once a batch has taken this much more than cheap runs would... */
const COSTLY_FROM = 0.1;

/** ...and cheap again only after a whole batch that took less than this, so that it does not flip back and forth. */
const CHEAP_BELOW = 0.025;

/** The shortest time that the clock has shown. A browser's moves in steps of 0.1 ms or more. */
let clockStep = Number.POSITIVE_INFINITY;

class Batch {
  runs = 0;
  #slowest = 0;
  #nextSlowest = 0;
  #total = 0;
  #inSlowRuns = 0;

  /** The two slowest runs are left out, as they may have been pauses. */
  add(time: number): void {
    const counted = Math.min(time, this.#nextSlowest);
    this.#nextSlowest = Math.max(this.#nextSlowest, Math.min(time, this.#slowest));
    this.#slowest = Math.max(this.#slowest, time);
    this.runs++;
    this.#total += counted;
    // One step of a coarse clock may fall within the cheapest run. Such a clock shows a slow clause in the total.
    this.#inSlowRuns += Math.max(0, counted - CHEAP - clockStep);
  }

  /** How much more its runs took than cheap ones would have. */
  get excess(): number {
    return Math.max(this.#inSlowRuns, this.#total - this.runs * CHEAP);
  }
}

export class RecentCost {
  isCostly = false;
  #batch = new Batch();

  add(time: number): void {
    if (time > 0 && time < clockStep) clockStep = time;
    this.#batch.add(time);
    const { runs, excess } = this.#batch;
    if (excess > COSTLY_FROM) this.isCostly = true;
    if (runs < BATCH) return;
    if (excess < CHEAP_BELOW) this.isCostly = false;
    this.#batch = new Batch();
  }
}
