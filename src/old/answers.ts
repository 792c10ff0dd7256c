// Answers a condition's calls of `old` from a snapshot, through read-only proxies (stand-ins), and notes what the
// snapshot lacked. A stand-in gives the old value or throws: it never falls back on the present value.

import { SELF } from '../analysis/old-syntax.ts';
import { UsageError } from '../errors/classes.ts';
import { notTaken, oldIsReadOnly } from '../errors/usage.ts';
import { type Bag, isObject, isReference } from '../language/values.ts';
import { Afterwards } from './afterwards.ts';
import { argumentIndex } from './argument.ts';
import { Demands } from './demands.ts';
import { changesUnseen } from './earlier.ts';
import { canCopy } from './model.ts';
import type { Read } from './reads.ts';
import type { Snapshot } from './snapshot.ts';
import { type StandInSource, standIn } from './stand-in.ts';
import type { Taken } from './taken.ts';
import { WholeSelf } from './whole-self.ts';

const isSameList = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  one.length === other.length && one.every((item, at) => Object.is(item, other[at]));

export class Answers extends Demands implements StandInSource<Read> {
  hasCalledOld = false;
  private selfOnceAsked: WholeSelf | undefined = undefined;
  private readonly afterwards: Afterwards;

  constructor(snapshot: Snapshot) {
    super(snapshot);
    this.afterwards = new Afterwards(snapshot);
  }

  private get self(): WholeSelf {
    this.selfOnceAsked ??= new WholeSelf(standIn(this, this.snapshot.reads.self), this, this.afterwards);
    return this.selfOnceAsked;
  }

  refuseChange(): never {
    throw oldIsReadOnly(this.at);
  }

  /** `old` of `self` or of an argument. */
  old(target: unknown): unknown {
    const { scope, use, reads, taken } = this.snapshot;
    const argument = target === scope.self ? SELF : argumentIndex(target, scope, use);
    if (argument === undefined || !isReference(target)) return target;
    this.hasCalledOld = true;
    const read =
      argument === SELF
        ? reads.self
        : (reads.all.find(({ holder, index }) => !holder && taken[index]?.value === target) ?? reads.root(argument));
    const found = taken[read.index];
    // The text did not show this use of `old`. Later calls take the whole value, unless it is a `self` that was taken
    // this time: its stand-in will show which parts are read.
    if (!found || !read.isWanted) this.widen(read, !found || argument !== SELF);
    if (!found) throw this.miss(read.text);
    if (argument !== SELF) return this.present(read, found);
    found.unread++;
    // The condition may keep the stand-in and read it later, so work out now which objects the call changed.
    if (this.snapshot.restoreSelf) this.snapshot.past.recall(target);
    return this.self.standIn;
  }

  /** What the condition gets for `read`: the value, its copy, or a stand-in that gives the parts that were taken. */
  private present(read: Read, taken: Taken): unknown {
    const { value } = taken;
    if (taken.threw) throw value;
    if (!isReference(value)) return value;
    if (taken.isCopied && (taken.isWhole || read.isWhole) && !this.prefersParts(read, value)) {
      return this.afterwards.handOutWithParts(value, read);
    }
    if ((taken.isWhole && !taken.isCopied) || (typeof value === 'function' && read.isWhole)) return value;
    taken.unread++;
    return standIn(this, read);
  }

  /**
   * Whether to answer from the parts that were taken, although the value was copied too. The parts are exact, while an
   * object that cannot be copied shows its present state, and so may a query that runs on a copy.
   */
  private prefersParts({ isWhole, parts }: Read, value: unknown): boolean {
    const isTaken = ({ index }: Read): boolean => this.snapshot.taken[index] !== undefined;
    const isQuery = ({ step }: Read): boolean => step.kind === 'call';
    return !isWhole && parts.length > 0 && parts.every(isTaken) && (parts.some(isQuery) || !canCopy(value));
  }

  get(read: Read, key: PropertyKey): unknown {
    const { taken } = this.snapshot;
    (taken[read.index] as Taken).unread--;
    let isQuery = false;
    for (const part of read.parts) {
      const { step } = part;
      const found = taken[part.index];
      if (found === undefined || step.kind === 'root') continue;
      if (step.kind === 'call') isQuery ||= this.snapshot.keyCalledBy(part) === key;
      else if (step.kind === 'property' ? step.key === key : keyOf(found.operands[0]) === key) {
        return found.postponed ? this.postponed(part, key, undefined) : this.present(part, found);
      }
    }
    return isQuery ? (...args: unknown[]) => this.call(read, key, args) : this.unplanned(read, key);
  }

  private call(read: Read, key: PropertyKey, args: unknown[]): unknown {
    const { taken, reads, use, members } = this.snapshot;
    const calls = read.parts.filter((part) => this.snapshot.keyCalledBy(part) === key);
    const matches = calls.filter(({ index }) => {
      const found = taken[index];
      return !!found && !found.postponed && isSameList(found.operands, args);
    });
    // Two expressions may make the same call, as `at(0)` and `at(i)` can. A result that was kept whole serves both.
    const part = matches.find(({ isWhole }) => isWhole) ?? matches[0];
    if (part) {
      const found = taken[part.index] as Taken;
      if (found.watchesOperands && args.some((each) => this.snapshot.past.recall(each) !== each && isReference(each))) {
        this.snapshot.notice('argument', part.text);
      }
      return this.present(part, found);
    }
    const postponed = calls.find(({ index }) => taken[index]?.postponed);
    if (postponed) return this.postponed(postponed, key, args);
    const { value } = taken[read.index] as Taken;
    const isLost = read === reads.self ? !use.model.canCopy(value) : !canCopy(value);
    // An object that cannot be copied but never changes, such as a sum of money, can simply be asked now.
    if (isLost && read.holder && isObject(value) && !changesUnseen(value)) {
      this.afterwards.suspect(value, read.text);
      return value[key](...args);
    }
    // The object cannot be copied, so taking all of it in later calls would not help.
    if (isLost && !members?.has(key)) throw this.miss(`${read.text} with other arguments`);
    return Reflect.apply(this.unplanned(read, key) as () => unknown, this.self.standIn, args);
  }

  /** Runs a query, or without `args` a getter, that was left for after the call. */
  private postponed(part: Read, key: PropertyKey, args: unknown[] | undefined): unknown {
    const { taken, reads, use, past, hidesState } = this.snapshot;
    const { postponed } = taken[part.index] as Taken;
    const holder = part.holder as Read;
    if (postponed === 'never, as it removes' || postponed === 'never, as it is guarded') {
      this.declined ??= [postponed, part.text];
      throw notTaken(this.at, part.text);
    }
    if (postponed === 'until asked') {
      if (!this.isJudged) use.askedFor(part);
      if (!this.snapshot.canCopyHolder(part)) throw this.miss(part.text);
    }
    const isOnStandIn = holder === reads.self && hidesState;
    const live = (taken[holder.index] as Taken).value as Bag;
    const copy = isOnStandIn ? live : holder === reads.self ? this.self.copy(part.text) : past.recall(live);
    const doubt = this.afterwards.doubtOf(copy, key, !args, part);
    if (doubt && (postponed === 'until asked' || this.learnConstants(part, args ?? []))) throw this.miss(part.text);
    if (isOnStandIn) return this.self.callOnStandIn(key, args as unknown[], part.text);
    if (doubt) this.snapshot.notice(doubt, part.text);
    return args ? this.afterwards.call(copy, key, args, part.text) : copy[key];
  }

  private unplanned(read: Read, key: PropertyKey): unknown {
    return read === this.snapshot.reads.self ? this.self.member(key) : this.whole(read);
  }

  whole(read: Read): object {
    if (read === this.snapshot.reads.self) return this.self.whole();
    this.overreach(read);
    throw notTaken(this.at, read.text);
  }

  /**
   * Called when the condition has ended, with what it threw. Undoes what queries wrote, and decides whether the
   * condition needed more than was taken.
   */
  close(error: unknown): void {
    const { reads, taken, use, hidesState } = this.snapshot;
    this.afterwards.putBack();
    if (this.hasCalledOld) use.calledOld();
    this.selfOnceAsked?.close();
    for (let index = 0; index < taken.length; index++) {
      const each = taken[index];
      if (each === undefined || each.unread === 0) continue;
      const read = reads.all[index] as Read;
      if (read === reads.self) this.widen(read, false);
      else if (each.unread > 0 && !(error instanceof UsageError)) this.overreach(read);
      each.unread = 0;
    }
    if (!this.hasCalledOld || this.missed !== undefined || (error as Error | undefined)?.name !== 'TypeError') return;
    if (/\bprivate\b/i.test((error as Error).message) || (hidesState && this.selfOnceAsked?.lastCalled)) {
      this.refusal ??= this.needsHiddenState(this.selfOnceAsked?.lastCalled);
    }
  }
}

const keyOf = (index: unknown): PropertyKey => (typeof index === 'symbol' ? index : String(index));
