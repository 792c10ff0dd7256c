// Runs the conditions of one call, and answers their `old`, `value` and `callstate`.

import { AFTER_CALL, type Answerer, current, NONE } from '../dsl/queries.ts';
import { UsageError } from '../errors/classes.ts';
import { asyncCondition, outsideCondition } from '../errors/usage.ts';
import type { Change, FindChange } from '../frame/watch.ts';
import { type Fn, isFunction, isThenable } from '../language/values.ts';
import { Answers } from '../old/answers.ts';
import type { EarlierState } from '../old/earlier.ts';
import { forgetAnswers, isOutcomeVoid, type Paths, readyAnswer } from '../old/paths.ts';
import type { Scope } from '../old/reads.ts';
import { Snapshot } from '../old/snapshot.ts';
import type { Evaluated } from '../old/taken.ts';
import type { OldUse } from '../old/use.ts';
import type { Failure, Mismatch } from '../reports/failure.ts';
import { watchResult } from '../reports/traps.ts';
import { warnOfDeclined, warnOfMiss, warnOfNotices } from '../reports/warnings.ts';
import { disown } from '../wrapping/relay.ts';
import { locationOf } from '../wrapping/stack.ts';
import { noteCallstateUser } from './callstate.ts';
import type { Check } from './clauses.ts';
import type { Plan } from './plan.ts';
import { labelOfSpec, type RoutineSpec } from './spec.ts';
import { placeOf } from './traps.ts';

/** What a function of the user's returned or threw. */
export interface Outcome {
  readonly value: unknown;
  readonly threw: boolean;
}

/** What was taken before the body for one check. */
export interface Before {
  captured: Outcome | undefined;
  answers: Answers | undefined;
}

const NO_ARGUMENTS: readonly unknown[] = [];

/** A spread is slow, and most calls have one argument. */
const callWithSelf = (fn: Fn, self: unknown, args: readonly unknown[]): unknown =>
  args.length === 1 ? fn(self, args[0]) : fn(self, ...args);

function isUnsettled(value: unknown): boolean {
  try {
    return isThenable(value);
  } catch {
    return false; // a revoked Proxy
  }
}

export class Conditions implements Answerer, Scope {
  readonly spec: RoutineSpec;
  readonly plan: Plan;
  readonly self: unknown;
  readonly args: readonly unknown[];
  result: unknown = undefined;
  hasReturned = false;
  past: EarlierState | undefined = undefined;
  /** The check that is running. */
  check: Check | undefined = undefined;
  /** From each check's slot on: its `Before`, if it needs one, and the values of its paths. */
  private slots: unknown[] | undefined = undefined;
  /** What `callstate` gives. */
  state: object | undefined = undefined;
  /**
   * The verdict must be reviewed: it is not yet known what the condition reads from `old`, or it has asked for more.
   */
  private needsReview = false;
  /** An invariant asked for `old` or `value` where no call has just returned. */
  private lookedBack = false;
  /** An invariant has just shown that it uses `old`, so this call must take more than its plan says. */
  protected hasRelearned = false;

  constructor(spec: RoutineSpec, plan: Plan, self: unknown, args: readonly unknown[]) {
    this.spec = spec;
    this.plan = plan;
    this.self = self;
    this.args = args;
  }

  /** What a check's condition is about. */
  scopeOf({ invariant }: Check): Scope {
    if (invariant === undefined) return this;
    return invariant.scope?.(this.self) ?? { self: this.self, args: NO_ARGUMENTS };
  }

  beforeOf({ slot }: Check): Before | undefined {
    return this.slots?.[slot] as Before | undefined;
  }

  private keep({ slot }: Check): Before {
    this.slots ??= new Array(this.plan.room);
    this.slots[slot] ??= { captured: undefined, answers: undefined };
    return this.slots[slot] as Before;
  }

  private invoke(fn: Fn, { self, args }: Scope): unknown {
    return this.spec.model.takesSelf ? fn(self, ...args) : Reflect.apply(fn, self, args);
  }

  /** Runs the check's `take`, unless its outcome is `known`. */
  capture(check: Check, known?: Outcome): void {
    this.check = check;
    if (known === undefined) check.watch?.(this);
    let captured = known;
    try {
      captured ??= { value: this.invoke(check.take as Fn, this), threw: false };
    } catch (error) {
      captured = { value: error, threw: true };
    }
    // A misuse of the library is thrown now. Any other error counts against the clause, after the body.
    if (captured.threw && captured.value instanceof UsageError && check.form !== 'capture') throw captured.value;
    if (check.form === 'raises' && !captured.threw) this.refusePending(check, captured.value);
    this.keep(check).captured = captured;
  }

  /** Takes what the check will read from `old`. */
  takeOld(check: Check): void {
    this.check = undefined;
    this.slots ??= new Array(this.plan.room);
    const evaluated = check.paths?.read(this, this.slots, check.slot + 1);
    if (evaluated !== undefined || check.paths === undefined) this.takeSnapshot(check, evaluated);
  }

  takeSnapshot(check: Check, evaluated: Evaluated | undefined): void {
    const snapshot = new Snapshot(check.use as OldUse, this.scopeOf(check), this, evaluated);
    this.keep(check).answers = new Answers(snapshot);
    if (snapshot.notices && check.settings.warnings) warnOfNotices(check.clause, snapshot);
  }

  /** Has an `only` look at the state as the body has left it, before a condition can fill a cache. */
  protected settleFrame(check: Check): void {
    const captured = this.beforeOf(check)?.captured;
    if (captured?.threw === false) (captured.value as FindChange)();
  }

  private evaluate(check: Check): unknown {
    const { form, test } = check;
    // The commonest kind of check needs none of the look-ups below.
    if (check.isPlain) return check.invariant ? test(this.self) : callWithSelf(test, this.self, this.args);
    if (check.use?.isLearning) this.needsReview = true;
    check.watch?.(this.scopeOf(check));
    if (form === 'condition') return this.invoke(test, this.scopeOf(check));
    if (form === 'takes') return test(this.args) ?? true;
    if (form === 'returns') return test(this.result) ?? true;
    const { value, threw } = (this.beforeOf(check) as Before).captured as Outcome;
    if (threw) throw value;
    if (form === 'only') return test(value) ?? true;
    const { self, args } = this;
    return this.spec.model.takesSelf ? test(value, self, ...args) : test.call(self, value, ...args);
  }

  /** The check's paths, where their values are all that was taken for it. */
  private pathsFor(check: Check): Paths | undefined {
    if (check.paths === undefined || !this.hasReturned) return undefined;
    return this.beforeOf(check)?.answers === undefined ? check.paths : undefined;
  }

  /** Runs a condition. Gives its failure, or nothing if it holds or cannot be judged. */
  judge(check: Check): Failure | undefined {
    const paths = this.pathsFor(check);
    let value: unknown;
    let threw = false;
    this.check = check;
    if (paths !== undefined) paths.show(this, this.slots as unknown[], check.slot + 1);
    try {
      value = this.evaluate(check);
    } catch (error) {
      value = error;
      threw = true;
    }
    if (paths !== undefined) paths.hide();
    if (value === true && !threw && !this.needsReview && !isOutcomeVoid()) return undefined;
    return this.lookInto(check, value, threw);
  }

  /** As `judge`, for a condition that has run. */
  lookInto(check: Check, value: unknown, threw: boolean): Failure | undefined {
    const isVoid = isOutcomeVoid();
    const evaluated = this.pathsFor(check)?.evaluated(this.self, this.slots as unknown[], check.slot + 1);
    forgetAnswers();
    this.needsReview = false;
    this.check = check;
    if (evaluated) this.takeSnapshot(check, evaluated);
    if (isVoid) return this.judge(check);
    const standing = check.use === undefined ? 'stands' : this.review(check, check.use, value, threw);
    if (standing === 'retry') return this.judge(check);
    return standing === 'unjudged' || (value === true && !threw) ? undefined : this.failureOf(check, value, threw);
  }

  /** Whether a verdict stands, given what the condition asked of `old`; and learns from that. */
  protected review(check: Check, use: OldUse, value: unknown, threw: boolean): 'stands' | 'retry' | 'unjudged' {
    const answers = this.hasReturned ? this.beforeOf(check)?.answers : undefined;
    let standing: 'stands' | 'retry' | 'unjudged' = 'stands';
    answers?.close(threw ? value : undefined);
    if (answers?.refusal) throw answers.refusal;
    if (answers?.snapshot.notices && check.settings.warnings) warnOfNotices(check.clause, answers.snapshot);
    if (this.lookedBack) {
      if (!use.looksBack) use.relearn();
      this.hasRelearned = true;
      use.looksBack = true;
      this.lookedBack = false;
      standing = 'unjudged';
    } else if (answers?.missed !== undefined) {
      use.relearn();
      warnOfMiss(check.clause, use.at, answers.missed);
      standing = 'unjudged';
    } else if (answers?.declined) {
      warnOfDeclined(check.clause, use.at, answers.declined);
      standing = 'unjudged';
    } else if (answers?.mustRetry) {
      answers.mustRetry = false;
      standing = 'retry';
    } else if (use.isLearning && !threw && value && (!this.hasReturned || answers?.snapshot.isLearning)) {
      // Only a run that held is learned from: one that failed may have stopped short of its last `old`.
      use.learned(!!answers?.hasCalledOld);
    }
    return standing;
  }

  private refusePending(check: Check, value: unknown): void {
    if (!isUnsettled(value)) return;
    disown(value);
    throw asyncCondition(labelOfSpec(this.spec), locationOf(check.clause.origin));
  }

  failureOf(check: Check, outcome: unknown, threw: boolean): Failure | undefined {
    const { clause, kind, settings, form } = check;
    if ((threw || form === 'only') && outcome instanceof UsageError) throw outcome;
    const mismatch = !threw && (form === 'takes' || form === 'returns') ? (outcome as Mismatch) : undefined;
    const change = !threw && form === 'only' ? (outcome as Change) : undefined;
    if (!threw) this.refusePending(check, mismatch ? mismatch.pending : outcome);
    if (!threw && settings.warnings && isFunction(outcome))
      watchResult(clause, placeOf(this.spec, clause))?.(this.scopeOf(check));
    if (!threw && !mismatch && !change && outcome) return undefined;
    const { captured, answers } = this.beforeOf(check) ?? {};
    const scope = this.scopeOf(check);
    if (answers) answers.isJudged = true;
    this.check = undefined;
    return {
      clause,
      kind,
      settings,
      scope,
      outcome,
      threw,
      mismatch,
      change,
      result: check.isOfAttribute ? [scope.args[0]] : this.hasReturned ? [this.result] : undefined,
      captured: form === 'capture' && captured && !captured.threw ? [captured.value] : undefined,
      old: answers && this.hasReturned ? (target) => answers.old(target) : undefined,
      notices: answers?.snapshot.notices,
      earlier: answers && this.hasReturned ? (value) => answers.snapshot.past.recall(value) : undefined,
    };
  }

  /** The check that is running, if it may look back on a call that has returned. */
  private lookingBack(query: string): Check {
    const { check } = this;
    if (this.hasReturned && check?.use && !check.invariant?.attribute) return check;
    this.needsReview = true;
    if (check?.invariant) this.lookedBack = true;
    throw outsideCondition(query, AFTER_CALL);
  }

  old(target: unknown, isGiven: boolean): unknown {
    this.needsReview = true;
    const check = this.lookingBack('old');
    if (current.target !== NONE) return readyAnswer(isGiven);
    let answers = this.beforeOf(check)?.answers;
    if (answers === undefined) {
      this.takeSnapshot(check, { reads: (check.use as OldUse).reads, values: [], lastThrew: false, isFinal: true });
      answers = this.beforeOf(check)?.answers as Answers;
    }
    return answers.old(isGiven ? target : answers.snapshot.scope.self);
  }

  value(): unknown {
    const { check } = this;
    if (check?.isOfAttribute) return this.scopeOf(check).args[0];
    this.lookingBack('value');
    return this.result;
  }

  callstate(): object {
    if (this.check === undefined) throw outsideCondition('callstate', 'a condition');
    noteCallstateUser(this.check.clause);
    this.state ??= {};
    return this.state;
  }
}
