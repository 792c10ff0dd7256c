// The site of a member of an ordinary class. It serves the objects of that class and of all its subclasses.

import { Routine } from '../checks/routine.ts';
import { isConditionRunning, unchecked } from '../checks/running.ts';
import type { Invariant } from '../checks/spec.ts';
import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { generatedWrapper } from '../generating/for-checks.ts';
import { type Bag, type Fn, isReference } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import type { DescriptorPart } from '../wrapping/patch.ts';
import { isOwnPatch, unwrap } from '../wrapping/wrappers.ts';
import { isUnderConstruction } from './construction.ts';
import { PARTS } from './declare.ts';
import { warnOfEscapes } from './escapes.ts';
import { covered, Site, type SiteBase, siteAt } from './site.ts';
import { classOf, declarationsAt, invariantsAround, invariantsIn, ledger, termsOf } from './terms.ts';
import { specOfClass } from './verifier.ts';

export class ClassSite extends Site {
  readonly wrapper: Fn;
  protected readonly entry: Fn;
  private readonly isStatic: boolean;
  private revision = -1;
  private routines = new WeakMap<object, Routine>();
  /**
   * Caches the routine for objects whose prototype is `usualPrototype`. While the cache is empty, `usualPrototype` is
   * the site itself, which matches no object's prototype.
   */
  private usual: Routine | undefined = undefined;
  private usualPrototype: object = this;

  constructor(key: PropertyKey, kind: MemberKind, isStatic: boolean, base: SiteBase, isField = false) {
    super(key, kind, base);
    const site = this;
    this.isStatic = isStatic;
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
    this.entry = (isField ? undefined : generatedWrapper?.(wrapped)) ?? general;
    this.wrapper = this.register(this.entry, isField);
  }

  /**
   * Whether a call reaches this site first. A member has several sites if another library's wrapper is between them.
   */
  private isOutermost(): boolean {
    const { holder, key, kind } = this;
    const outermost = holder && siteAt({ holder, key, part: PARTS[kind] as DescriptorPart });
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
    const invariants = invariantsIn(termsOf(start));
    if (kind !== 'getter') return invariants;
    // MobX moves a getter to the object, as a computed value. An invariant that read the value while it is being
    // computed would make a cycle, so a getter that another library has wrapped or moved checks no invariants.
    if (!this.holder || !this.isOutermost()) return [];
    if (this.isStatic) return invariants;
    return invariants.map((invariant) => ({
      ...invariant,
      hasStarted: (self) => !Object.hasOwn(self as object, key) && !!invariant.hasStarted?.(self),
      startsNow: (self) => !Object.hasOwn(self as object, key) && !!invariant.startsNow?.(self),
    }));
  }

  private uncoveredRoutineFor(self: unknown, prototype: object | null | undefined): Routine | undefined {
    if (this.isCovered(self)) return undefined;
    const known = this.revision === ledger.revision && !this.isStatic && prototype && this.routines.get(prototype);
    if (known) return known;
    const routine = this.routineFor(self);
    // Cache only for the site's own class, or the subclass that `@invariant` puts in its place. The cache would keep
    // any other subclass from being garbage-collected.
    if (prototype && !this.isStatic && this.holder && classOf(prototype).name === classOf(this.holder).name) {
      this.usualPrototype = prototype;
      this.usual = routine;
    }
    return routine;
  }

  /** The object's own class decides the switches and the invariants, so each class has its routine. */
  protected routineFor(receiver: unknown): Routine {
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
    if (this.holder && this.base.isLive && !this.isStatic) warnOfEscapes(start);
    const { key, declaration } = this;
    const { isLive } = this.base;
    const declarations = this.declarations();
    const invariants = isLive ? this.invariantsFor(start) : [];
    const body = this.base.next();
    const site = this;
    function passOn(this: unknown, ...args: unknown[]): unknown {
      return stay(site.callOn(this, args));
    }
    const routine = new Routine({
      ...specOfClass(classOf(start) as Fn, start),
      member: String(key),
      declarations: isLive ? declarations : [],
      ...invariantsAround(key, invariants),
      body: unwrap(body, isOwnPatch).at(-1) as Fn,
      excuses: isUnderConstruction,
      method: declaration || this.isLast ? body : passOn,
      isGetter: this.kind === 'getter',
    });
    routine.entry = this.entry;
    this.routines.set(start, routine);
    return routine;
  }
}

export const siteOver = (fn: Fn, key: PropertyKey, kind: MemberKind, isStatic: boolean): Site =>
  new ClassSite(key, kind, isStatic, { isLive: true, below: fn, next: () => fn });
