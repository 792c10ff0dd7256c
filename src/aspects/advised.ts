// Runs one piece of advice around a call.

import { asyncAdvice } from '../errors/tools.ts';
import type { AdviceSteps } from '../generating/for-advice.ts';
import { type Bag, type Fn, isPromise, type Untyped } from '../language/values.ts';
import type { AroundCall, Call, ObjectAdvice } from '../types/aspect.ts';
import { hidden, stay } from '../wrapping/frames.ts';
import { placeLabel } from '../wrapping/patch.ts';
import { disown, follow, isLazy, whenAwaited } from '../wrapping/relay.ts';
import { followSteps, isGeneratorObject } from './iterate.ts';

/** Something that can be called in the place of the function: the next advice inward, or the function itself. */
export interface AdviceLayer {
  run(self: unknown, args: unknown[]): unknown;
}

/** The function that advice is put around. */
export interface JoinPoint {
  readonly owner: Bag | undefined;
  readonly name: string | symbol;
  readonly isAsync: boolean;
  /** The `iterate` option: a call that returns a generator counts as running until the generator ends. */
  readonly iterates: boolean;
}

const UNSET = Symbol('unset');

/**
 * A lazy promise starts its work only when it is awaited, so advice must not await it, and hooks its `then` instead.
 * `hooks` numbers those hooks, to tell whether a promise was hooked before a call began, as a cached one was.
 */
let hooks = 0;
const latestHooks = new WeakMap<object, number>();

export class AdvisedCall implements AroundCall {
  readonly self: Untyped;
  readonly owner: Untyped;
  readonly name: string | symbol;
  args: Untyped[];
  error: unknown;
  private outcome: unknown;
  private readonly advised: Advised;
  private readonly hooksAtStart: number;
  /** The lazy promise that this advice has hooked, and a promise of what that would give without the hook. */
  private hooked: [lazy: unknown, outcome: Promise<unknown>] | undefined;

  constructor(advised: Advised, self: unknown, args: unknown[]) {
    this.self = self;
    this.owner = advised.point.owner;
    this.name = advised.point.name;
    this.args = args;
    this.error = undefined;
    this.outcome = UNSET;
    this.advised = advised;
    this.hooksAtStart = hooks;
    this.hooked = undefined;
  }

  get result(): Untyped {
    return this.outcome === UNSET ? undefined : this.outcome;
  }

  set result(result: unknown) {
    this.outcome = result;
  }

  /** Bound, so that it can be destructured. */
  get proceed(): Fn {
    return (...args) => AdvisedCall.proceedWith(this, args.length > 0 ? args : this.args);
  }

  static proceedWith(call: AdvisedCall, args: unknown[]): unknown {
    // A copy, so that what inner advice does to its arguments does not reach the next attempt.
    const result = call.advised.inner.run(call.self, args.slice());
    // The hooked promise settles only after this advice has ended, so the advice would wait for it for ever.
    return call.hooked !== undefined && result === call.hooked[0] ? call.hooked[1] : result;
  }

  /** Puts off `goOn` until the caller awaits `lazy`. A promise that an earlier call has hooked is returned as it is. */
  static whenAwaited(
    given: Call,
    lazy: Promise<unknown>,
    goOn: (outcome: Promise<unknown>) => Promise<unknown>,
  ): Promise<unknown> {
    const call = given as AdvisedCall;
    if ((latestHooks.get(lazy) ?? Infinity) <= call.hooksAtStart) return lazy;
    latestHooks.set(lazy, ++hooks);
    return whenAwaited(lazy, (source) => {
      const outcome = new Promise((resolve, reject) => source.then(resolve, reject));
      call.hooked = [lazy, outcome];
      return goOn(outcome);
    });
  }

  static hasResult(call: AdvisedCall): boolean {
    return call.outcome !== UNSET;
  }

  static pointOf(call: Call): JoinPoint {
    return (call as AdvisedCall).advised.point;
  }
}

/** `Owner.name`, or just the name. */
export const labelOfCall = ({ owner, name }: Pick<Call, 'owner' | 'name'>): string =>
  placeLabel(owner, name) || 'anonymous';

const callHook = /* @__PURE__ */ hidden((hook: Fn, advice: ObjectAdvice, call: Call): unknown =>
  stay(hook.call(advice, call)),
);

export class Advised implements AdviceLayer, AdviceSteps<AdvisedCall> {
  readonly point: JoinPoint;
  readonly inner: AdviceLayer;
  readonly advice: ObjectAdvice;
  readonly before: Fn | undefined;
  readonly around: Fn | undefined;
  readonly after: Fn | undefined;
  private readonly error: Fn | undefined;
  readonly finally: Fn | undefined;

  constructor(advice: ObjectAdvice, point: JoinPoint, inner: AdviceLayer) {
    this.point = point;
    this.inner = inner;
    this.advice = advice;
    this.before = advice.before;
    this.around = advice.around;
    this.after = advice.after;
    this.error = advice.error;
    this.finally = advice.finally;
  }

  private notify(hook: Fn, name: string, call: AdvisedCall): void {
    const returned = callHook(hook, this.advice, call);
    if (returned !== undefined) this.review(returned, name, call);
  }

  review(returned: unknown, hook: string, call: AdvisedCall): void {
    // An arrow function that sets a promise as the result also returns it, and means no harm.
    if (!isPromise(returned) || returned === call.result) return;
    disown(returned);
    throw asyncAdvice(labelOfCall(call), hook);
  }

  newCall(self: unknown, args: unknown[]): AdvisedCall {
    return new AdvisedCall(this, self, args);
  }

  hasResult(call: AdvisedCall): boolean {
    return AdvisedCall.hasResult(call);
  }

  run(self: unknown, args: unknown[]): unknown {
    return this.point.isAsync ? this.adviseAsync(self, args) : this.advise(self, args);
  }

  /** An async function never throws and always returns a promise, whatever its advice does. */
  private adviseAsync(self: unknown, args: unknown[]): unknown {
    try {
      return Promise.resolve(this.advise(self, args));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  private advise(self: unknown, args: unknown[]): unknown {
    const call = this.newCall(self, args);
    if (this.before !== undefined) this.notify(this.before, 'before', call);
    return this.proceed(call);
  }

  proceed(call: AdvisedCall): unknown {
    let result: unknown;
    try {
      if (AdvisedCall.hasResult(call)) result = call.result;
      else if (this.around !== undefined) result = callHook(this.around, this.advice, call);
      else result = this.inner.run(call.self, call.args);
    } catch (error) {
      return this.threw(call, error);
    }
    return this.ended(call, result);
  }

  ended(call: AdvisedCall, result: unknown): unknown {
    const endsLater = isPromise(result) || (this.point.iterates && isGeneratorObject(result));
    return endsLater ? this.followed(call, result as Bag) : this.returned(call, result);
  }

  private followed(call: AdvisedCall, result: Bag): unknown {
    if (!this.after && !this.error && !this.finally) return result;
    const returned = (value: unknown): unknown => this.returned(call, value);
    const threw = (error: unknown): unknown => this.threw(call, error);
    if (!isPromise(result)) {
      return followSteps(
        result,
        (value) => ({ done: true, value: returned(value) }),
        (error) => ({ done: true, value: threw(error) }),
      );
    }
    if (isLazy(result)) return AdvisedCall.whenAwaited(call, result, (outcome) => outcome.then(returned, threw));
    return follow(result, returned, threw);
  }

  private returned(call: AdvisedCall, result: unknown): unknown {
    call.result = result;
    try {
      if (this.after !== undefined) this.notify(this.after, 'after', call);
      return call.result;
    } finally {
      if (this.finally !== undefined) this.notify(this.finally, 'finally', call);
    }
  }

  threw(call: AdvisedCall, error: unknown): unknown {
    call.error = error;
    call.result = UNSET;
    try {
      if (this.error !== undefined) this.notify(this.error, 'error', call);
      if (AdvisedCall.hasResult(call)) return call.result;
      throw error;
    } finally {
      if (this.finally !== undefined) this.notify(this.finally, 'finally', call);
    }
  }
}

/** Nests the pieces of `advice` around `core`, with the first as the outermost. */
export const layersOf = (advice: ObjectAdvice[], point: JoinPoint, core: AdviceLayer): AdviceLayer =>
  advice.reduceRight<AdviceLayer>((inner, each) => new Advised(each, point, inner), core);
