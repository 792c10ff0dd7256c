// Runs the conditions of one call, and answers their `old`, `value` and `callstate`.
import { callBody, callMethod } from '../common/frames.ts';
import { type Bag, isFunction, isReference } from '../common/functions.ts';
import { disown } from '../common/relay.ts';
import { locationOf } from '../common/stack.ts';
import { AFTER_CALL, type Answerer, current } from '../dsl/queries.ts';
import { UsageError } from '../errors/classes.ts';
import { asyncCondition, notTaken, outsideCondition } from '../errors/usage.ts';
import type { Past } from '../snapshot/past.ts';
import { SELF } from '../snapshot/reading.ts';
import type { Memory } from './old/memory.ts';
import { newPast } from './old/model.ts';
import { type Leaf, type LeafReader, NOT_QUICK, type Quick, takeLeaf } from './old/quick.ts';
import { Recollection, type Scope } from './old/recollection.ts';
import {
  ARGUMENT_TYPES,
  type CallScope,
  type Check,
  labelOfSpec,
  type RoutineSpec,
  SELF_AND_ARGUMENTS,
  SELF_ONLY,
  THIS_AND_ARGUMENTS,
} from './plan.ts';
import type { Mismatch } from './types.ts';

/** The phases of a call. In all but the first, whatever is called is unchecked. */
export const IN_BODY = 0;
export const BEFORE_BODY = 1;
/** Invariants where no call has just returned: on entry, after a throw, between the steps of a generator. */
export const AT_REST = 2;
export const RETURNED = 3;

export interface Failure {
  readonly check: Check;
  readonly scope: Scope;
  /** What the condition returned or threw. */
  readonly outcome: unknown;
  readonly threw: boolean;
  readonly mismatch: Mismatch | undefined;
}

/** A list of what was taken before the call: one item for each leaf of a quick picture, or for each recollection. */
interface Held {
  readonly memory: Memory;
  readonly quick: Quick | undefined;
  readonly leaf: Leaf | undefined;
  readonly value: unknown;
  readonly next: Held | undefined;
}

const NO_ARGUMENTS: readonly unknown[] = [];
const NOT_NOW = 'not now';

function thenOf(value: unknown): unknown {
  try {
    return isReference(value) && value.then;
  } catch {
    return undefined;
  }
}

export class Judge implements Answerer, LeafReader, CallScope {
  declare readonly spec: RoutineSpec;
  declare readonly self: unknown;
  declare readonly args: readonly unknown[];
  declare outer: Judge | undefined;
  declare phase: number;
  declare result: unknown;
  declare missed: string | undefined;
  declare private check: Check | undefined;
  declare private held: Held | undefined;
  /** Quick pictures that were handed out and not read from, which the condition may have compared or kept. */
  declare private unread: number;
  declare private extras: { past?: Past; shared?: object } | undefined;

  // Fields are assigned here, not declared with values: V8 does not inline class field initialisers.
  constructor(spec: RoutineSpec, self: unknown, args: readonly unknown[]) {
    this.spec = spec;
    this.self = self;
    this.args = args;
    this.outer = undefined;
    this.phase = BEFORE_BODY;
    this.result = undefined;
    this.missed = undefined;
    this.check = undefined;
    this.held = undefined;
    this.unread = 0;
    this.extras = undefined;
  }

  private scopeOf({ scope, style }: Check): Scope {
    return scope ? scope(this) : style === SELF_ONLY ? { self: this.self, args: NO_ARGUMENTS } : this;
  }

  /** Takes what `check` will read from `old`. */
  take(check: Check): void {
    const memory = check.memory as Memory;
    const { quick } = memory;
    if (quick !== undefined) {
      const self = (check.scope === undefined ? this.self : check.scope(this).self) as Bag;
      const { leaves } = quick;
      let { held } = this;
      let index = 0;
      for (; index < leaves.length; index++) {
        const leaf = leaves[index] as Leaf;
        const value = takeLeaf(self, leaf);
        if (value === NOT_QUICK) break;
        held = { memory, quick, leaf, value, next: held };
      }
      if (index === leaves.length) {
        this.held = held;
        return;
      }
      memory.giveUpQuick();
    }
    this.takeInFull(check, memory);
  }

  private takeInFull(check: Check, memory: Memory): void {
    this.extras ??= {};
    const { extras } = this;
    const past = (): Past => (extras.past ??= newPast());
    const value = new Recollection(memory.needs, memory.model, this.scopeOf(check), past, labelOfSpec(this.spec));
    this.held = { memory, quick: undefined, leaf: undefined, value, next: this.held };
  }

  private heldFor(memory: Memory | undefined): Held | undefined {
    let { held } = this;
    while (held !== undefined && held.memory !== memory) held = held.next;
    return held;
  }

  /** Nothing, if the condition holds or cannot be judged. */
  judge(check: Check): Failure | undefined {
    const { test, style, memory } = check;
    const { self, args } = check.scope === undefined ? this : check.scope(this);
    let outcome: unknown;
    this.check = check;
    try {
      if (style === SELF_ONLY) outcome = test(self);
      else if (style === SELF_AND_ARGUMENTS) outcome = callBody(test, self, args);
      else if (style === THIS_AND_ARGUMENTS) outcome = callMethod(test, self, args);
      else outcome = test(style === ARGUMENT_TYPES ? args : this.result) ?? true;
    } catch (error) {
      return this.review(check, error, true);
    }
    const isRoutine = this.extras === undefined && (memory === undefined || !memory.needsReview);
    if (outcome === true && isRoutine && this.unread === 0 && this.missed === undefined) return undefined;
    return this.review(check, outcome, false);
  }

  private review(check: Check, outcome: unknown, threw: boolean): Failure | undefined {
    const { memory, clause } = check;
    const standing = memory && this.reviewOld(check, memory, threw ? outcome : undefined, !threw && !!outcome);
    if (standing === 'unjudged') return undefined;
    if (standing === 'retry') return this.judge(check);
    if (threw && outcome instanceof UsageError) throw outcome;
    const mismatch = !threw && check.style >= ARGUMENT_TYPES && outcome !== true ? (outcome as Mismatch) : undefined;
    const pending: unknown = mismatch ? mismatch.pending : !threw && outcome;
    if (isFunction(thenOf(pending))) {
      disown(pending);
      throw asyncCondition(labelOfSpec(this.spec), locationOf(clause.origin));
    }
    return threw || mismatch || !outcome ? { check, scope: this.scopeOf(check), outcome, threw, mismatch } : undefined;
  }

  /** Whether the condition's verdict stands, given what it asked of `old`. */
  private reviewOld(check: Check, memory: Memory, error: unknown, holds: boolean): 'stands' | 'retry' | 'unjudged' {
    const { needs } = memory;
    const held = this.phase === RETURNED ? this.heldFor(memory) : undefined;
    const recollection = held?.quick ? undefined : (held?.value as Recollection | undefined);
    recollection?.close(error);
    let missed = this.missed ?? recollection?.missed;
    if (missed === undefined && this.unread !== 0 && !(error instanceof UsageError)) {
      missed = 'the whole of old(self)';
      needs.root(SELF).whole = true;
    }
    this.missed = undefined;
    this.unread = 0;
    if (recollection?.refusal) throw recollection.refusal;
    if (missed === NOT_NOW) {
      if (!needs.looksBack) memory.relearn();
      needs.looksBack = true;
    } else if (missed !== undefined) memory.reportMiss(missed, locationOf(check.clause.origin));
    if (missed !== undefined) return 'unjudged';
    if (recollection?.mustRetry) {
      recollection.mustRetry = false;
      return 'retry';
    }
    // One that failed may not have got as far as its last `old`; one that began before the learning did had no reserve.
    if (needs.isLearning && holds && (this.phase !== RETURNED || recollection?.isLearning)) {
      needs.learned(!!recollection?.hasCalledOld);
      memory.revise();
    }
    return 'stands';
  }

  /** The check that is running, if it may look back on a call that has returned. */
  private lookingBack(query: string): Check {
    const check = this.check as Check;
    if (this.phase === RETURNED && !check.isRecheck && check.memory !== undefined) return check;
    if (this.phase >= AT_REST && check.kind === 'invar') this.missed = NOT_NOW;
    throw outsideCondition(query, AFTER_CALL);
  }

  old(target: unknown, isGiven: boolean): unknown {
    const check = this.lookingBack('old');
    const held = this.heldFor(check.memory);
    if (held?.quick !== undefined && (target === this.self || !isGiven)) {
      this.unread++;
      return held.quick.picture;
    }
    return this.oldInFull(check, held, target, isGiven);
  }

  private oldInFull(check: Check, held: Held | undefined, given: unknown, isGiven: boolean): unknown {
    const memory = check.memory as Memory;
    const scope = this.scopeOf(check);
    const target = isGiven ? given : scope.self;
    const index = target === scope.self ? SELF : memory.argumentIndex(target, scope);
    if (!isReference(target) || (index !== SELF && !scope.args.includes(target))) return target;
    if (held && !held.quick) return (held.value as Recollection).recall(target, index);
    if (held && index === SELF) return this.old(target, false);
    const what = index === SELF ? 'old(self)' : `old() of argument ${index + 1}`;
    // Nothing tells yet which part of it is wanted, so all of it is taken from now on.
    memory.needs.root(index).whole = true;
    this.missed ??= what;
    throw notTaken(labelOfSpec(this.spec), what);
  }

  readLeaf(leaf: Leaf): unknown {
    for (let { held } = this; held !== undefined; held = held.next) {
      if (held.leaf === leaf) {
        this.unread--;
        return held.value;
      }
    }
    throw outsideCondition('old', AFTER_CALL);
  }

  /** For a report: the deepest old value that was taken along `keys`, and the keys that are left. */
  peekOld({ memory }: Check, index: number, keys: string[]): [value: unknown, keys: string[]] | undefined {
    for (let { held } = this; held; held = held.next) {
      if (held.memory !== memory) continue;
      if (!held.leaf) return (held.value as Recollection).peek(index, keys);
      if ([held.leaf.first, ...held.leaf.others].join('.') === keys.join('.')) return [held.value, []];
    }
    return undefined;
  }

  value(): unknown {
    this.lookingBack('value');
    return this.result;
  }

  callstate(): object {
    if (this.phase === IN_BODY || this.check === undefined) throw outsideCondition('callstate', 'a condition');
    this.extras ??= {};
    this.extras.shared ??= {};
    return this.extras.shared;
  }
}

export const runningCall = (): Judge | undefined => current.call as Judge | undefined;

/** While a condition runs, the calls that it makes are unchecked. */
export function isConditionRunning(): boolean {
  const call = runningCall();
  return call !== undefined && call.phase !== IN_BODY;
}

const QUIET = { phase: BEFORE_BODY, old: refuse('old'), value: refuse('value'), callstate: refuse('callstate') };

function refuse(query: string): () => never {
  return () => {
    throw outsideCondition(query, query === 'callstate' ? 'a condition' : AFTER_CALL);
  };
}

/** Runs `action` as if it were a condition that belongs to no call. */
export function unchecked<T>(action: () => T): T {
  const outer = current.call;
  current.call = QUIET;
  try {
    return action();
  } finally {
    current.call = outer;
  }
}
