// Makes a real JavaScript class from a definition that has been merged with those of its ancestors.

import { destroyed, nativeOverride } from '../errors/usage.ts';
import { chained } from '../hierarchy/chains.ts';
import type { FlatClass } from '../hierarchy/flatten.ts';
import { type Bag, chainOf, define, type Fn, isFunction, labelOf, rename } from '../language/values.ts';
import { entrance } from '../wrapping/frames.ts';
import { construct, named, planConstruction } from './construct.ts';
import { ALL_CLASSES, destroyAtExit, unwind } from './destroy.ts';
import { addProtocols, publish } from './facade.ts';
import type { Draw } from './routine.ts';
import { type Build, type Construction, isDestroyed, type RuntimeClass, runtimeClasses } from './runtime.ts';
import { ClassSide } from './side.ts';
import { complete, runSteps, stepsOfKind } from './steps.ts';
import { open } from './storage.ts';

const approvedSubclasses = new WeakSet<object>();

function approveSubclass({ flat, Class }: RuntimeClass, Subclass: Bag): void {
  if (approvedSubclasses.has(Subclass)) return;
  for (const [start, end, isStatic] of [
    [Subclass.prototype, Class.prototype, false],
    [Subclass, Class, true],
  ]) {
    const chain = chainOf(start);
    for (const key of chain.slice(0, chain.indexOf(end)).flatMap(Reflect.ownKeys)) {
      const member = flat.members.get(key)?.[0];
      const isPublic = member?.kind === 'attr' ? member.readable : !member?.private;
      if (member?.static === isStatic && isPublic) throw nativeOverride(labelOf(Subclass.name, key));
    }
  }
  approvedSubclasses.add(Subclass);
}

function namedConstructor(owner: RuntimeClass, name: string): Fn {
  let plan: Construction | undefined;
  function entry(this: unknown, ...args: unknown[]): unknown {
    plan ??= planConstruction(owner, name);
    const chosen = plan;
    const target = isFunction(this) && Object.prototype.isPrototypeOf.call(owner.Class, this) ? this : owner.Class;
    const outer = named.call;
    let result: unknown;
    named.call = {
      target,
      start(handle) {
        result = construct(chosen, handle, args, entry);
      },
    };
    try {
      Reflect.construct(target as Fn, args);
    } catch (error) {
      if (!plan.isAsync) throw error;
      return Promise.allSettled([result]).then(() => Promise.reject(error));
    } finally {
      named.call = outer;
    }
    return result;
  }
  return entry;
}

function namedStaticConstructor({ link }: RuntimeClass, name: string): Fn {
  const { side } = link.stage;
  const steps = stepsOfKind(side, 'ctor').filter(({ declaration }) => declaration.name === name);
  return function entry(...args: unknown[]): void {
    if (isDestroyed(link)) throw destroyed(labelOf(side.owner.name, name));
    const draw: Draw = {};
    const { stage } = link;
    link.stage = side.building;
    try {
      runSteps(link, steps, args, entry, draw);
      if (stage === side.live) complete(link, name, entry, draw);
    } catch (error) {
      link.stage = stage;
      side.owner.build.checker?.failed(side, name, entry, draw, error);
      throw error;
    } finally {
      link.stage = stage;
    }
  };
}

function startClass({ link }: RuntimeClass, entry: object): void {
  const { side } = link.stage;
  const draw: Draw = {};
  let finishedClasses = 0;
  try {
    for (const step of stepsOfKind(side, 'ctor')) {
      finishedClasses = step.rank;
      runSteps(link, [step], [], entry, draw);
    }
    finishedClasses = ALL_CLASSES;
    complete(link, 'constructor', entry, draw);
  } catch (error) {
    unwind(link, finishedClasses);
    throw error;
  }
  if (stepsOfKind(side, 'dtor').length > 0) destroyAtExit(link);
}

/** `entry` is the `contract` that the user called. */
export function createClass(flat: FlatClass, build: Build, mayPeer: boolean, entry: object): Bag {
  const { name } = flat.definition;
  let unnamed: Construction | undefined;
  let builders: ((count: number) => Fn | undefined) | undefined;
  const owner = { name, flat, build, mayPeer } as RuntimeClass;
  const start = (handle: Bag, newTarget: Bag, args: unknown[]): void => {
    if (newTarget !== Class) approveSubclass(owner, newTarget);
    const call = named.call?.target === newTarget ? named.call : undefined;
    if (call) {
      named.call = undefined;
      call.start(handle);
    } else {
      unnamed ??= planConstruction(owner, undefined);
      builders ??= build.generator?.builders?.(unnamed);
      const builder = builders?.(args.length);
      if (builder) builder(handle, ...args);
      else construct(unnamed, handle, args, Class);
    }
  };
  entrance(start);
  const Class: Bag = rename(
    build.generator?.class?.(owner, start) ??
      class {
        constructor(...args: unknown[]) {
          start(this, new.target, args);
        }
      },
    name,
  );
  owner.Class = Class;
  const statics = new ClassSide(owner, true);
  owner.link = statics.allocate(Class);
  owner.objects = new ClassSide(owner, false);

  define(Class, Symbol.hasInstance, function (this: Fn, value: unknown): boolean {
    const side = this === Class ? open(value)?.side : undefined;
    if (!side) return Function.prototype[Symbol.hasInstance].call(this, value);
    return !side.isStatic && side.owner.flat.lineage.has(flat);
  });
  addProtocols(owner);
  publish(owner.objects, Class.prototype);
  publish(statics, Class);
  for (const isStatic of [false, true]) {
    for (const { name: key } of chained(flat, 'ctor', isStatic)) {
      const make = isStatic ? namedStaticConstructor : namedConstructor;
      if (key !== undefined) define(Class, key, rename(make(owner, key as string), key));
    }
  }
  runtimeClasses.set(Class, owner);
  startClass(owner, entry);
  return Class;
}
