// Hands copies to a condition after the call, and runs queries on them. A copy shares its unchanged parts with the live
// object, so what a query writes there is put back. Where a copy may show present state, a warning is noted.

import { nativeName } from '../analysis/built-ins.ts';
import { type Effects, effectsOf, readsAroundCopy } from '../analysis/effects.ts';
import { elementsOf } from '../analysis/live.ts';
import { memberOf } from '../analysis/members.ts';
import type { Interest } from '../analysis/old-syntax.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, isObject } from '../language/values.ts';
import { type Doubt, holdsUncopied } from './earlier.ts';
import { HeldArguments } from './held-arguments.ts';
import { canCopy } from './model.ts';
import { isReadingBuiltIn } from './queries.ts';
import { operandsOf, type Read } from './reads.ts';
import type { Snapshot } from './snapshot.ts';
import { callAndUndo, QueryUndo } from './undo.ts';

/** The analysis of one method or getter of one copy. Cached, as a condition may call it for each item of a list. */
interface Examined {
  readonly effects: Effects;
  doubt?: [Doubt | undefined];
}

/**
 * Whether one of `keys` names a method or getter of `copy` that reads present state, as an arrow function does. For a
 * collection, only the first element is examined, as the others are likely to be of its kind.
 */
function hasLiveMember(copy: Bag, keys: ReadonlySet<string>): boolean {
  const [first] = elementsOf(copy, 1);
  const holder = first ?? copy;
  if (!isObject(holder) || !canCopy(holder)) return false;
  return [...keys].some((key) => {
    const member = memberOf(holder, key);
    if (!member?.body || nativeName(member.body) !== undefined) return false;
    const effects = effectsOf(holder, key, member.isAccessor ? 'get' : 'value');
    return readsAroundCopy(effects) || effects.readsHidden;
  });
}

export class Afterwards {
  readonly #snapshot: Snapshot;
  #examined: Map<object, Map<PropertyKey, Examined>> | undefined;
  #inspected: Set<object> | undefined;
  #handedOut: Map<Read, unknown> | undefined;
  #suspected: Set<object> | undefined;
  #heldArguments: HeldArguments | undefined;
  /** By the copy, the state to put back when the condition ends, and the first query that may change it. */
  #saved: Map<object, [QueryUndo, text: string]> | undefined;
  #hasEnded = false;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
  }

  #examine(copy: object, key: PropertyKey, isGetter = false): Examined {
    this.#examined ??= new Map();
    const ofCopy = getOrMake(this.#examined, copy, () => new Map<PropertyKey, Examined>());
    return getOrMake(ofCopy, key, () => ({ effects: effectsOf(copy, key, isGetter ? 'get' : 'value') }));
  }

  /**
   * Why the getter or query `key` may see present state though it runs on `copy`. Undefined if there is no sign of it.
   */
  doubtOf(copy: object, key: PropertyKey, isGetter: boolean, read?: Read): Doubt | undefined {
    const examined = this.#examine(copy, key, isGetter);
    if (!examined.doubt) this.suspectOuter(examined.effects, read?.text ?? `the old ${String(key)}`);
    examined.doubt ??= [this.#findDoubt(copy, examined.effects, !!read?.isLazy && read.interest !== 'identity')];
    return examined.doubt[0];
  }

  #findDoubt(copy: object, effects: Effects, givesElements: boolean): Doubt | undefined {
    const { past, use } = this.#snapshot;
    if (readsAroundCopy(effects) || effects.readsHidden) return 'query';
    const callsUnknown = effects.writes === 'maybe';
    const doubt = past.doubtIn(copy, {
      reads: (key) => callsUnknown || effects.keys.has(key) || (givesElements && use.facts.keys.has(key)),
      entersCollections: effects.readsUnseen || givesElements,
    });
    return doubt === 'hidden' ? 'query' : doubt;
  }

  /** Notes a query that runs after the call and trusts an outer object to be constant, for a hint in a failure's report. */
  suspectOuter({ readsCapitalised }: Effects, text: string): void {
    if (readsCapitalised) this.#snapshot.notice('outer object', text);
  }

  /** Notes that the condition looks into `copy`, so that a failure's report can hint at any hidden state in it. */
  suspect(copy: object, text: string): void {
    this.#suspected ??= new Set();
    if (this.#suspected.has(copy)) return;
    this.#suspected.add(copy);
    this.#snapshot.notice('not copied', text, () => holdsUncopied(copy));
  }

  /**
   * Notes a warning if the properties that the condition's text names may lead to present state in `copy`. With
   * `isMeasuring`, the copy goes to a helper, as in `total(old(self).items) > 0`, which may read any property.
   */
  inspect(copy: unknown, text: string, isMeasuring = false): void {
    this.#inspected ??= new Set();
    if (!isObject(copy) || this.#inspected.has(copy)) return;
    this.#inspected.add(copy);
    this.suspect(copy, text);
    const { past, use } = this.#snapshot;
    const { keys } = use.facts;
    const doubt =
      past.doubtIn(copy, { reads: (key) => isMeasuring || keys.has(key), entersCollections: true }) ??
      (hasLiveMember(copy, keys) ? 'live member' : undefined);
    if (doubt) this.#snapshot.notice(doubt, text);
  }

  /** Gives `value` as it was before the call, and notes a warning if the condition may see present state in it. */
  handOut(value: Bag, text: string, interest: Interest): Bag {
    const { past } = this.#snapshot;
    const copy = past.recallFor(value, interest);
    // A helper may return one of a Set's live members after all, so the Set that still holds those is inspected.
    if (interest !== 'identity')
      this.inspect(interest === 'content' ? copy : past.recall(value), text, interest === 'measure');
    return copy;
  }

  /**
   * As `handOut`, for the value of `read`. The condition runs the rest of the expression on the copy unobserved, so the
   * queries in it are examined now, and state that they may change is saved.
   */
  handOutWithParts(value: Bag, read: Read): unknown {
    this.#handedOut ??= new Map();
    return getOrMake(this.#handedOut, read, () => {
      const looksInside = read.parts.some(({ step, interestInHolder }) => {
        const isOwnQuery = step.kind === 'call' && !isReadingBuiltIn(value, step.key);
        return interestInHolder !== 'identity' && !isOwnQuery;
      });
      const copy = this.handOut(value, read.text, looksInside ? 'any' : read.interest);
      for (const part of read.parts) {
        const { step, text } = part;
        if (step.kind !== 'call') continue;
        if (this.#held.missedBy(copy, step.key, this.#argumentsIn(part)).length > 0) {
          this.#snapshot.notice('held argument', text);
        }
        if (isReadingBuiltIn(copy, step.key)) continue;
        this.suspect(copy, text);
        const doubt = this.doubtOf(copy, step.key, false, part);
        if (doubt) this.#snapshot.notice(doubt, text);
        if (this.#writesOf(copy, step.key, text) !== 'no') this.#save(copy, step.key, text);
      }
      return copy;
    });
  }

  get #held(): HeldArguments {
    this.#heldArguments ??= new HeldArguments(this.#snapshot.past);
    return this.#heldArguments;
  }

  /** For each operand of a query: its value if it is a whole argument of the checked call, and otherwise undefined. */
  #argumentsIn({ step }: Read): unknown[] {
    const { use, scope } = this.#snapshot;
    return operandsOf(step).map((each) =>
      each.kind === 'path' && each.steps.length === 0 ? scope.args[use.argumentOf(each.root) ?? -1] : undefined,
    );
  }

  /** How likely the query `key` is to write. Notes a warning if it may write hidden state, which cannot be put back. */
  #writesOf(copy: object, key: PropertyKey, text: string): Effects['writes'] {
    const { writes, writesHidden } = this.#examine(copy, key).effects;
    if (writesHidden) this.#snapshot.notice('writes later', text);
    return writes;
  }

  #save(copy: object, key: PropertyKey, text: string): void {
    this.#saved ??= new Map();
    getOrMake(this.#saved, copy, (): [QueryUndo, string] => [
      new QueryUndo(copy, this.#examine(copy, key).effects),
      text,
    ]);
  }

  /**
   * Notes a warning if a query moved entries of a live Map or Set. In a copy that is harmless: no loop runs over it.
   */
  #noticeReordered(collections: Bag[], text: string): void {
    const { copies } = this.#snapshot.past;
    if (collections.some((each) => !copies.includes(each))) this.#snapshot.notice('reorders', text);
  }

  /**
   * Runs the query `key` on `copy`. Evident writes are put back at once. If the query only may write, the state is
   * saved once for all its calls, and put back when the condition ends.
   */
  call(copy: Bag, key: PropertyKey, given: unknown[], text: string): unknown {
    const adapted = this.#held.adapted(copy, key, given);
    if (!adapted) this.#snapshot.notice('held argument', text);
    this.suspect(copy, text);
    const args = adapted ?? given;
    const writes = this.#writesOf(copy, key, text);
    if (writes === 'yes' || (writes !== 'no' && this.#hasEnded)) {
      const { effects } = this.#examine(copy, key);
      return callAndUndo(copy, key, args, { effects, onReordered: (all) => this.#noticeReordered(all, text) });
    }
    if (writes !== 'no') this.#save(copy, key, text);
    return copy[key](...args);
  }

  /**
   * Undoes what queries wrote. Called when the condition has ended; it may then run again, or be replayed for a report.
   */
  putBack(): void {
    this.#hasEnded = true;
    if (!this.#saved) return;
    for (const [undo, text] of [...this.#saved.values()].reverse()) this.#noticeReordered(undo.putBack(), text);
    this.#saved = undefined;
    this.#handedOut = undefined;
  }
}
