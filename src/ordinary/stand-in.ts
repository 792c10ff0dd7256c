// Only a subclass can see a constructor end, so `@invariant` replaces its class with a subclass: the stand-in.

import { Routine } from '../checks/routine.ts';
import { aliasSubject } from '../checks/switches.ts';
import { mayHaveStaticPrivateState } from '../copying/private-statics.ts';
import { type Bag, chainOf, define, type Fn, rename } from '../language/values.ts';
import { buildsNothing } from '../reading/class-body.ts';
import { copyMetadata } from '../wrapping/mimic.ts';
import { adopt } from './adopt.ts';
import { constructorEnds, constructorStarts, markFinished } from './construction.ts';
import { invariantsIn, ledger, termsOf } from './terms.ts';
import { specOfClass } from './verifier.ts';

/** From each stand-in to the class that it stands for. */
export const originals = new WeakMap<object, Bag>();

const verifiers = new WeakMap<object, [revision: number, Routine]>();

function verifierOf(Class: Fn): Routine {
  const [revision, known] = verifiers.get(Class) ?? [];
  if (known && revision === ledger.revision) return known;
  const verifier = new Routine({
    ...specOfClass(Class, Class.prototype),
    member: 'constructor',
    declarations: [],
    // An object may be constructed empty and filled later, so late invariants that are false now do not count towards
    // the warning that they are never true.
    invariants: () =>
      invariantsIn(termsOf(Class.prototype)).map((each) => ({
        ...each,
        startsNow: each.startsIfTrue ?? each.startsNow,
      })),
    occupies: 'self',
    body: Class,
  });
  verifiers.set(Class, [ledger.revision, verifier]);
  return verifier;
}

function copyOwnMetadata(to: object, from: object): void {
  for (const member of [undefined, ...Reflect.ownKeys(from)]) copyMetadata(to, from, member);
}

export function standInFor(Original: new (...args: unknown[]) => object): Bag {
  const endsHere = new WeakMap<object, boolean>();
  class StandIn extends Original {
    constructor(...args: unknown[]) {
      const Class: Bag = new.target;
      adopt(Class.prototype);
      constructorStarts();
      try {
        super(...args);
      } finally {
        constructorEnds();
      }
      if (!endsHere.has(Class)) {
        const chain = chainOf(Class);
        endsHere.set(Class, chain.includes(StandIn) && chain.slice(0, chain.indexOf(StandIn)).every(buildsNothing));
      }
      if (!endsHere.get(Class)) return;
      markFinished(this);
      verifierOf(Class as Fn).verify(this, 'construction', StandIn);
    }
  }
  aliasSubject(StandIn, Original);
  originals.set(StandIn, Original);
  copyOwnMetadata(StandIn, Original);
  copyOwnMetadata(StandIn.prototype, Original.prototype);
  // As esbuild compiles it, code inside the class goes on making objects of the original.
  define(StandIn, Symbol.hasInstance, function (this: unknown, value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === StandIn ? Original : this, value);
  });
  return Object.defineProperty(rename(StandIn, Original.name), 'length', { value: Original.length });
}

/** Looks for `HTMLElement` by name, since a test's DOM need not be a global. */
const isElement = (Class: Bag): boolean => chainOf(Class).some(({ name }) => name === 'HTMLElement');

/**
 * Whether a subclass can replace `Class`. It would lack the static #private members, and a custom element can be
 * constructed only as the class that was registered.
 */
export const allowsStandIn = (Class: Bag): boolean => !isElement(Class) && !mayHaveStaticPrivateState(Class);

/**
 * A static field is defined on either the stand-in or the original, and code may name the other. So the other gets an
 * accessor that forwards to the field.
 */
export function shareStaticFields(StandIn: Bag): void {
  const Original = originals.get(StandIn) as Bag;
  for (const key of new Set([...Object.keys(StandIn), ...Object.keys(Original)])) {
    const [holder, other] = Object.hasOwn(StandIn, key) ? [StandIn, Original] : [Original, StandIn];
    Object.defineProperty(other, key, {
      get: () => holder[key],
      set(value) {
        // A subclass that assigns gets a field of its own, as it would without us.
        if (this === other) holder[key] = value;
        else Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      },
      enumerable: other === StandIn,
      configurable: true,
    });
  }
}
