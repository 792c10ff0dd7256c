// One guarded method or accessor half of an ordinary class. All of its clauses are checked there, together.

import { Routine } from '../checks/routine.ts';
import { isConditionRunning, unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { generatedWrapper } from '../generating/for-checks.ts';
import type { Undo } from '../language/undo.ts';
import { type Bag, type Fn, isReference } from '../language/values.ts';
import { ordinaryModel } from '../old/model.ts';
import { callMethod, stay } from '../wrapping/frames.ts';
import { mimic } from '../wrapping/mimic.ts';
import { isPatch, type Layer, type Part, type Place } from '../wrapping/patch.ts';
import { isOwnPatch, noteWrapper, unwrap } from '../wrapping/wrappers.ts';
import { isUnderConstruction } from './construction.ts';
import { PARTS } from './declare.ts';
import { guardPromisified } from './promisified.ts';
import { classOf, declarationsAt, ledger, termsOf } from './terms.ts';

export const KINDS: Record<Part, MemberKind> = { value: 'method', get: 'getter', set: 'setter' };

const sites = new WeakMap<object, Site>();

/** The site that the running call is about to reach, whose clauses have been checked as inherited ones. */
let covered: { site: Site; self: unknown } | undefined;

/** What a site stands over: a patch's layer, or the function that a decorator was given. */
type Base = Pick<Layer, 'isLive' | 'below' | 'next'>;

export class Site {
  /** Absent until it is known: a standard decorator is not told its class. */
  holder: Bag | undefined = undefined;
  /** What decorators have said of it. */
  declaration: Declaration | undefined = undefined;
  /** Who has patched it in; the last to leave takes it out. */
  users = 0;
  unpatch: Undo | undefined = undefined;
  readonly wrapper: Fn;
  readonly key: PropertyKey;
  readonly kind: MemberKind;
  private readonly isStatic: boolean;
  private readonly base: Base;
  private revision = -1;
  private routines = new WeakMap<object, Routine>();
  /** The routine that most calls want, and the prototype of their objects: at first one that no object has. */
  private usual: Routine | undefined = undefined;
  private usualPrototype: object = this;

  constructor(key: PropertyKey, kind: MemberKind, isStatic: boolean, base: Base) {
    const site = this;
    this.key = key;
    this.kind = kind;
    this.isStatic = isStatic;
    this.base = base;
    const { general } = {
      general(this: unknown, ...args: unknown[]): unknown {
        if (isConditionRunning()) return Reflect.apply(base.next(), this, args);
        return stay((site.isCovered(this) ? site : site.routineFor(this)).contractEnter(this, args));
      },
    };
    const routineFor = (self: unknown, prototype: object | null | undefined): Routine | undefined =>
      covered === undefined && prototype === site.usualPrototype && site.revision === ledger.revision
        ? site.usual
        : site.uncoveredRoutineFor(self, prototype);
    const fixed = this.isLast ? base.below : undefined;
    const wrapped = {
      length: base.next().length,
      kind,
      fixed,
      next: () => base.next(),
      general,
      routineFor,
    };
    this.wrapper = generatedWrapper?.(wrapped) ?? general;
    guardPromisified(this.wrapper, base.next(), (self) => this.routineFor(self));
    sites.set(this.wrapper, this);
    noteWrapper(this.wrapper, { next: () => base.next(), onlyChecks: true });
  }

  /** Whether it stands right over the class's own function, with no site or patch below. */
  private get isLast(): boolean {
    const { below } = this.base;
    return below !== undefined && !sites.has(below) && !isPatch(below);
  }

  /** The function that a decorator was put on. */
  get written(): Fn | undefined {
    return this.base.below;
  }

  /** Whether a call meets no other site of the same class first, as it does below somebody else's wrapper. */
  private isOutermost(): boolean {
    const { holder, key, kind } = this;
    const outermost = holder && siteAt({ holder, key, part: PARTS[kind] as Part });
    return !outermost || outermost === this;
  }

  private declarations(): Declaration[] {
    const { holder, key, kind, declaration } = this;
    if (!holder) return declaration ? [declaration] : [];
    return declarationsAt(holder, key, kind, declaration, this.isOutermost());
  }

  private invariantsFor(start: Bag): Invariant[] {
    const { key, kind } = this;
    if (String(key).startsWith('#')) return [];
    const invariants = termsOf(start).flatMap((terms) => terms.invariants);
    if (kind !== 'getter') return invariants;
    // MobX takes a getter over, and runs it to compute a value that an invariant cannot read until that is done.
    if (!this.holder || !this.isOutermost()) return [];
    if (this.isStatic) return invariants;
    return invariants.map((invariant) => ({
      ...invariant,
      hasStarted: (self) => !Object.hasOwn(self as object, key) && !!invariant.hasStarted?.(self),
      startsNow: (self) => !Object.hasOwn(self as object, key) && !!invariant.startsNow?.(self),
    }));
  }

  /** `fn`, for a caller that has checked this site's clauses already. */
  covering(fn: Fn): Fn {
    const site = this;
    return mimic(function (this: unknown, ...args: unknown[]): unknown {
      const outer = covered;
      covered = { site, self: this };
      try {
        return stay(Reflect.apply(fn, this, args));
      } finally {
        covered = outer;
      }
    }, fn);
  }

  private callOn(self: unknown, args: readonly unknown[]): unknown {
    const outer = covered;
    // The next site that a call reaches, through whatever advice, is an ancestor's where this member is inherited.
    const inner = this.base.isLive ? unwrap(this.base.next(), ({ patches }) => patches) : [];
    const below = siteOf(inner.find(siteOf));
    covered = below?.key === this.key ? { site: below, self } : undefined;
    try {
      return callMethod(this.base.next(), self, args);
    } finally {
      covered = outer;
    }
  }

  /** Stands in for the routine in a call whose clauses a site further out has checked. */
  contractEnter(self: unknown, args: unknown[]): unknown {
    return stay(this.callOn(self, args));
  }

  private isCovered(self: unknown): boolean {
    return covered !== undefined && covered.site === this && covered.self === self;
  }

  private uncoveredRoutineFor(self: unknown, prototype: object | null | undefined): Routine | undefined {
    if (this.isCovered(self)) return undefined;
    const known = this.revision === ledger.revision && !this.isStatic && prototype && this.routines.get(prototype);
    if (known) return known;
    const routine = this.routineFor(self);
    // Only the site's own class, or its stand-in, is held on to: a subclass may be short-lived.
    if (prototype && !this.isStatic && this.holder && classOf(prototype).name === classOf(this.holder).name) {
      this.usualPrototype = prototype;
      this.usual = routine;
    }
    return routine;
  }

  /** The object's own class decides the switches and the invariants, so each class has its routine. */
  private routineFor(receiver: unknown): Routine {
    if (this.revision !== ledger.revision) {
      this.routines = new WeakMap();
      this.usualPrototype = this;
      this.revision = ledger.revision;
    }
    const own = isReference(receiver) && (this.isStatic ? receiver : Object.getPrototypeOf(receiver));
    const start = own || this.holder || Object.prototype;
    // Unchecked, as the guarded method may be a built-in that the library itself calls.
    return this.routines.get(start) ?? unchecked(() => this.newRoutine(start));
  }

  private newRoutine(start: Bag): Routine {
    if (Object.hasOwn(start, 'constructor')) for (const terms of termsOf(start)) terms.onClass?.(start);
    const { key, declaration } = this;
    const { isLive } = this.base;
    const declarations = this.declarations();
    const invariants = isLive ? this.invariantsFor(start) : [];
    const body = this.base.next();
    const site = this;
    function passOn(this: unknown, ...args: unknown[]): unknown {
      return stay(site.callOn(this, args));
    }
    const subject = classOf(start) as Fn;
    const routine = new Routine({
      subject,
      className: subject.name || 'Anonymous',
      member: String(key),
      declarations: isLive ? declarations : [],
      invariants: () => invariants,
      model: ordinaryModel(start),
      body: unwrap(body, isOwnPatch).at(-1) as Fn,
      excuses: isUnderConstruction,
      method: declaration || this.isLast ? body : passOn,
      occupies: invariants.length > 0 ? 'self' : undefined,
      isGetter: this.kind === 'getter',
    });
    routine.entry = this.wrapper;
    this.routines.set(start, routine);
    return routine;
  }
}

export const siteOver = (fn: Fn, key: PropertyKey, kind: MemberKind, isStatic: boolean): Site =>
  new Site(key, kind, isStatic, { isLive: true, below: fn, next: () => fn });

/** From a getter that binds a decorated method to the site of that method. */
export const boundSites = new WeakMap<object, Site>();

export const siteOf = (fn: unknown): Site | undefined => sites.get(fn as object);

/** The site that stands at `place` itself, under whatever advice. */
export function siteAt({ holder, key, part }: Place): Site | undefined {
  const found = unwrap(Object.getOwnPropertyDescriptor(holder, key)?.[part], isOwnPatch).map(siteOf);
  return found.find(
    (site) => site?.key === key && (site.holder ?? holder) === holder && (site.declaration || site.users > 0),
  );
}
