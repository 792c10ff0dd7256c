// One condition's use of `old`, across calls: what it needs, and the cheapest way to take that.
import { warn } from '../../common/warn.ts';
import { read } from '../../reading/reading.ts';
import { clock } from '../switches.ts';
import type { StateModel } from './model.ts';
import { Needs } from './needs.ts';
import { type Leaf, quickFor } from './quick.ts';

export class Memory {
  readonly needs: Needs;
  readonly model: StateModel;
  readonly at: string;
  /** Whether anything is to be taken before a call. */
  isUsed = false;
  /** The first leaf of the quick picture, where one will do. */
  quick: Leaf | undefined;
  #warned: Set<string> | undefined;

  constructor(condition: { name: string }, model: StateModel, listed: PropertyKey[] | undefined, at: string) {
    const { takesSelf, hasMember, hasHelpers } = model;
    this.needs = new Needs(read(condition), { takesSelf, hasMember, hasHelpers, listed });
    this.model = model;
    this.at = at;
    this.#settle();
  }

  /** Follows a change of the needs. Plans rest on this, so they are made again. */
  revise(): void {
    this.#settle();
    clock.epoch++;
  }

  #settle(): void {
    const { needs } = this;
    this.isUsed = needs.isLearning || needs.roots.size > 0;
    this.quick = needs.isLearning ? undefined : quickFor(needs, this.model, this.at);
  }

  giveUpQuick(): void {
    this.needs.isLiteral = false;
    this.revise();
  }

  /** An invariant has turned out to use `old` or `value`. */
  noteLookingBack(): void {
    if (this.needs.looksBack) return;
    this.needs.looksBack = true;
    this.#relearn();
  }

  /** The next call takes everything, to find what else lies on the way that the condition took. */
  #relearn(): void {
    this.needs.isLearning = true;
    this.revise();
  }

  /** The condition asked for `what`, which was not taken, and so goes unjudged this once. */
  reportMiss(what: string, location: string): void {
    this.needs.isLiteral = false;
    this.#relearn();
    this.#warned ??= new Set();
    if (this.#warned.has(what)) return;
    this.#warned.add(what);
    warn(
      `${this.at}: the condition at ${location} read ${what}, which was not taken before the call, so it was not ` +
        'judged this time. It is taken from now on. To have it taken from the start, list it in snapshot().',
    );
  }
}
