// A decorator such as `@autobind` gives each object its own bound function, which would bypass the checks on the
// prototype's method. This file puts the checks on those bound functions.

import { warn } from '../errors/warn.ts';
import { type Bag, type Fn, isFunction, isReference } from '../language/values.ts';
import { hidden, stay } from '../wrapping/frames.ts';
import { mimic } from '../wrapping/mimic.ts';
import { placeLabel } from '../wrapping/patch.ts';

export const isBound = (value: unknown): value is Fn => isFunction(value) && String(value.name).startsWith('bound ');

/** Checks the calls of one method's bound functions, of which each object has its own. */
export class BoundMethod {
  private readonly holder: Bag;
  private readonly key: PropertyKey;
  private readonly keptGetters = new WeakSet<Fn>();
  private readonly check: Fn;
  private readonly guardedByObject = new WeakMap<object, WeakMap<Fn, Fn>>();
  private running: Fn | undefined;
  private hasWarned = false;

  /** `method` only tells whether the body is async or a generator. `checkerFor` wraps a body in the checks. */
  constructor(holder: Bag, key: PropertyKey, method: Fn, checkerFor: (body: Fn) => Fn) {
    const binding = this;
    const body = hidden(function (this: unknown, ...args: unknown[]): unknown {
      return stay(Reflect.apply(binding.running as Fn, this, args));
    });
    this.holder = holder;
    this.key = key;
    this.check = checkerFor(Object.setPrototypeOf(body, Object.getPrototypeOf(method)));
  }

  private guarded(object: Bag, fn: Fn): Fn {
    const known = this.guardedByObject.get(object) ?? new WeakMap<Fn, Fn>();
    if (known.has(fn)) return known.get(fn) as Fn;
    const binding = this;
    // If `object` is a prototype, `fn` is bound to no instance, so the call's own `this` is used.
    const self = Object.hasOwn(object, 'constructor') ? undefined : object;
    const { guarded } = {
      guarded(this: unknown, ...args: unknown[]): unknown {
        const outer = binding.running;
        binding.running = fn;
        try {
          return stay(Reflect.apply(binding.check, self ?? this, args));
        } finally {
          binding.running = outer;
        }
      },
    };
    this.guardedByObject.set(object, known.set(fn, mimic(guarded, fn)));
    return guarded;
  }

  /**
   * Wraps `fn`, which was read from `object`, in the checks. If `object` keeps `fn` in a property, replaces that too.
   */
  guard(object: Bag, fn: Fn): Fn {
    const guarded = this.guarded(object, fn);
    const { value, get } = Object.getOwnPropertyDescriptor(object, this.key) ?? {};
    if (object === this.holder || (!get && value !== fn) || this.keptGetters.has(get as Fn)) return guarded;
    function getKept(this: unknown): unknown {
      const found: unknown = get?.call(this);
      return found === fn ? guarded : found;
    }
    this.keptGetters.add(getKept);
    const isReplaced = Reflect.defineProperty(object, this.key, get ? { get: getKept } : { value: guarded });
    if (isReplaced) return guarded;
    if (!this.hasWarned) {
      warn(
        `${placeLabel(object, this.key)}: a decorator binds and locks it, so ours must go below that one to check it`,
      );
    }
    this.hasWarned = true;
    return fn;
  }
}

/**
 * Wraps the getter that a binding decorator has put in a method's place. A function that the getter returns gets the
 * checks if `bindingFor` gives a `BoundMethod` for it.
 */
export const guardedGetter = (get: () => Fn, bindingFor: (object: Bag, fn: Fn) => BoundMethod | undefined): Fn =>
  function (this: unknown): unknown {
    const fn: unknown = get().call(this);
    return (isFunction(fn) && isReference(this) && bindingFor(this, fn)?.guard(this, fn)) || fn;
  };
