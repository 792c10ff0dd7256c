// Runs the conditions of one call, and answers their `old`, `value` and `callstate`.
import { callBody, callMethod } from '../common/frames.ts';
import { isThenable } from '../common/functions.ts';
import { disown } from '../common/relay.ts';
import { locationOf } from '../common/stack.ts';
import { AFTER_CALL, type Answerer } from '../dsl/queries.ts';
import { UsageError } from '../errors/classes.ts';
import { asyncCondition, outsideCondition } from '../errors/usage.ts';
import { type Extras, type Held, type Holder, NOT_NOW, recall, standingOf } from './old/holding.ts';
import type { Leaf, LeafReader } from './old/quick.ts';
import type { Scope } from './old/recollection.ts';
import { AT_REST, BEFORE_BODY, IN_BODY, RETURNED } from './running.ts';
import {
  ARGUMENT_TYPES,
  type CallScope,
  type Check,
  labelOfSpec,
  type RoutineSpec,
  SELF_AND_ARGUMENTS,
  SELF_ONLY,
  scopeOf,
  THIS_AND_ARGUMENTS,
} from './spec.ts';
import type { Mismatch } from './types.ts';

export interface Failure {
  readonly check: Check;
  readonly scope: Scope;
  /** What the condition returned or threw. */
  readonly outcome: unknown;
  readonly threw: boolean;
  readonly mismatch: Mismatch | undefined;
}

function isPending(value: unknown): boolean {
  try {
    return isThenable(value);
  } catch {
    return false; // a revoked Proxy
  }
}

export class Judge implements Answerer, LeafReader, Holder {
  readonly spec: RoutineSpec;
  readonly self: unknown;
  readonly args: readonly unknown[];
  outer: CallScope | undefined;
  phase: number;
  result: unknown;
  held: Held | undefined;
  unread: number;
  extras: Extras | undefined;
  /** The check that is running. */
  protected check: Check | undefined;

  constructor(spec: RoutineSpec, self: unknown, args: readonly unknown[], outer: CallScope | undefined) {
    this.spec = spec;
    this.self = self;
    this.args = args;
    this.outer = outer;
    this.phase = BEFORE_BODY;
    this.result = undefined;
    this.held = undefined;
    this.unread = 0;
    this.extras = undefined;
    this.check = undefined;
  }

  evaluate(check: Check): unknown {
    const { test, style } = check;
    const { self, args } = check.scope === undefined ? this : check.scope(this);
    if (style === SELF_ONLY) return test(self);
    if (style === SELF_AND_ARGUMENTS) return callBody(test, self, args);
    if (style === THIS_AND_ARGUMENTS) return callMethod(test, self, args);
    return test(style === ARGUMENT_TYPES ? args : this.result) ?? true;
  }

  /** Nothing, if the condition holds or cannot be judged. */
  review(check: Check, outcome: unknown, threw: boolean): Failure | 'retry' | undefined {
    const standing = check.memory && standingOf(this, check, threw ? outcome : undefined, !threw && !!outcome);
    if (standing === 'unjudged') return undefined;
    if (standing === 'retry') return standing;
    if (threw && outcome instanceof UsageError) throw outcome;
    const mismatch = !threw && check.style >= ARGUMENT_TYPES && outcome !== true ? (outcome as Mismatch) : undefined;
    const pending: unknown = mismatch ? mismatch.pending : !threw && outcome;
    if (isPending(pending)) {
      disown(pending);
      throw asyncCondition(labelOfSpec(this.spec), locationOf(check.clause.origin));
    }
    return threw || mismatch || !outcome ? { check, scope: scopeOf(this, check), outcome, threw, mismatch } : undefined;
  }

  miss(what: string): void {
    this.extras ??= {};
    this.extras.missed ??= what;
  }

  /** The check that is running, if it may look back on a call that has returned. */
  private lookingBack(query: string): Check {
    const { check } = this;
    if (this.phase === RETURNED && check?.memory !== undefined && !check.isRecheck) return check;
    if (this.phase >= AT_REST && check?.kind === 'invar') this.miss(NOT_NOW);
    throw outsideCondition(query, AFTER_CALL);
  }

  old(target: unknown, isGiven: boolean): unknown {
    if (this.phase === RETURNED && target === this.self) {
      for (let { held } = this; held !== undefined; held = held.next) {
        if (held.memory !== (this.check as Check).memory || held.leaf === undefined) continue;
        this.unread++;
        return held.leaf.picture;
      }
    }
    return recall(this, this.lookingBack('old'), target, isGiven);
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

  value(): unknown {
    this.lookingBack('value');
    return this.result;
  }

  callstate(): object {
    if (this.phase === IN_BODY || this.check === undefined) throw outsideCondition('callstate', 'a condition');
    this.extras ??= {};
    this.extras.callstate ??= {};
    return this.extras.callstate;
  }
}
