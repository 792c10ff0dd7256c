// What outsiders see of a class: the members of its prototype and of the class itself.

import { badReceiver } from '../errors/usage.ts';
import { brandAsContract, OWN_EQUAL, ownEqual } from '../language/brands.ts';
import { ASYNC_DISPOSE, DISPOSABLE, DISPOSE } from '../language/undo.ts';
import { type Bag, define, type Fn, labelOf } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import { release, releaseNow } from './destroy.ts';
import { install } from './entries.ts';
import { isDestroyed, type Link, type RuntimeClass, type Side } from './runtime.ts';
import { linkOf } from './storage.ts';

export function publish(side: Side, target: object): void {
  for (const member of side.members) {
    const barrier = side.owner.build.checker?.barrier(side, member);
    if (barrier) Object.defineProperty(target, member.name, barrier);
    const [entry, reader] = [side.outer.get(member), side.readers.get(member)];
    if (entry) install(target, member.kind, member.name, entry);
    if (reader) install(target, 'getter', member.name, reader);
  }
}

/**
 * The readable attributes, and whatever a subclass made with `extends` has put on the handle. Jest shows a copy of the
 * handle, which has no link but has the attributes as properties.
 */
function readablesOf(side: Side, handle: Bag): Bag {
  const link = linkOf(handle);
  const shown = link && isDestroyed(link) ? [] : side.attributes.filter(({ member }) => member.readable);
  return { ...Object.fromEntries(shown.map(({ name }) => [name, handle[name]])), ...handle };
}

/** The methods by which the language and Node show and dispose of an object. A declared member replaces one. */
export function addProtocols({ name, objects, Class: { prototype } }: RuntimeClass): void {
  const add = (key: PropertyKey, run: (link: Link, entry: Fn) => unknown): void => {
    function entry(this: unknown): unknown {
      const link = linkOf(this);
      if (!link) throw badReceiver(labelOf(name, key), this);
      return stay(run(link, entry));
    }
    define(prototype, key, entry);
  };
  // A debugger names an object by the first tag in its chain that is a data property, and the one below is an accessor.
  // This tag is read-only like a platform class's, so that version 0.1 of the library does not take the object for empty.
  const named = Object.create(DISPOSABLE, { [Symbol.toStringTag]: { value: name, configurable: true } });
  Object.setPrototypeOf(prototype, define(named, OWN_EQUAL, ownEqual.compare));
  brandAsContract(prototype);
  define(prototype, 'toJSON', function (this: Bag) {
    return readablesOf(objects, this);
  });
  add(DISPOSE, releaseNow);
  add(ASYNC_DISPOSE, async (link, entry) => release(link, entry));
  // Vue leaves an object unproxied when its tag is not a built-in's. Automockers pass over a prototype that has one.
  const tag = /^(Object|Array|(Weak)?(Map|Set)|Promise)$/.test(name) ? `${name}$` : name;
  Object.defineProperty(prototype, Symbol.toStringTag, {
    get() {
      return linkOf(this) && tag;
    },
    set(value) {
      define(this, Symbol.toStringTag, value);
    },
    configurable: true,
  });
  define(
    prototype,
    Symbol.for('nodejs.util.inspect.custom'),
    function (this: Bag, depth: number, options: Bag, inspect?: Fn) {
      if (!linkOf(this) || depth < 0) return `[${name}]`;
      const shown = readablesOf(objects, this);
      return inspect ? `${this.constructor.name} ${inspect(shown, { ...options, depth: depth ?? 100 })}` : shown;
    },
  );
}
