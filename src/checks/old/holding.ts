// What one call holds for its conditions' `old`: taking it, answering from it, and learning from what was asked.
import { type Bag, isReference } from '../../common/functions.ts';
import { locationOf } from '../../common/stack.ts';
import type { Past } from '../../copying/past.ts';
import { UsageError } from '../../errors/classes.ts';
import { notTaken } from '../../errors/usage.ts';
import { SELF } from '../../reading/facts.ts';
import { RETURNED } from '../running.ts';
import { type CallScope, type Check, labelOfSpec, scopeOf } from '../spec.ts';
import { argumentIndex } from './argument.ts';
import type { Memory } from './memory.ts';
import { newPast } from './model.ts';
import { type Leaf, NOT_QUICK, takeLeaf } from './quick.ts';
import { Recollection } from './recollection.ts';

/** An item of a list: the value of one leaf of a quick picture or, with no leaf, a recollection. */
export class Held {
  readonly memory: Memory;
  readonly leaf: Leaf | undefined;
  readonly value: unknown;
  readonly next: Held | undefined;

  constructor(memory: Memory, leaf: Leaf | undefined, value: unknown, next: Held | undefined) {
    this.memory = memory;
    this.leaf = leaf;
    this.value = value;
    this.next = next;
  }
}

/** What few calls need, kept apart so that the others stay small. A call that has it takes no short cuts. */
export interface Extras {
  past?: Past;
  callstate?: object;
  /** What the running condition asked of `old` in vain. Kept here, since a condition may catch what is thrown. */
  missed?: string | undefined;
}

export interface Holder extends CallScope {
  readonly phase: number;
  held: Held | undefined;
  /** Quick pictures that were handed out and not read from, which the condition may have compared or kept. */
  unread: number;
  extras: Extras | undefined;
  miss(what: string): void;
}

/** Missed by an invariant that looked back where no call has just returned. */
export const NOT_NOW = 'not now';

function heldFor({ held }: Holder, memory: Memory | undefined): Held | undefined {
  while (held !== undefined && held.memory !== memory) held = held.next;
  return held;
}

/** Takes what `check` will read from `old`. */
export function take(call: Holder, check: Check): void {
  const memory = check.memory as Memory;
  const self = (check.scope === undefined ? call.self : check.scope(call).self) as Bag;
  let { held } = call;
  for (let leaf = memory.quick; leaf !== undefined; leaf = leaf.next) {
    const value = takeLeaf(self, leaf);
    if (value === NOT_QUICK) {
      memory.giveUpQuick();
      break;
    }
    held = new Held(memory, leaf, value, held);
  }
  call.held = memory.quick === undefined ? recollect(call, check, memory) : held;
}

function recollect(call: Holder, check: Check, memory: Memory): Held {
  call.extras ??= {};
  const { extras } = call;
  const past = (): Past => (extras.past ??= newPast());
  const recollection = new Recollection(memory.needs, memory.model, scopeOf(call, check), past, labelOfSpec(call.spec));
  return new Held(memory, undefined, recollection, call.held);
}

/** Answers `old`, whatever was asked and whatever was taken. */
export function recall(call: Holder, check: Check, given: unknown, isGiven: boolean): unknown {
  const memory = check.memory as Memory;
  const held = heldFor(call, memory);
  const scope = scopeOf(call, check);
  const target = isGiven ? given : scope.self;
  const index = target === scope.self ? SELF : argumentIndex(target, scope, memory);
  if (index === undefined || !isReference(target)) return target;
  if (held && !held.leaf) return (held.value as Recollection).recall(target, index);
  if (held?.leaf && index === SELF) {
    call.unread++;
    return held.leaf.picture;
  }
  const what = index === SELF ? 'old(self)' : `old() of argument ${index + 1}`;
  // Nothing tells yet which part of it is wanted, so all of it is taken from now on.
  memory.needs.root(index).whole = true;
  call.miss(what);
  throw notTaken(labelOfSpec(call.spec), what);
}

/** Whether a condition's verdict stands, given what it asked of `old`. `error` is what it threw. */
export function standingOf(
  call: Holder,
  check: Check,
  error: unknown,
  holds: boolean,
): 'stands' | 'retry' | 'unjudged' {
  const memory = check.memory as Memory;
  const { needs } = memory;
  const held = call.phase === RETURNED ? heldFor(call, memory) : undefined;
  const recollection = held?.leaf ? undefined : (held?.value as Recollection | undefined);
  recollection?.close(error);
  let missed = call.extras?.missed ?? recollection?.missed;
  if (missed === undefined && call.unread !== 0 && !(error instanceof UsageError)) {
    missed = 'the whole of old(self)';
    needs.root(SELF).whole = true;
  }
  if (call.extras) call.extras.missed = undefined;
  call.unread = 0;
  if (recollection?.refusal) throw recollection.refusal;
  if (missed !== undefined) {
    if (missed !== NOT_NOW) memory.reportMiss(missed, locationOf(check.clause.origin));
    else {
      memory.noteLookingBack();
      // This call's plan knew nothing of it, and the body may be yet to run.
      if (!check.needsReview && !check.isRecheck) take(call, check);
    }
    return 'unjudged';
  }
  if (recollection?.mustRetry) {
    recollection.mustRetry = false;
    return 'retry';
  }
  // One that failed may not have got as far as its last `old`; one that began before the learning did had no reserve.
  if (needs.isLearning && holds && (call.phase !== RETURNED || recollection?.isLearning)) {
    needs.learned(!!recollection?.hasCalledOld);
    memory.revise();
  }
  return 'stands';
}

/** For a report: the deepest old value that was taken along `keys`, and the keys that are left. */
export function peekOld(
  call: Holder,
  { memory }: Check,
  index: number,
  keys: string[],
): [unknown, string[]] | undefined {
  for (let { held } = call; held; held = held.next) {
    if (held.memory !== memory) continue;
    if (!held.leaf) return (held.value as Recollection).peek(index, keys);
    if ([held.leaf.first, ...held.leaf.others].join('.') === keys.join('.')) return [held.value, []];
  }
  return undefined;
}
