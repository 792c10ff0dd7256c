// A site is one guarded method, or one half of an accessor. All of its clauses are checked there, together.

import type { Routine } from '../checks/routine.ts';
import type { Declaration, MemberKind } from '../dsl/definition.ts';
import type { Undo } from '../language/undo.ts';
import type { Bag, Fn } from '../language/values.ts';
import { callMethod, stay } from '../wrapping/frames.ts';
import { mimic } from '../wrapping/mimic.ts';
import { type DescriptorPart, isPatch, type Layer, type Place } from '../wrapping/patch.ts';
import { functionTable } from '../wrapping/stamps.ts';
import { isOwnPatch, noteWrapper, unwrap } from '../wrapping/wrappers.ts';
import { guardPromisified } from './promisified.ts';
import { withPropertiesOf } from './shared-properties.ts';

export const KINDS: Record<DescriptorPart, MemberKind> = { value: 'method', get: 'getter', set: 'setter' };

const sites = /* @__PURE__ */ functionTable<Site>();

/** The site that the running call is about to reach, whose clauses have been checked as inherited ones. */
export let covered: { site: Site; self: unknown } | undefined;

/** What a site stands over: a patch's layer, or the function that a decorator was given. */
export type SiteBase = Pick<Layer, 'isLive' | 'below' | 'next'>;

/** What the sites of classes and those of single objects share. */
export abstract class Site {
  /** Absent until it is known: a standard decorator is not told its class. */
  holder: Bag | undefined = undefined;
  /** What decorators have said of it. */
  declaration: Declaration | undefined = undefined;
  /** How many retrofits and decorators need it. The last of them to be undone takes it out. */
  users = 0;
  unpatch: Undo | undefined = undefined;
  /** The function that stands in the member's place. */
  abstract readonly wrapper: Fn;
  /** The function that the stack shows for a call of the wrapper, which may be a Proxy. Reports start at its caller. */
  protected abstract readonly entry: Fn;
  readonly key: PropertyKey;
  readonly kind: MemberKind;
  protected readonly base: SiteBase;

  constructor(key: PropertyKey, kind: MemberKind, base: SiteBase) {
    this.key = key;
    this.kind = kind;
    this.base = base;
  }

  /** Counts one user less. */
  release(): void {
    if (--this.users === 0) this.unpatch?.undo();
  }

  /** The routine for a call on `receiver`. */
  protected abstract routineFor(receiver: unknown): Routine;

  /**
   * Gives the wrapper for `entry`, the function that takes the calls, and makes it known as this site's. `self` is the one
   * object that the site is for, if there is just one.
   */
  protected register(entry: Fn, sharesProperties: boolean, self?: object): Fn {
    const { base } = this;
    guardPromisified(entry, base.next(), (receiver) => this.routineFor(receiver), self);
    const wrapper = sharesProperties ? withPropertiesOf(base.next(), entry) : entry;
    sites.set(wrapper, this);
    noteWrapper(wrapper, { next: () => base.next(), onlyChecks: true, sharesProperties });
    return wrapper;
  }

  /** Whether it stands right over the class's own function, with no site or patch below. */
  protected get isLast(): boolean {
    const { below } = this.base;
    return below !== undefined && !sites.get(below) && !isPatch(below);
  }

  /** The function that a decorator was put on. */
  get written(): Fn | undefined {
    return this.base.below;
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

  protected callOn(self: unknown, args: readonly unknown[]): unknown {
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

  protected isCovered(self: unknown): boolean {
    return covered !== undefined && covered.site === this && covered.self === self;
  }
}

/** From a getter that binds a decorated method to the site of that method. */
export const boundSites = new WeakMap<object, Site>();

export const siteOf = (fn: unknown): Site | undefined => sites.get(fn);

/** The site that stands at `place` itself, under whatever advice. */
export function siteAt({ holder, key, part }: Place): Site | undefined {
  const found = unwrap(Object.getOwnPropertyDescriptor(holder, key)?.[part], isOwnPatch).map(siteOf);
  return found.find(
    (site) => site?.key === key && (site.holder ?? holder) === holder && (site.declaration || site.users > 0),
  );
}
