// The site of a member of one object. Such objects may come by the thousand, so nothing is generated for them, and
// those that have the same protocol and the same prototype share their plans.

import type { Plan } from '../checks/plan.ts';
import { Routine } from '../checks/routine.ts';
import { isConditionRunning, unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { lookUp } from '../language/look-up.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, type Fn, isFunction } from '../language/values.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import { ordinaryModel, type StateModel } from '../old/model.ts';
import { stay } from '../wrapping/frames.ts';
import { nameOf } from '../wrapping/patch.ts';
import { writtenOf } from '../wrapping/wrappers.ts';
import { isUnderConstruction } from './construction.ts';
import { isCallOnAnother } from './receivers.ts';
import { Site, type SiteBase } from './site.ts';
import {
  classOf,
  declarationsAt,
  invariantsAround,
  invariantsIn,
  ledger,
  ownTerms,
  type Terms,
  termsOf,
} from './terms.ts';
import type { SpecOfClass } from './verifier.ts';

const prototypeOf = (object: object): Bag => Object.getPrototypeOf(object) ?? Object.prototype;

const models = new WeakMap<object, StateModel>();

/** An object's own functions may be closures or arrows, which read the original even when called on a copy of it. */
const hasOwnFunctions = (self: Bag): boolean =>
  Object.keys(self).some((key) => {
    const { value, get = value } = Object.getOwnPropertyDescriptor(self, key) as PropertyDescriptor;
    return isFunction(get);
  });

function newModel(prototype: Bag): StateModel {
  const ofClass = ordinaryModel(prototype);
  return {
    ...ofClass,
    // `ordinaryModel` takes a function in an own property for data. Here guarded methods are own properties too.
    isMethod: (self, key) => key !== 'constructor' && isFunction(lookUp(self, key)?.descriptor.value),
    canCopy: (self) => ofClass.canCopy(self) && !hasOwnFunctions(self as Bag),
    copy: (self, past) => (hasOwnFunctions(self) ? undefined : ofClass.copy(self, past)),
  };
}

/** Reports name the object's class or, if it has none, its protocol. */
export function specOfObject(object: object, terms: Terms | undefined): SpecOfClass {
  const prototype = prototypeOf(object);
  const Class = classOf(prototype) as Fn;
  return {
    // The switches of a contract class are kept by its definition.
    subject: runtimeClasses.get(Class)?.flat.definition ?? Class,
    className: nameOf(prototype) || terms?.protocols?.[0]?.name || 'Object',
    model: getOrMake(models, prototype, () => newModel(prototype)),
  };
}

/** Routines by the kind and the key of their member. They are dropped when any class gains or loses clauses. */
interface SharedRoutines {
  readonly revision: number;
  readonly byKind: Map<string, Map<PropertyKey, Routine>>;
}

const shared = new WeakMap<Terms, WeakMap<object, SharedRoutines>>();

/**
 * One routine for all objects that have `terms` and the prototype of `object`. What `make` gives must not refer to any
 * of those objects, or it would keep that one alive.
 */
export function sharedRoutine(
  object: object,
  terms: Terms,
  kind: string,
  key: PropertyKey,
  make: () => Routine,
): Routine {
  const byPrototype = getOrMake(shared, terms, () => new WeakMap());
  const prototype = prototypeOf(object);
  let routines = byPrototype.get(prototype);
  if (routines?.revision !== ledger.revision) {
    routines = { revision: ledger.revision, byKind: new Map() };
    byPrototype.set(prototype, routines);
  }
  return getOrMake(
    getOrMake(routines.byKind, kind, () => new Map()),
    key,
    make,
  );
}

/**
 * A routine that is never called, and only makes plans. This is a separate function so that its closures cannot keep a
 * guarded object alive.
 */
function plannerOf(
  spec: SpecOfClass,
  key: PropertyKey,
  kind: MemberKind,
  declarations: Declaration[],
  invariants: Invariant[],
): Routine {
  const body = (): void => {};
  return new Routine({
    ...spec,
    member: String(key),
    declarations,
    ...invariantsAround(key, invariants),
    body,
    method: body,
    excuses: isUnderConstruction,
    isGetter: kind === 'getter',
  });
}

/** Calls one object's function, with the plans of `planner`, which many objects may share. */
class ObjectRoutine extends Routine {
  private readonly planner: Routine;

  constructor(planner: Routine, body: Fn, method: Fn) {
    super({ ...planner.spec, body, method });
    this.planner = planner;
  }

  override get plans(): readonly Plan[] {
    return this.planner.plans;
  }
}

export class ObjectSite extends Site {
  readonly wrapper: Fn;
  protected readonly entry: Fn;
  private readonly object: Bag;
  /** The `this` of the call that is starting. The body gets it, as it would unguarded; conditions get `object`. */
  private receiver: unknown = undefined;
  private routine: Routine | undefined = undefined;
  /** The terms and the `ledger.revision` that `routine` was made from. When either changes, it is made again. */
  private terms: readonly Terms[] = [];
  private revision = -1;

  constructor(object: Bag, key: PropertyKey, kind: MemberKind, base: SiteBase) {
    super(key, kind, base);
    const site = this;
    const { method } = {
      method(this: unknown, ...args: unknown[]): unknown {
        if (isConditionRunning()) return Reflect.apply(base.next(), this, args);
        if (!base.isLive || (this !== object && site.isOnAnother(this)))
          return stay(Reflect.apply(base.next(), this, args));
        const outer = site.receiver;
        site.receiver = this;
        try {
          return stay(site.routineFor().contractEnter(object, args));
        } finally {
          site.receiver = outer;
        }
      },
    };
    // A field may hold an ES5 constructor, or a mock of a class. `new` on it is no method call, and is not checked.
    function constructible(this: unknown, ...args: unknown[]): unknown {
      if (!new.target) return stay(Reflect.apply(method, this, args));
      const Class = base.next();
      return stay(Reflect.construct(Class, args, new.target === site.wrapper ? Class : new.target));
    }
    this.entry = Object.hasOwn(base.next(), 'prototype') ? constructible : method;
    this.object = object;
    this.holder = object;
    this.wrapper = this.register(this.entry, kind === 'method', object);
  }

  private isOnAnother(receiver: unknown): boolean {
    return unchecked(() => isCallOnAnother(receiver, this.object, this.key, this.base.next()));
  }

  protected routineFor(): Routine {
    const terms = ownTerms(this.object);
    if (!this.routine || terms !== this.terms || this.revision !== ledger.revision) {
      this.routine = unchecked(() => this.newRoutine(terms));
      this.terms = terms;
      this.revision = ledger.revision;
    }
    return this.routine;
  }

  private newRoutine(list: readonly Terms[]): Routine {
    const { object, key, kind } = this;
    const first = list[0] as Terms;
    const newPlanner = (): Routine => {
      // The object's own invariants come first, so that they win over the same ones on its class, which may not have
      // started yet.
      const invariants = invariantsIn([...list, ...termsOf(prototypeOf(object))]);
      const declarations = declarationsAt(object, key, kind, undefined, true);
      return plannerOf(specOfObject(object, first), key, kind, declarations, invariants);
    };
    const planner = list.length === 1 ? sharedRoutine(object, first, kind, key, newPlanner) : newPlanner();
    const method = (...args: unknown[]): unknown => stay(this.callOn(this.receiver, args));
    const routine = new ObjectRoutine(planner, writtenOf(this.base.next()), method);
    routine.entry = this.entry;
    return routine;
  }
}
