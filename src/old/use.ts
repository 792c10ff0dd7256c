// One condition's use of `old`, across calls: what its text says that it reads, and what running it has shown.
import { type OldFacts, oldFactsOf } from '../analysis/old-facts.ts';
import { type OldExpression, SELF } from '../analysis/old-syntax.ts';
import { isMinifiedName, type Root } from '../reading/names.ts';
import type { Reading } from '../reading/reading.ts';
import type { Origin } from '../wrapping/stack.ts';
import type { StateModel } from './model.ts';
import { type Read, Reads } from './reads.ts';

/**
 * The limit on objects copied for a condition that has never been seen to call `old`. It counts objects and not calls,
 * as many small async calls may start before the first one ends and shows what the condition reads.
 */
const MOST_COPIED_IN_VAIN = 50_000;

const mayBeOld = ({ callee }: OldExpression): boolean => callee === 'old' || isMinifiedName(callee);

const firstKeyOf = ({ steps: [first] }: OldExpression): string | undefined =>
  first?.kind === 'index' || (first?.kind === 'call' && first.computedKey) ? undefined : first?.key;

export interface UseOptions {
  readonly model: StateModel;
  /** What `snapshot()` lists. */
  readonly listed: readonly PropertyKey[] | undefined;
  /** Whether the condition's first parameter is what `capture` took. */
  readonly isCaptured: boolean;
  /** The member, for messages. */
  readonly at: string;
  /** Where the condition was written. */
  readonly origin: Origin | undefined;
  onChange(): void;
}

export class OldUse {
  readonly reading: Reading;
  readonly facts: OldFacts;
  readonly model: StateModel;
  readonly listed: readonly PropertyKey[] | undefined;
  readonly at: string;
  readonly origin: Origin | undefined;
  /** How many of the condition's parameters come before the call's arguments. */
  readonly leading: number;
  reads: Reads;
  /** The text may not show all uses of `old`, so `self` and all arguments are copied until the condition has held. */
  isLearning: boolean;
  /** So far, the condition has used `old` only in the ways that its text shows. */
  isLiteral = true;
  /** Whether all that `snapshot()` lists is taken, as the text does not tell which of it is read. */
  takesListed: boolean;
  /** The condition uses `old` or `value`, so as an invariant it is checked only after a call returns. */
  looksBack: boolean;
  /** Goes up whenever what is to be taken changes, so that plans built on the earlier state are made again. */
  revision = 0;
  readonly #onChange: () => void;
  /** Whether the condition's text, or a run, has shown a call of `old`. */
  #callsOld: boolean;
  #copied = 0;
  #hasStoppedGuessing = false;

  constructor(reading: Reading, { model, listed, isCaptured, at, origin, onChange }: UseOptions) {
    const facts = oldFactsOf(reading);
    this.reading = reading;
    this.facts = facts;
    this.model = model;
    this.listed = listed;
    this.at = at;
    this.origin = origin;
    this.#onChange = onChange;
    this.leading = Number(isCaptured) + Number(model.takesSelf);
    this.isLearning = !facts.isSettled || model.hasHelpers();
    this.looksBack = reading.usesOld;
    this.#callsOld = reading.usesOld;
    this.reads = this.#readsOf(facts.expressions);
    this.takesListed = !!listed && this.isLearning;
  }

  /** Whether anything is to be taken before a call. */
  get isUsed(): boolean {
    return this.isLearning || this.reads.self.isWanted || this.reads.all.length > 1;
  }

  /** `SELF`, or the index of the argument that a parameter stands for. Undefined for the value that `capture` took. */
  readonly argumentOf = (root: Root): number | undefined => {
    if (typeof root !== 'number') return SELF;
    const index = root - this.leading;
    return index >= 0 || (index === SELF && this.model.takesSelf) ? index : undefined;
  };

  #readsOf(expressions: readonly OldExpression[], reads = new Reads(this.argumentOf)): Reads {
    for (const expression of expressions) {
      const key = firstKeyOf(expression);
      const isOfSelf = this.argumentOf(expression.root) === SELF;
      if (isOfSelf && this.listed) {
        reads.self.isWanted = true;
        if (key === undefined ? expression.steps.length === 0 : !this.listed.includes(key)) continue;
      }
      const mayBeMember = key === undefined ? this.model.takesSelf : this.model.hasMember(key);
      if (!isOfSelf || expression.callee === 'old' || mayBeMember) reads.add(expression);
    }
    return reads;
  }

  #revise(): void {
    this.revision++;
    this.#onChange();
  }

  /** Ends the learning: the condition has held in a call that copied everything, so what it reads is now known. */
  learned(hasCalledOld: boolean): void {
    if (!hasCalledOld && this.isLiteral) this.reads = this.#readsOf(this.facts.expressions.filter(mayBeOld));
    this.isLearning = false;
    this.#revise();
  }

  /** Counts objects copied for this condition towards `MOST_COPIED_IN_VAIN`. */
  charge(count: number): void {
    this.#copied += count;
  }

  /**
   * Called before anything is taken. Stops all copying if the condition is past the limit and has never called `old`.
   */
  stopIfInVain(): void {
    if (this.#callsOld || this.#hasStoppedGuessing || this.#copied <= MOST_COPIED_IN_VAIN) return;
    this.#hasStoppedGuessing = true;
    this.isLearning = false;
    this.takesListed = false;
    this.reads = this.#readsOf([]);
    this.#revise();
  }

  /** Records that the condition has called `old`. If `stopIfInVain` had stopped the copying, it starts again. */
  calledOld(): void {
    this.#callsOld = true;
    if (!this.#hasStoppedGuessing) return;
    this.#hasStoppedGuessing = false;
    this.#readsOf(this.facts.expressions, this.reads);
    this.relearn();
  }

  /** Records that the condition has asked for `read`, so that later calls no longer hold it back as a risky guess. */
  askedFor(read: Read): void {
    if (read.wasAskedFor) return;
    this.reads.confirm(read);
    this.#revise();
  }

  /** Records that the condition has read more from `old` than its text shows. */
  widened(): void {
    this.isLiteral = false;
    this.#revise();
  }

  /**
   * Has calls copy everything again: a condition that missed one value may go on to read others that were not taken.
   */
  relearn(): void {
    this.isLearning = true;
    this.takesListed = !!this.listed;
    this.#revise();
  }
}
