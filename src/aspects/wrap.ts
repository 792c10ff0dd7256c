import { callMethod, stay } from '../common/frames.ts';
import { type Bag, type Fn, isAsync, isFunction, isReference } from '../common/functions.ts';
import { mimic } from '../common/mimic.ts';
import { descriptorOf, type Layer, type Place, patch, placeLabel } from '../common/patch.ts';
import type { Undo } from '../common/undo.ts';
import { notAMethod } from '../errors/tools.ts';
import { wrongArgument } from '../errors/usage.ts';
import type { Advice, ObjectAdvice } from '../types/aspect.ts';
import type { MethodNames } from '../types/kit.ts';
import { listOf } from './advice.ts';
import { type JoinPoint, type Runner, runnerOf } from './advised.ts';

/** Lets `weave` decide, call by call, whether the advice runs, and see the function itself run. */
export interface Watcher {
  isAdvised(self: unknown): boolean;
  watch(self: unknown, run: () => unknown): unknown;
}

type Base = Pick<Layer, 'isLive' | 'next'>;

class Wrapper implements Runner {
  private readonly advice: ObjectAdvice[];
  private readonly point: JoinPoint;
  private readonly base: Base;
  private readonly watcher: Watcher | undefined;
  private readonly advised: Runner;

  constructor(advice: ObjectAdvice[], point: JoinPoint, base: Base, watcher: Watcher | undefined) {
    this.advice = advice;
    this.point = point;
    this.base = base;
    this.watcher = watcher;
    this.advised = runnerOf(advice, point, this);
  }

  /** The function itself. */
  run(self: unknown, args: unknown[]): unknown {
    if (this.watcher === undefined) return callMethod(this.base.next(), self, args);
    return this.runWatched(this.watcher, self, args);
  }

  private runWatched(watcher: Watcher, self: unknown, args: unknown[]): unknown {
    return watcher.watch(self, () => callMethod(this.base.next(), self, args));
  }

  /** Small, so that V8 has room to inline the rest of the way to the function. */
  contractEnter(self: unknown, args: unknown[], newTarget: Fn | undefined): unknown {
    const isUsual = newTarget === undefined && this.watcher === undefined && this.base.isLive;
    return stay(isUsual ? this.advised.run(self, args) : this.enterUnusually(self, args, newTarget));
  }

  private enterUnusually(self: unknown, args: unknown[], newTarget: Fn | undefined): unknown {
    const isAdvised = this.base.isLive && (this.watcher === undefined || this.watcher.isAdvised(self));
    if (newTarget !== undefined) return this.construct(isAdvised, args, newTarget);
    return isAdvised ? this.advised.run(self, args) : this.run(self, args);
  }

  private construct(isAdvised: boolean, args: unknown[], newTarget: Fn): unknown {
    const core: Runner = {
      run: (_, given) => callMethod(Reflect.construct, undefined, [this.base.next(), given, newTarget]),
    };
    return runnerOf(isAdvised ? this.advice : [], this.point, core).run(undefined, args);
  }
}

function wrapperOf(
  advice: ObjectAdvice[],
  owner: Bag | undefined,
  name: PropertyKey,
  base: Base,
  watcher?: Watcher,
): Fn {
  const point = { owner, name: name as string, isAsync: isAsync(base.next()) };
  const wrapper = new Wrapper(advice, point, base, watcher);
  // One that can be constructed has a prototype, and the wrapper of a method must have none.
  if (!base.next().prototype) {
    return {
      advised(this: unknown, ...args: unknown[]): unknown {
        return stay(wrapper.contractEnter(this, args, undefined));
      },
    }.advised;
  }
  return function advised(this: unknown, ...args: unknown[]): unknown {
    return stay(wrapper.contractEnter(this, args, new.target === advised ? base.next() : new.target));
  };
}

export const advise = (place: Place, advice: ObjectAdvice[], owner: Bag, watcher?: Watcher): Undo =>
  patch(place, (layer) => wrapperOf(advice, owner, place.key, layer, watcher));

/** A function that runs `advice` around `fn`, and otherwise looks like it. */
export function wrap<F extends Fn>(fn: F, advice: NoInfer<Advice<F>>): F;
/** Puts `advice` around a method, in place. The result takes it off again. */
export function wrap<T extends object, Name extends MethodNames<T>>(
  object: T,
  name: Name,
  advice: NoInfer<Advice<Extract<T[Name], Fn>>>,
): Undo;
export function wrap(target: Bag, second: unknown, third?: unknown): Fn | Undo {
  if (isReference(target) && (typeof second === 'string' || typeof second === 'symbol')) {
    const advice = listOf('wrap', third);
    if (!isFunction(descriptorOf(target, second)?.value)) throw notAMethod(placeLabel(target, second));
    return advise({ holder: target, key: second, part: 'value' }, advice, target);
  }
  if (!isFunction(target)) throw wrongArgument('wrap', 'a function and advice, or an object, a name and advice');
  const fn: Fn = target;
  return mimic(wrapperOf(listOf('wrap', second), undefined, fn.name, { isLive: true, next: () => fn }), fn);
}
