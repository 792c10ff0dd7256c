// Tells a costly clause from a cheap one. Its last run would be a bad guide: a pause of the collector, the compiler or
// the whole process makes any clause look slow, and a clause may be slow for just one object in a thousand.
import { getOrMake } from '../language/tables.ts';
import { isReference } from '../language/values.ts';

/** A run that takes less is cheap. What it takes beyond this is its excess. */
const CHEAP = 0.005;

/** The runs are judged in batches of this many. */
const BATCH = 1024;

/** A batch with more excess than this is slow, though pauses may be the cause. */
const SLOW_BATCH = 0.1;

/** A clause turns costly once slow batches in a row have this much excess, and cheap after two others in a row. */
const COSTLY_FROM = 2;

/** A slow run with no other just before it may have been a pause, and counts for no more than this. */
const LONE_RUN = 0.25;

/** The shortest time that the clock has shown. A browser's moves in steps of 0.1 ms or more. */
let clockStep = Number.POSITIVE_INFINITY;

class Batch {
  runs = 0;
  #lastSlowRun = Number.NEGATIVE_INFINITY;
  #slowest = 0;
  #nextSlowest = 0;
  #total = 0;
  #inSlowRuns = 0;

  add(time: number): void {
    this.runs++;
    // A clause has up to three runs in a call: before the body, as it ends, and for the verdict.
    const trusted = this.runs - this.#lastSlowRun <= 3 ? time : Math.min(time, Math.max(LONE_RUN, clockStep));
    if (time > LONE_RUN) this.#lastSlowRun = this.runs;
    // The two slowest runs are left out, such as the first, which compiles the condition.
    const counted = Math.min(trusted, this.#nextSlowest);
    this.#nextSlowest = Math.max(this.#nextSlowest, Math.min(trusted, this.#slowest));
    this.#slowest = Math.max(this.#slowest, trusted);
    this.#total += counted;
    // One step of a coarse clock may fall within the cheapest run. Such a clock shows a slow clause in the total.
    this.#inSlowRuns += Math.max(0, counted - CHEAP - clockStep);
  }

  get excess(): number {
    return Math.max(this.#inSlowRuns, this.#total - this.runs * CHEAP);
  }
}

/** A run that takes longer may be one on a large object. */
const LARGE_RUN = 0.05;

/** An object is large after this many such runs on it, and no longer after this many others in a row. */
const EVIDENCE = 4;

/** A large object is forgotten once it has not been met for this many runs. */
const LARGE_REMEMBERED = 32 * BATCH;

/** Finds an object that is called too seldom to make batches slow. Unlike a pause, it is slow each time that it is met. */
class LargeObjects {
  readonly #suspects = new WeakMap<object, { slowRuns: number; otherRuns: number }>();
  #runsSinceLarge = Number.POSITIVE_INFINITY;

  get isOneInUse(): boolean {
    return this.#runsSinceLarge < LARGE_REMEMBERED;
  }

  add(time: number, self: object): void {
    const isSlow = time > LARGE_RUN + clockStep;
    const suspect = isSlow
      ? getOrMake(this.#suspects, self, () => ({ slowRuns: 0, otherRuns: 0 }))
      : this.#suspects.get(self);
    this.#runsSinceLarge++;
    if (!suspect) return;
    suspect.otherRuns = isSlow ? 0 : suspect.otherRuns + 1;
    if (isSlow && ++suspect.slowRuns >= EVIDENCE) this.#runsSinceLarge = 0;
    if (suspect.otherRuns < EVIDENCE) return;
    if (suspect.slowRuns >= EVIDENCE) this.#runsSinceLarge = Number.POSITIVE_INFINITY;
    this.#suspects.delete(self);
  }
}

export class RecentCost {
  isCostly = false;
  #hasSlowBatches = false;
  readonly #largeObjects = new LargeObjects();
  #batch = new Batch();
  /** The excess of the slow batches right before this one. */
  #earlierExcess = 0;

  /** It has been slow, and more runs are needed to tell whether pauses were the cause. */
  get isInDoubt(): boolean {
    return !this.isCostly && this.#earlierExcess + this.#batch.excess > SLOW_BATCH;
  }

  /** `self` is the object that the clause ran for, if there is one. */
  add(time: number, self?: unknown): void {
    if (time > 0 && time < clockStep) clockStep = time;
    this.#addToBatch(time);
    if (isReference(self)) this.#largeObjects.add(time, self);
    this.isCostly = this.#hasSlowBatches || this.#largeObjects.isOneInUse;
  }

  #addToBatch(time: number): void {
    this.#batch.add(time);
    const { runs, excess } = this.#batch;
    if (this.#earlierExcess + excess > COSTLY_FROM) this.#hasSlowBatches = true;
    if (runs < BATCH) return;
    const isSlow = excess > SLOW_BATCH;
    if (!isSlow && this.#earlierExcess === 0) this.#hasSlowBatches = false;
    this.#earlierExcess = isSlow ? this.#earlierExcess + excess : 0;
    this.#batch = new Batch();
  }
}
