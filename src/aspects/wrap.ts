import { BOOLEAN, checkedOptions } from '../errors/options.ts';
import { notAMethod } from '../errors/tools.ts';
import { wrongArgument } from '../errors/usage.ts';
import { generatedAdvice } from '../generating/for-advice.ts';
import { lookUp } from '../language/look-up.ts';
import type { Undo } from '../language/undo.ts';
import { type Bag, type Fn, isAsync, isFunction, isReference } from '../language/values.ts';
import type { AdviceFor, ObjectAdvice, WrapOptions } from '../types/aspect.ts';
import type { MethodNames } from '../types/kit.ts';
import { callMethod, stay } from '../wrapping/frames.ts';
import { mimic, wrapPromisified } from '../wrapping/mimic.ts';
import { type Layer, type Place, patch, placeLabel } from '../wrapping/patch.ts';
import { listOf } from './advice.ts';
import { type AdviceLayer, Advised, type JoinPoint, layersOf } from './advised.ts';

/**
 * Lets `weave` decide for each call whether the advice runs, and track which methods are running, as `within` needs.
 */
export interface Watcher {
  isAdvised(self: unknown): boolean;
  watch(self: unknown, run: () => unknown): unknown;
}

type WrappedFunction = Pick<Layer, 'isLive' | 'next'>;

class AdvisingWrapper implements AdviceLayer {
  private readonly advice: ObjectAdvice[];
  private readonly point: JoinPoint;
  private readonly base: WrappedFunction;
  private readonly watcher: Watcher | undefined;
  readonly advised: AdviceLayer;

  constructor(advice: ObjectAdvice[], point: JoinPoint, base: WrappedFunction, watcher: Watcher | undefined) {
    this.advice = advice;
    this.point = point;
    this.base = base;
    this.watcher = watcher;
    this.advised = layersOf(advice, point, this);
  }

  /** Calls the wrapped function, with no advice. */
  run(self: unknown, args: unknown[]): unknown {
    const call = (): unknown => callMethod(this.base.next(), self, args);
    return this.watcher ? this.watcher.watch(self, call) : call();
  }

  contractEnter(self: unknown, args: unknown[], newTarget: Fn | undefined): unknown {
    const isAdvised = this.base.isLive && (this.watcher === undefined || this.watcher.isAdvised(self));
    if (newTarget !== undefined) return stay(this.construct(isAdvised, args, newTarget));
    return stay(isAdvised ? this.advised.run(self, args) : this.run(self, args));
  }

  private construct(isAdvised: boolean, args: unknown[], newTarget: Fn): unknown {
    const core: AdviceLayer = {
      run: (_, given) => callMethod(Reflect.construct, undefined, [this.base.next(), given, newTarget]),
    };
    return layersOf(isAdvised ? this.advice : [], this.point, core).run(undefined, args);
  }
}

/** What one `wrap` or `weave` puts around a function. */
export interface Wrapping {
  readonly advice: ObjectAdvice[];
  readonly owner: Bag | undefined;
  readonly iterates: boolean;
  readonly watcher?: Watcher | undefined;
}

function advisedFunction({ advice, owner, iterates, watcher }: Wrapping, name: PropertyKey, base: WrappedFunction): Fn {
  const point = { owner, name: name as string, isAsync: isAsync(base.next()), iterates };
  const wrapper = new AdvisingWrapper(advice, point, base, watcher);
  const general = generalFunction(wrapper, base);
  const steps = wrapper.advised;
  if (!(steps instanceof Advised) || steps.around || watcher || point.isAsync) return general;
  return generatedAdvice?.({ steps, hasInnerAdvice: advice.length > 1, base, general }) ?? general;
}

function generalFunction(wrapper: AdvisingWrapper, base: WrappedFunction): Fn {
  // A method has no prototype and refuses `new`, so its wrapper is written as a method too.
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

const advisingWrapper = (wrapping: Wrapping, name: PropertyKey, base: WrappedFunction): Fn =>
  wrapPromisified(advisedFunction(wrapping, name, base), base.next(), (promisified) =>
    advisedFunction(wrapping, name, {
      get isLive() {
        return base.isLive;
      },
      next: () => promisified,
    }),
  );

export const advise = (place: Place, wrapping: Wrapping): Undo =>
  patch(place, (layer) => advisingWrapper(wrapping, place.key, layer));

function wrappingOf(owner: Bag | undefined, advice: unknown, options: unknown = {}): Wrapping {
  const { iterate = false } = checkedOptions('wrap', options as WrapOptions, { iterate: BOOLEAN });
  return { advice: listOf('wrap', advice), owner, iterates: iterate };
}

/** A function that runs `advice` around `fn`, and otherwise looks like it. */
export function wrap<F extends Fn, Iterates extends boolean = false>(
  fn: F,
  advice: NoInfer<AdviceFor<F, Iterates>>,
  options?: WrapOptions<Iterates>,
): F;
/** Puts `advice` around a method, in place. The result takes it off again. */
export function wrap<T extends object, Name extends MethodNames<T>, Iterates extends boolean = false>(
  object: T,
  name: Name,
  advice: NoInfer<AdviceFor<Extract<T[Name], Fn>, Iterates>>,
  options?: WrapOptions<Iterates>,
): Undo;
export function wrap(target: Bag, second: unknown, third?: unknown, fourth?: unknown): Fn | Undo {
  if (isReference(target) && (typeof second === 'string' || typeof second === 'symbol')) {
    const wrapping = wrappingOf(target, third, fourth);
    if (!isFunction(lookUp(target, second)?.descriptor.value)) throw notAMethod(placeLabel(target, second));
    return advise({ holder: target, key: second, part: 'value' }, wrapping);
  }
  if (!isFunction(target)) throw wrongArgument('wrap', 'a function and advice, or an object, a name and advice');
  const fn: Fn = target;
  return mimic(advisingWrapper(wrappingOf(undefined, second, third), fn.name, { isLive: true, next: () => fn }), fn);
}
