import { BOOLEAN, checkedOptions } from '../errors/options.ts';
import { nothingMatched } from '../errors/tools.ts';
import { wrongArgument } from '../errors/usage.ts';
import type { Undo } from '../language/undo.ts';
import { type Bag, isClass, isFunction, isReference } from '../language/values.ts';
import { enlisted } from '../objects/census.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import type { Advice, Pointcut, WeaveOptions } from '../types/aspect.ts';
import { allOrNothing, nameOf, type Place, placesOf } from '../wrapping/patch.ts';
import { listOf } from './advice.ts';
import { contextsOf, isPointcut, matches, names } from './pointcuts.ts';
import { advise, type Watcher } from './wrap.ts';

interface Running {
  readonly self: unknown;
  readonly place: Place;
}

const EVERY_NAME = /(?:)/;

function methodsOf(holder: Bag): Place[] {
  const members = runtimeClasses.get(holder.constructor)?.flat.members;
  // Every contract class is given a toJSON, which is not one of its methods.
  return placesOf(holder).filter(
    ({ key, part }) => part === 'value' && (key !== 'toJSON' || !members || members.has(key)),
  );
}

/**
 * The methods that contract subclasses inherit from `Class`. Each subclass has its own copy of them, which advice on
 * `Class` alone would miss.
 */
function inheritedCopies(Class: Bag, listed: readonly Bag[]): Place[] {
  const flat = runtimeClasses.get(Class)?.flat;
  if (!flat) return [];
  return enlisted().flatMap((other: Bag) => {
    const heir = runtimeClasses.get(other)?.flat;
    if (other === Class || listed.includes(other) || !heir?.lineage.has(flat)) return [];
    const isInherited = ({ key }: Place): boolean =>
      flat.members.has(key) && flat.members.get(key)?.[0]?.source === heir.members.get(key)?.[0]?.source;
    return methodsOf(other.prototype).filter(isInherited);
  });
}

function candidatesOf(target: Bag, subclasses: readonly Bag[]): [place: Place, owner: Bag][] {
  const isTargetClass = isFunction(target) && (isClass(target) || placesOf(target).length === 0) && !!target.prototype;
  const own = methodsOf(isTargetClass ? target.prototype : target);
  const flat = runtimeClasses.get(target)?.flat;
  const overrides = subclasses.flatMap((Subclass) => {
    const descends = Object.prototype.isPrototypeOf.call(target.prototype ?? {}, Subclass.prototype);
    if (!descends && !(flat && runtimeClasses.get(Subclass)?.flat.lineage.has(flat))) {
      throw wrongArgument('weave', `subclasses of ${nameOf(target)}, which ${Subclass.name} is not`);
    }
    const isOverride = ({ holder, key }: Place): boolean =>
      Object.hasOwn(holder, key) && own.some((each) => each.key === key);
    return methodsOf(Subclass.prototype).filter(isOverride);
  });
  const others = [...overrides, ...inheritedCopies(target, subclasses)];
  return [
    ...own.map((place): [Place, Bag] => [place, target]),
    ...others.map((place): [Place, Bag] => [place, place.holder.constructor]),
  ];
}

function watcherFor(place: Place, match: Pointcut, running: Running[]): Watcher {
  const isSuperCall = (self: unknown): boolean => {
    const latest = running.findLast((each) => each.self === self && each.place.key === place.key);
    return !!latest && Object.prototype.isPrototypeOf.call(place.holder, latest.place.holder);
  };
  const fixed = matches(match, place.key);
  const matchesNow = (): boolean =>
    !!matches(
      match,
      place.key,
      running.map((each) => each.place.key),
    );
  return {
    isAdvised: (self) => (fixed ?? matchesNow()) && !isSuperCall(self),
    watch(self, run) {
      running.push({ self, place });
      try {
        return run();
      } finally {
        running.pop();
      }
    },
  };
}

/**
 * Puts `advice` around the matching methods, inherited ones included, of a class's objects, of one object, or of an
 * object of functions. The result takes it off again.
 */
export function weave(target: object, advice: Advice, options: WeaveOptions = {}): Undo {
  if (!isReference(target)) throw wrongArgument('weave', 'a class or an object');
  const list = listOf('weave', advice);
  const {
    match = EVERY_NAME,
    subclasses = [],
    iterate = false,
  } = checkedOptions('weave', options, {
    match: [isPointcut, 'a name, a RegExp, a predicate or a combination of them'],
    subclasses: [(value) => Array.isArray(value) && value.every(isFunction), 'an array of classes'],
    iterate: BOOLEAN,
  });
  const candidates = candidatesOf(
    target,
    [...new Set(subclasses)].filter((each) => each !== target),
  ).filter(([{ key }]) => typeof key === 'string' || names(match, key));
  const pointcuts = [match, ...contextsOf(match)];
  const mayMatch = (pointcut: Pointcut, { key }: Place): boolean => matches(pointcut, key) !== false;
  if (!pointcuts.every((pointcut) => candidates.some(([place]) => mayMatch(pointcut, place)))) {
    throw nothingMatched(nameOf(target) || 'weave()', [...new Set(candidates.map(([{ key }]) => String(key)))]);
  }
  const running: Running[] = [];
  const needsWatching = pointcuts.length > 1 || subclasses.length > 0;
  return allOrNothing(
    candidates
      .filter(([place]) => pointcuts.some((pointcut) => mayMatch(pointcut, place)))
      .map(
        ([place, owner]) =>
          () =>
            advise(place, {
              advice: list,
              owner,
              iterates: iterate,
              watcher: needsWatching ? watcherFor(place, match, running) : undefined,
            }),
      ),
  );
}
