// Answers reads of `old(self)` that the condition's text did not show, such as those of a helper. The answer comes from
// a copy of the whole object or, if that cannot be copied, from the members that were taken one by one.
import { effectsOf, looksHarmless, readsAroundCopy } from '../analysis/effects.ts';
import { memberOf, peek } from '../analysis/members.ts';
import { notInSnapshot } from '../errors/usage.ts';
import { type Bag, isFunction, isReference } from '../language/values.ts';
import type { Afterwards } from './afterwards.ts';
import type { Demands } from './demands.ts';
import type { ReadStep } from './reads.ts';
import type { Snapshot } from './snapshot.ts';
import type { Taken } from './taken.ts';

const WHOLE_SELF = 'the whole of old(self)';

export class WholeSelf {
  /** What `old(self)` gives. */
  readonly standIn: object;
  /**
   * The last query that ran with the stand-in as `this`. It is named if a TypeError shows a need for #private state.
   */
  lastCalled: string | undefined = undefined;
  private restored: Bag | undefined = undefined;
  /** The fields with arrow or bound functions for which the condition got a wrapper, and has not yet called it. */
  private readonly uncalled = new Set<PropertyKey>();
  /** The condition compares or lists such functions, so it must get the functions themselves and no wrappers. */
  private wantsFunctions = false;
  private readonly snapshot: Snapshot;
  private readonly demands: Demands;
  private readonly afterwards: Afterwards;

  constructor(standIn: object, demands: Demands, afterwards: Afterwards) {
    this.standIn = standIn;
    this.snapshot = demands.snapshot;
    this.demands = demands;
    this.afterwards = afterwards;
  }

  private present({ value, threw, isCopied }: Taken, text: string): unknown {
    if (threw) throw value;
    return isCopied ? this.afterwards.handOut(value as Bag, text, 'any') : value;
  }

  /**
   * Runs a method with the stand-in as `this`, for a `self` that cannot be copied. The result is right if the method
   * keeps to public state; reading a #private field throws a TypeError.
   */
  callOnStandIn(key: PropertyKey, args: unknown[], text: string): unknown {
    const self = this.snapshot.scope.self as Bag;
    const effects = effectsOf(self, key);
    if (readsAroundCopy(effects)) this.snapshot.notice('query', text);
    this.afterwards.suspectOuter(effects, text);
    try {
      return Reflect.apply(self[key], this.standIn, args);
    } finally {
      // Set last, as the query may call others, and the condition has named only the outermost.
      this.lastCalled = text;
    }
  }

  /** A member of `self` that the text did not show, as where a helper asks for it. */
  member(key: PropertyKey): unknown {
    const { reads, use, members, scope, hidesState } = this.snapshot;
    const read = reads.self;
    const self = scope.self as Bag;
    const what = `old(self).${String(key)}`;
    const isMethod = use.model.isMethod(self, key);
    if (use.listed) return this.listed(key, what, isMethod);
    if (isMethod) return (...args: unknown[]) => this.unplannedCall(key, args);
    if (!this.wantsFunctions && isFunction(peek(self, key)?.[0]) && readsAroundCopy(effectsOf(self, key))) {
      // A bound function in a field would read the live object, so it is wrapped to intercept the call.
      this.uncalled.add(key);
      return (...args: unknown[]) => {
        this.uncalled.delete(key);
        return this.unplannedCall(key, args);
      };
    }

    const step = { kind: 'property', key } as const;
    if (read.parts.some(({ step }) => step.kind === 'call' && step.key === key)) this.demands.widen(read);
    else if (!this.hasWholeSelf) this.demands.learn(step, what);
    const member = members?.get(key);
    if (member) return this.present(member, what);
    const isGetter = !!memberOf(self, key)?.isAccessor;
    if (hidesState && !isGetter) return Object.getPrototypeOf(self)?.[key];
    if (isGetter && (hidesState || this.afterwards.doubtOf(this.copy(what), key, true))) {
      this.demands.learn(step, what);
      throw this.demands.miss(what);
    }
    const restored = this.copy(what);
    const value = restored[key];
    if (!use.model.isShared(restored, key)) this.afterwards.inspect(value, what);
    return value;
  }

  private get hasWholeSelf(): boolean {
    const { reads, taken } = this.snapshot;
    return reads.self.isWhole || (taken[reads.self.index] as Taken).isWhole;
  }

  /**
   * A step with which later calls can run this query beforehand. Undefined unless each of `args` is an argument of the
   * checked call, and no step calls `key` yet.
   */
  private stepFor(key: PropertyKey, args: unknown[]): ReadStep | undefined {
    const { reads, scope, use } = this.snapshot;
    const places = args.map((arg) => scope.args.findIndex((each) => Object.is(each, arg)));
    const isKnown = reads.self.parts.some(({ step }) => step.kind === 'call' && step.key === key);
    if (isKnown || typeof key !== 'string' || places.includes(-1)) return undefined;
    return { kind: 'call', key, operands: places.map((at) => ({ kind: 'path', root: use.leading + at, steps: [] })) };
  }

  /**
   * Runs a query that the text did not show, on a copy. If a copy may answer wrongly and the query can run beforehand,
   * this call goes unjudged instead, and later calls run it beforehand.
   */
  private unplannedCall(key: PropertyKey, args: unknown[]): unknown {
    const { reads, scope, use, restoreSelf, hidesState } = this.snapshot;
    const what = `old(self).${String(key)}(${args.length > 0 ? '...' : ''})`;
    const step = this.stepFor(key, args);
    const learnAndMiss = (): never => {
      this.demands.learn(step as ReadStep, what);
      throw this.demands.miss(what);
    };
    const effects = effectsOf(scope.self, key);
    const isCopyable = use.model.canCopy(scope.self);
    const mayRunBefore = !!step && (!isCopyable || (looksHarmless(effects) && !args.some(isReference)));
    if (mayRunBefore && (readsAroundCopy(effects) || (!isCopyable && !hidesState))) learnAndMiss();
    if (hidesState) {
      try {
        const result = this.callOnStandIn(key, args, what);
        this.demands.widen(reads.self);
        return result;
      } catch (error) {
        if (mayRunBefore && (error as Error | undefined)?.name === 'TypeError') learnAndMiss();
        throw error;
      }
    }
    const doubt = restoreSelf && this.afterwards.doubtOf(this.copy(what), key, false);
    if (doubt && mayRunBefore) learnAndMiss();
    if (!this.hasWholeSelf) this.demands.widen(reads.self);
    if (doubt) this.snapshot.notice(doubt, what);
    return this.afterwards.call(this.copy(what), key, args, what);
  }

  private listed(key: PropertyKey, what: string, isMethod: boolean): unknown {
    const { use, members } = this.snapshot;
    if (!use.listed?.includes(key)) this.demands.refuse(notInSnapshot(this.demands.at, what));
    const give = (): unknown => {
      const member = members?.get(key);
      if (!member) throw this.demands.miss(what);
      return this.present(member, what);
    };
    if (!isMethod) return give();
    return (...args: unknown[]) =>
      args.length > 0 ? this.demands.refuse(notInSnapshot(this.demands.at, `${what}(...)`)) : give();
  }

  /** The earlier state as one object. */
  whole(): object {
    const { reads, use, hidesState } = this.snapshot;
    if (use.listed) this.demands.refuse(notInSnapshot(this.demands.at, WHOLE_SELF));
    if (hidesState) this.demands.refuse(this.demands.needsHiddenState(WHOLE_SELF));
    this.demands.widen(reads.self);
    this.wantsFunctions = true;
    return this.copy(WHOLE_SELF);
  }

  copy(what: string): Bag {
    const { restoreSelf } = this.snapshot;
    if (!restoreSelf) throw this.demands.miss(what);
    this.restored ??= restoreSelf();
    return this.restored;
  }

  /**
   * Called when the condition has ended. A wrapper that it never called may have been compared, so it must run again
   * with the real functions.
   */
  close(): void {
    if (this.uncalled.size === 0) return;
    this.uncalled.clear();
    this.wantsFunctions = true;
    this.demands.mustRetry = true;
  }
}
