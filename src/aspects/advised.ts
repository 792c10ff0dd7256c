// Runs one piece of advice around a call.
import { callMethod } from '../common/frames.ts';
import { type Bag, type Fn, isPromise, type Untyped } from '../common/functions.ts';
import { placeLabel } from '../common/patch.ts';
import { disown, follow } from '../common/relay.ts';
import { asyncAdvice } from '../errors/tools.ts';
import type { AroundCall, Call, ObjectAdvice } from '../types/aspect.ts';

/** Something that can be called in the place of the function: the next advice inward, or the function itself. */
export interface Runner {
  run(self: unknown, args: unknown[]): unknown;
}

/** The function that advice is put around. */
export interface JoinPoint {
  readonly owner: Bag | undefined;
  readonly name: string | symbol;
  readonly isAsync: boolean;
}

const UNSET = Symbol('unset');

export class AdvisedCall implements AroundCall {
  declare readonly self: Untyped;
  declare readonly owner: Untyped;
  declare readonly name: string | symbol;
  declare args: Untyped[];
  declare error: unknown;
  #result: unknown;
  readonly #advised: Advised;

  constructor(advised: Advised, self: unknown, args: unknown[]) {
    this.self = self;
    this.owner = advised.point.owner;
    this.name = advised.point.name;
    this.args = args;
    this.error = undefined;
    this.#result = UNSET;
    this.#advised = advised;
  }

  get result(): Untyped {
    return this.#result === UNSET ? undefined : this.#result;
  }

  set result(result: unknown) {
    this.#result = result;
  }

  /** Bound, so that it can be destructured. */
  get proceed(): Fn {
    return (...args) => AdvisedCall.proceedWith(this, args.length > 0 ? args : this.args);
  }

  static proceedWith(call: AdvisedCall, args: unknown[]): unknown {
    // A copy, so that what inner advice does to its arguments does not reach the next attempt.
    return call.#advised.inner.run(call.self, args.slice());
  }

  static hasResult(call: AdvisedCall): boolean {
    return call.#result !== UNSET;
  }

  static pointOf(call: Call): JoinPoint {
    return (call as AdvisedCall).#advised.point;
  }
}

/** `Owner.name`, or just the name. */
export const labelOfCall = ({ owner, name }: Pick<Call, 'owner' | 'name'>): string =>
  placeLabel(owner, name) || 'anonymous';

export class Advised implements Runner {
  readonly point: JoinPoint;
  readonly inner: Runner;
  readonly #advice: ObjectAdvice;
  readonly #before: Fn | undefined;
  readonly #around: Fn | undefined;
  readonly #after: Fn | undefined;
  readonly #error: Fn | undefined;
  readonly #finally: Fn | undefined;

  constructor(advice: ObjectAdvice, point: JoinPoint, inner: Runner) {
    this.point = point;
    this.inner = inner;
    this.#advice = advice;
    this.#before = advice.before;
    this.#around = advice.around;
    this.#after = advice.after;
    this.#error = advice.error;
    this.#finally = advice.finally;
  }

  #notify(hook: Fn, name: string, call: AdvisedCall): void {
    const returned = callMethod(hook, this.#advice, [call]);
    // An arrow function that sets a promise as the result also returns it, and means no harm.
    if (returned === undefined || !isPromise(returned) || returned === call.result) return;
    disown(returned);
    throw asyncAdvice(labelOfCall(call), name);
  }

  run(self: unknown, args: unknown[]): unknown {
    if (!this.point.isAsync) return this.#advise(self, args);
    // An async function never throws and always returns a promise, whatever its advice does.
    try {
      return Promise.resolve(this.#advise(self, args));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #advise(self: unknown, args: unknown[]): unknown {
    const call = new AdvisedCall(this, self, args);
    if (this.#before !== undefined) this.#notify(this.#before, 'before', call);
    let result: unknown;
    try {
      if (AdvisedCall.hasResult(call)) result = call.result;
      else if (this.#around !== undefined) result = callMethod(this.#around, this.#advice, [call]);
      else result = this.inner.run(self, call.args);
    } catch (error) {
      return this.#threw(call, error);
    }
    return isPromise(result) ? this.#awaited(call, result) : this.#returned(call, result);
  }

  #awaited(call: AdvisedCall, promise: Promise<unknown>): unknown {
    if (!this.#after && !this.#error && !this.#finally) return promise;
    return follow(
      promise,
      (value) => this.#returned(call, value),
      (error) => this.#threw(call, error),
    );
  }

  #returned(call: AdvisedCall, result: unknown): unknown {
    call.result = result;
    try {
      if (this.#after !== undefined) this.#notify(this.#after, 'after', call);
      return call.result;
    } finally {
      if (this.#finally !== undefined) this.#notify(this.#finally, 'finally', call);
    }
  }

  #threw(call: AdvisedCall, error: unknown): unknown {
    call.error = error;
    call.result = UNSET;
    try {
      if (this.#error !== undefined) this.#notify(this.#error, 'error', call);
      if (AdvisedCall.hasResult(call)) return call.result;
      throw error;
    } finally {
      if (this.#finally !== undefined) this.#notify(this.#finally, 'finally', call);
    }
  }
}

/** `advice`, first outermost, around `core`. */
export const runnerOf = (advice: ObjectAdvice[], point: JoinPoint, core: Runner): Runner =>
  advice.reduceRight<Runner>((inner, each) => new Advised(each, point, inner), core);
