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

/**
 * The inner site that the running call is about to reach. An outer site has already checked its clauses, as inherited
 * ones, so it must not check them again.
 */
export let covered: { site: Site; self: unknown } | undefined;

/** What a site wraps: the layer of a patch, or the function that a decorator was given. */
export type SiteBase = Pick<Layer, 'isLive' | 'below' | 'next'>;

/** What the sites of classes and those of single objects share. */
export abstract class Site {
  /**
   * The prototype, class or object that has the member. Absent at first under a standard decorator, which is not told.
   */
  holder: Bag | undefined = undefined;
  /** The clauses that decorators have put on the member. */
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

  /** Counts one user less, and removes the wrapper after the last. */
  release(): void {
    if (--this.users === 0) this.unpatch?.undo();
  }

  /** The routine for a call on `receiver`. */
  protected abstract routineFor(receiver: unknown): Routine;

  /**
   * Makes this site's wrapper from `entry`, the function that takes the calls, and records it for `siteOf`. `self` is
   * given if the site guards a single object.
   */
  protected register(entry: Fn, sharesProperties: boolean, self?: object): Fn {
    const { base } = this;
    guardPromisified(entry, base.next(), (receiver) => this.routineFor(receiver), self);
    const wrapper = sharesProperties ? withPropertiesOf(base.next(), entry) : entry;
    sites.set(wrapper, this);
    noteWrapper(wrapper, { next: () => base.next(), onlyChecks: true, sharesProperties });
    return wrapper;
  }

  /** Whether the site wraps the class's own function directly, with no other site or patch between them. */
  protected get isLast(): boolean {
    const { below } = this.base;
    return below !== undefined && !sites.get(below) && !isPatch(below);
  }

  /** The function that a decorator was put on. */
  get written(): Fn | undefined {
    return this.base.below;
  }

  /** Wraps `fn` so that this site skips its checks if `fn` reaches it. The caller has run those checks already. */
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
    // If the member is inherited, the next site inward, past any advice, is an ancestor's. Mark it as checked already.
    const inner = this.base.isLive ? unwrap(this.base.next(), ({ patches }) => patches) : [];
    const below = siteOf(inner.find(siteOf));
    covered = below?.key === this.key ? { site: below, self } : undefined;
    try {
      return callMethod(this.base.next(), self, args);
    } finally {
      covered = outer;
    }
  }

  /**
   * Calls the member without checks. Used in place of `Routine.contractEnter` when an outer site has checked the call.
   */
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

/** The site in the own property at `place`, even if advice has been put around it. */
export function siteAt({ holder, key, part }: Place): Site | undefined {
  const found = unwrap(Object.getOwnPropertyDescriptor(holder, key)?.[part], isOwnPatch).map(siteOf);
  return found.find(
    (site) => site?.key === key && (site.holder ?? holder) === holder && (site.declaration || site.users > 0),
  );
}
