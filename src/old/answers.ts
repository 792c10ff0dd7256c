// Answers `old` from a snapshot, through read-only stand-ins, and notes what was asked for in vain.
// A stand-in either gives the right old value or says that it has none: it never falls back on the present.

import { effectsOf } from '../analysis/effects.ts';
import { UsageError } from '../errors/classes.ts';
import { notInSnapshot, notTaken, oldIsReadOnly, oldNeedsPrivateState } from '../errors/usage.ts';
import { type Bag, isReference } from '../language/values.ts';
import { SELF } from '../reading/facts.ts';
import { argumentIndex } from './argument.ts';
import { canCopy } from './model.ts';
import { callAndUndo } from './queries.ts';
import type { Read } from './reads.ts';
import type { Snapshot, Taken } from './snapshot.ts';
import { type StandInSource, standIn } from './stand-in.ts';

const WHOLE_SELF = 'the whole of old(self)';

const isSameList = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  one.length === other.length && one.every((item, at) => Object.is(item, other[at]));

export class Answers implements StandInSource<Read> {
  readonly snapshot: Snapshot;
  /** What the condition asked for that was not taken. Kept here, since a condition may catch what is thrown. */
  missed: string | undefined = undefined;
  /** It asked for more than was planned, but that is at hand: it must run again. */
  mustRetry = false;
  refusal: UsageError | undefined = undefined;
  hasCalledOld = false;
  /** Once the condition has been judged, what a report asks teaches nothing. */
  isJudged = false;
  private selfStandIn: object | undefined = undefined;
  private restored: Bag | undefined = undefined;
  private hasCalledMethod = false;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  private get at(): string {
    return this.snapshot.use.at;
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
    // Where nothing tells which part of it is wanted, all of it is taken from now on.
    if (!found || !read.isWanted) this.widen(read, !found || argument !== SELF);
    if (!found) throw this.miss(read.text);
    if (argument !== SELF) return this.present(read, found);
    found.unread++;
    // The stand-in may be kept, so what changed is settled now.
    if (this.snapshot.restoreSelf) this.snapshot.past.recall(target);
    this.selfStandIn ??= standIn(this, read);
    return this.selfStandIn;
  }

  private widen(read: Read, isWhole = true): void {
    if (this.isJudged || (read.isWanted && (read.isWhole || !isWhole) && !this.snapshot.use.isLiteral)) return;
    read.isWanted = true;
    read.isWhole ||= isWhole;
    this.snapshot.use.widened();
  }

  private miss(what: string): Error {
    this.missed ??= what;
    return notTaken(this.at, what);
  }

  private refuse(refusal: UsageError): never {
    this.refusal ??= refusal;
    throw refusal;
  }

  private present(read: Read | undefined, taken: Taken): unknown {
    const { value } = taken;
    if (taken.threw) throw value;
    if (!isReference(value)) return value;
    if (taken.isCopied && (taken.isWhole || read?.isWhole) && !this.prefersParts(read, value)) {
      return this.snapshot.past.recall(value);
    }
    if (!read || (taken.isWhole && !taken.isCopied) || (typeof value === 'function' && read.isWhole)) return value;
    taken.unread++;
    return standIn(this, read);
  }

  /** What cannot be copied would show its present state, so its parts are the better answer while they suffice. */
  private prefersParts(read: Read | undefined, value: unknown): boolean {
    const isTaken = ({ index }: Read): boolean => this.snapshot.taken[index] !== undefined;
    return !!read && !read.isWhole && read.parts.length > 0 && read.parts.every(isTaken) && !canCopy(value);
  }

  get(read: Read, key: PropertyKey): unknown {
    const { taken } = this.snapshot;
    (taken[read.index] as Taken).unread--;
    let isQuery = false;
    for (const part of read.parts) {
      const { step } = part;
      const found = taken[part.index];
      if (found === undefined || step.kind === 'root') continue;
      if (step.kind === 'call') isQuery ||= step.key === key;
      else if (step.kind === 'property' ? step.key === key : keyOf(found.operands[0]) === key) {
        return this.present(part, found);
      }
    }
    return isQuery ? (...args: unknown[]) => this.call(read, key, args) : this.unplanned(read, key);
  }

  private call(read: Read, key: PropertyKey, args: unknown[]): unknown {
    const { taken, reads } = this.snapshot;
    for (const part of read.parts) {
      const found = taken[part.index];
      const isCalled = part.step.kind === 'call' && part.step.key === key;
      if (isCalled && found?.isDeferred) {
        return callAndUndo(this.snapshot.past.recall((taken[read.index] as Taken).value as Bag), key, args);
      }
      if (isCalled && found && isSameList(found.operands, args)) return this.present(part, found);
    }
    const { value } = taken[read.index] as Taken;
    const isLost = read === reads.self ? !this.snapshot.use.model.canCopy(value) : !canCopy(value);
    // A copy would be no help next time either.
    if (isLost && !this.snapshot.members?.has(key)) throw this.miss(`${read.text} with other arguments`);
    return Reflect.apply(this.unplanned(read, key) as () => unknown, this.selfStandIn, args);
  }

  private unplanned(read: Read, key: PropertyKey): unknown {
    const { reads, use, members, scope, hidesState } = this.snapshot;
    if (read !== reads.self) return this.whole(read);
    const self = scope.self as Bag;
    const what = `old(self).${String(key)}`;
    const isMethod = use.model.isMethod(self, key);
    if (use.listed) return this.listed(key, what, isMethod);
    const isCalled = read.parts.some(({ step }) => step.kind === 'call' && step.key === key);
    const isCovered = read.isWhole || (this.snapshot.taken[read.index] as Taken).isWhole;
    if (!isCovered && !this.isJudged) {
      this.widen(isMethod || isCalled ? read : reads.part(read, { kind: 'property', key }, what));
    }
    const member = members?.get(key);
    if (member) return this.present(undefined, member);
    this.hasCalledMethod ||= isMethod;
    // A method then runs on the stand-in: right if it keeps to public state, and a TypeError if it does not.
    if (hidesState) return isMethod ? self[key] : Object.getPrototypeOf(self)?.[key];
    const restored = this.restoredSelf(what);
    if (!isMethod) return restored[key];
    const writes = effectsOf(restored, key).writes === 'yes';
    return writes ? (...args: unknown[]) => callAndUndo(restored, key, args) : restored[key].bind(restored);
  }

  private listed(key: PropertyKey, what: string, isMethod: boolean): unknown {
    const { use, members } = this.snapshot;
    if (!use.listed?.includes(key)) this.refuse(notInSnapshot(this.at, what));
    const give = (): unknown => {
      const member = members?.get(key);
      if (!member) throw this.miss(what);
      return this.present(undefined, member);
    };
    if (!isMethod) return give();
    return (...args: unknown[]) => (args.length > 0 ? this.refuse(notInSnapshot(this.at, `${what}(...)`)) : give());
  }

  whole(read: Read): object {
    const { reads, use, hidesState } = this.snapshot;
    if (read !== reads.self) {
      this.overreach(read);
      throw notTaken(this.at, read.text);
    }
    if (use.listed) this.refuse(notInSnapshot(this.at, WHOLE_SELF));
    if (hidesState) this.refuse(oldNeedsPrivateState(this.at));
    this.widen(read);
    return this.restoredSelf(WHOLE_SELF);
  }

  private restoredSelf(what: string): Bag {
    const { restoreSelf } = this.snapshot;
    if (!restoreSelf) throw this.miss(what);
    this.restored ??= restoreSelf();
    return this.restored;
  }

  private overreach(read: Read): void {
    this.widen(read);
    if (this.snapshot.taken[read.index]?.isCopied) this.mustRetry = true;
    else this.missed ??= `more than ${read.text}`;
  }

  /** Called when the condition has ended, with what it threw. */
  close(error: unknown): void {
    const { reads, taken, hidesState } = this.snapshot;
    for (let index = 0; index < taken.length; index++) {
      const each = taken[index];
      if (each === undefined || each.unread === 0) continue;
      const read = reads.all[index] as Read;
      if (read === reads.self) this.widen(read, false);
      else if (each.unread > 0 && !(error instanceof UsageError)) this.overreach(read);
      each.unread = 0;
    }
    if (!this.hasCalledOld || (error as Error | undefined)?.name !== 'TypeError') return;
    if (/\bprivate\b/i.test((error as Error).message) || (hidesState && this.hasCalledMethod)) {
      this.refusal ??= oldNeedsPrivateState(this.at);
    }
  }
}

const keyOf = (index: unknown): PropertyKey => (typeof index === 'symbol' ? index : String(index));
