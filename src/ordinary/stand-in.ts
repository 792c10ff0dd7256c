// Only a subclass can see a constructor end, so `@invariant` puts one in the place of its class.

import { Routine } from '../checks/routine.ts';
import { isConditionRunning } from '../checks/running.ts';
import { aliasSubject } from '../checks/switches.ts';
import { type Bag, chainOf, define, type Fn, isFunction, rename, sourceOf } from '../common/functions.ts';
import { adopt } from './adopt.ts';
import { buildsFurther, constructorEnds, constructorStarts, markFinished } from './construction.ts';
import { model } from './site.ts';
import { ledger, termsOf } from './terms.ts';

/** From each stand-in to the class that it stands for. */
export const originals = new WeakMap<object, Bag>();

const verifiers = new WeakMap<object, [revision: number, Routine]>();

function verifierOf(Class: Fn): Routine {
  const [revision, known] = verifiers.get(Class) ?? [];
  if (known && revision === ledger.revision) return known;
  const verifier = new Routine({
    subject: Class,
    className: Class.name || 'Anonymous',
    member: 'constructor',
    declarations: [],
    invariants: () => termsOf(Class.prototype).flatMap((terms) => terms.invariants),
    model,
    body: Class,
  });
  verifiers.set(Class, [ledger.revision, verifier]);
  return verifier;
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
        endsHere.set(Class, !chain.slice(0, chain.indexOf(StandIn)).some(buildsFurther));
      }
      if (!endsHere.get(Class)) return;
      markFinished(this);
      if (!isConditionRunning()) verifierOf(Class as Fn).verify(this, 'construction', StandIn);
    }
  }
  aliasSubject(StandIn, Original);
  originals.set(StandIn, Original);
  // As esbuild compiles it, code inside the class goes on making objects of the original.
  define(StandIn, Symbol.hasInstance, function (this: unknown, value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === StandIn ? Original : this, value);
  });
  return Object.defineProperty(rename(StandIn, Original.name), 'length', { value: Original.length });
}

/**
 * Static #private members allow no stand-in where they stay with the original, or where compiled code looks for
 * them on it. Only standard decorators move them to the stand-in.
 */
export function allowsStandIn(Class: Bag, isStandard: boolean): boolean {
  const source = sourceOf(Class);
  const holdersIn = (code: string): string[] =>
    [...code.matchAll(/Private\w+\(([\w$]+),/gi)].map(([, holder = '']) => holder);
  const ownNames = [Class.name, /^class ([\w$]+)/.exec(source)?.[1]];
  const statics = Object.values(Object.getOwnPropertyDescriptors(Class)).flatMap(Object.values).filter(isFunction);
  return (
    !/\bstatic\s+(?:\w+\s+)?#/.test(source) &&
    !holdersIn(source).some((holder) => ownNames.includes(holder)) &&
    (isStandard || !statics.some((member) => holdersIn(sourceOf(member)).includes('this')))
  );
}

/** Standard decorators put static fields on the stand-in, where esbuild's code inside the class does not look. */
export function shareStaticFields(StandIn: Bag): void {
  for (const key of Object.keys(StandIn)) {
    Object.defineProperty(originals.get(StandIn) ?? {}, key, {
      get: () => StandIn[key],
      set: (value) => Reflect.set(StandIn, key, value),
      configurable: true,
    });
  }
}
