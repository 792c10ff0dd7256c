// Answers `old` from a snapshot, through read-only stand-ins, and notes what was asked for in vain.
// A stand-in either gives the right old value or says that it has none: it never falls back on the present.

import { effectsOf, looksHarmless, readsAroundCopy } from '../analysis/effects.ts';
import { memberOf, peek } from '../analysis/members.ts';
import { SELF } from '../analysis/old-syntax.ts';
import { UsageError } from '../errors/classes.ts';
import { notInSnapshot, notTaken, oldIsReadOnly, oldNeedsPrivateState } from '../errors/usage.ts';
import { type Bag, isFunction, isObject, isReference } from '../language/values.ts';
import { Afterwards } from './afterwards.ts';
import { argumentIndex } from './argument.ts';
import { changesUnseen } from './earlier.ts';
import { canCopy } from './model.ts';
import type { Refusal } from './queries.ts';
import type { Read, ReadStep } from './reads.ts';
import type { Snapshot, Taken } from './snapshot.ts';
import { type StandInSource, standIn } from './stand-in.ts';

const WHOLE_SELF = 'the whole of old(self)';

const isSameList = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  one.length === other.length && one.every((item, at) => Object.is(item, other[at]));

export class Answers implements StandInSource<Read> {
  readonly snapshot: Snapshot;
  /** What the condition asked for that was not taken. Kept here, since a condition may catch what is thrown. */
  missed: string | undefined = undefined;
  /** It asked for a query that can be run neither before the call nor after it. */
  declined: readonly [reason: Refusal, text: string] | undefined = undefined;
  /** It asked for more than was planned, but that is at hand: it must run again. */
  mustRetry = false;
  refusal: UsageError | undefined = undefined;
  hasCalledOld = false;
  /** Once the condition has been judged, what a report asks teaches nothing. */
  isJudged = false;
  private selfStandIn: object | undefined = undefined;
  private restored: Bag | undefined = undefined;
  private hasCalledMethod = false;
  /** The bound functions in fields of `self` for which it got a wrapper, and which it has not called. */
  private readonly uncalled = new Set<PropertyKey>();
  /** It compares or lists such functions, and so must get them as they are. */
  private wantsFunctions = false;
  private readonly afterwards: Afterwards;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
    this.afterwards = new Afterwards(snapshot);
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
    if (isWhole) read.interest = 'any';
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

  /** A member of `self` that has no read is given by its text. */
  private present(read: Read | string, taken: Taken): unknown {
    const { value } = taken;
    if (taken.threw) throw value;
    if (!isReference(value)) return value;
    if (typeof read === 'string') return taken.isCopied ? this.afterwards.handOut(value, read, 'any') : value;
    if (taken.isCopied && (taken.isWhole || read.isWhole) && !this.prefersParts(read, value)) {
      return this.afterwards.handOutWithParts(value, read);
    }
    if ((taken.isWhole && !taken.isCopied) || (typeof value === 'function' && read.isWhole)) return value;
    taken.unread++;
    return standIn(this, read);
  }

  /** What cannot be copied shows its present state, and so may a query on a copy: the parts are better, if they suffice. */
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
      if (step.kind === 'call') isQuery ||= step.key === key;
      else if (step.kind === 'property' ? step.key === key : keyOf(found.operands[0]) === key) {
        return found.postponed ? this.postponed(part, key, undefined) : this.present(part, found);
      }
    }
    return isQuery ? (...args: unknown[]) => this.call(read, key, args) : this.unplanned(read, key);
  }

  private call(read: Read, key: PropertyKey, args: unknown[]): unknown {
    const { taken, reads, use, members } = this.snapshot;
    const calls = read.parts.filter(({ step }) => step.kind === 'call' && step.key === key);
    const matches = calls.filter(({ index }) => {
      const found = taken[index];
      return !!found && !found.postponed && isSameList(found.operands, args);
    });
    // Two expressions may happen to ask the same, and what is whole serves both.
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
    // A value such as a sum of money is as it was, and can be asked again.
    if (isLost && read.holder && isObject(value) && !changesUnseen(value)) return value[key](...args);
    // A copy would be no help next time either.
    if (isLost && !members?.has(key)) throw this.miss(`${read.text} with other arguments`);
    return Reflect.apply(this.unplanned(read, key) as () => unknown, this.selfStandIn, args);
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
    if (holder === reads.self && hidesState) return this.callOnStandIn(key, args as unknown[], part.text);
    const copy =
      holder === reads.self ? this.restoredSelf(part.text) : past.recall((taken[holder.index] as Taken).value as Bag);
    const doubt = this.afterwards.doubtOf(copy, key, !args, part);
    if (doubt && postponed === 'until asked') throw this.miss(part.text);
    if (doubt) this.snapshot.notice(doubt, part.text);
    return args ? this.afterwards.call(copy, key, args, part.text) : copy[key];
  }

  /** Where `self` cannot be copied, this is right if the method keeps to public state, and a TypeError if it does not. */
  private callOnStandIn(key: PropertyKey, args: unknown[], text: string): unknown {
    const self = this.snapshot.scope.self as Bag;
    if (readsAroundCopy(effectsOf(self, key))) this.snapshot.notice('query', text);
    this.hasCalledMethod = true;
    return Reflect.apply(self[key], this.selfStandIn, args);
  }

  /** A member of `self` that the text did not show, as where a helper asks for it. */
  private unplanned(read: Read, key: PropertyKey): unknown {
    const { reads, use, members, scope, hidesState } = this.snapshot;
    if (read !== reads.self) return this.whole(read);
    const self = scope.self as Bag;
    const what = `old(self).${String(key)}`;
    const isMethod = use.model.isMethod(self, key);
    if (use.listed) return this.listed(key, what, isMethod);
    if (isMethod) return (...args: unknown[]) => this.unplannedCall(key, args);
    if (!this.wantsFunctions && isFunction(peek(self, key)?.[0]) && readsAroundCopy(effectsOf(self, key))) {
      // A bound function in a field would answer from the present, so its call must be seen.
      this.uncalled.add(key);
      return (...args: unknown[]) => {
        this.uncalled.delete(key);
        return this.unplannedCall(key, args);
      };
    }

    const step = { kind: 'property', key } as const;
    if (read.parts.some(({ step }) => step.kind === 'call' && step.key === key)) this.widen(read);
    else if (!this.hasWholeSelf) this.learn(step, what);
    const member = members?.get(key);
    if (member) return this.present(what, member);
    const isGetter = !!memberOf(self, key)?.isAccessor;
    if (hidesState && !isGetter) return Object.getPrototypeOf(self)?.[key];
    if (isGetter && (hidesState || this.afterwards.doubtOf(this.restoredSelf(what), key, true))) {
      this.learn(step, what);
      throw this.miss(what);
    }
    const restored = this.restoredSelf(what);
    const value = restored[key];
    if (!use.model.isShared(restored, key)) this.afterwards.inspect(value, what);
    return value;
  }

  private get hasWholeSelf(): boolean {
    const { reads, taken } = this.snapshot;
    return reads.self.isWhole || (taken[reads.self.index] as Taken).isWhole;
  }

  /** Has later calls take a step from `self`. */
  private learn(step: ReadStep, text: string): void {
    const { reads, use } = this.snapshot;
    if (this.isJudged) return;
    const part = reads.part(reads.self, step, text);
    this.widen(part);
    use.askedFor(part);
  }

  /** The step that makes this call next time too, if each of `args` is an argument of the checked call. */
  private stepFor(key: PropertyKey, args: unknown[]): ReadStep | undefined {
    const { reads, scope, use } = this.snapshot;
    const places = args.map((arg) => scope.args.findIndex((each) => Object.is(each, arg)));
    const isKnown = reads.self.parts.some(({ step }) => step.kind === 'call' && step.key === key);
    if (isKnown || typeof key !== 'string' || places.includes(-1)) return undefined;
    return { kind: 'call', key, operands: places.map((at) => ({ kind: 'path', root: use.leading + at, steps: [] })) };
  }

  /** A copy answers where it can. Where it cannot, the query runs before later calls, if it may. */
  private unplannedCall(key: PropertyKey, args: unknown[]): unknown {
    const { reads, scope, use, restoreSelf, hidesState } = this.snapshot;
    const what = `old(self).${String(key)}(${args.length > 0 ? '...' : ''})`;
    const step = this.stepFor(key, args);
    const learnAndMiss = (): never => {
      this.learn(step as ReadStep, what);
      throw this.miss(what);
    };
    const effects = effectsOf(scope.self, key);
    const isCopyable = use.model.canCopy(scope.self);
    const mayRunBefore = !!step && (!isCopyable || (looksHarmless(effects) && !args.some(isReference)));
    if (mayRunBefore && (readsAroundCopy(effects) || (!isCopyable && !hidesState))) learnAndMiss();
    if (hidesState) {
      try {
        const result = this.callOnStandIn(key, args, what);
        this.widen(reads.self);
        return result;
      } catch (error) {
        if (mayRunBefore && (error as Error | undefined)?.name === 'TypeError') learnAndMiss();
        throw error;
      }
    }
    const doubt = restoreSelf && this.afterwards.doubtOf(this.restoredSelf(what), key, false);
    if (doubt && mayRunBefore) learnAndMiss();
    if (!this.hasWholeSelf) this.widen(reads.self);
    if (doubt) this.snapshot.notice(doubt, what);
    return this.afterwards.call(this.restoredSelf(what), key, args, what);
  }

  private listed(key: PropertyKey, what: string, isMethod: boolean): unknown {
    const { use, members } = this.snapshot;
    if (!use.listed?.includes(key)) this.refuse(notInSnapshot(this.at, what));
    const give = (): unknown => {
      const member = members?.get(key);
      if (!member) throw this.miss(what);
      return this.present(what, member);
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
    this.wantsFunctions = true;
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
    const { reads, taken, use, hidesState } = this.snapshot;
    this.afterwards.putBack();
    if (this.hasCalledOld) use.calledOld();
    if (this.uncalled.size > 0) {
      this.uncalled.clear();
      this.wantsFunctions = true;
      this.mustRetry = true;
    }
    for (let index = 0; index < taken.length; index++) {
      const each = taken[index];
      if (each === undefined || each.unread === 0) continue;
      const read = reads.all[index] as Read;
      if (read === reads.self) this.widen(read, false);
      else if (each.unread > 0 && !(error instanceof UsageError)) this.overreach(read);
      each.unread = 0;
    }
    if (!this.hasCalledOld || this.missed !== undefined || (error as Error | undefined)?.name !== 'TypeError') return;
    if (/\bprivate\b/i.test((error as Error).message) || (hidesState && this.hasCalledMethod)) {
      this.refusal ??= oldNeedsPrivateState(this.at);
    }
  }
}

const keyOf = (index: unknown): PropertyKey => (typeof index === 'symbol' ? index : String(index));
