// The functions that stand for members: inner ones on `self`, outer ones on the handle.

import type { MemberKind } from '../dsl/definition.ts';
import { badReceiver, destroyed, stillAbstract } from '../errors/usage.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import { type Bag, define, type Fn, isGenerator, isPromise, labelOf, rename } from '../language/values.ts';
import { callBare, callMethod, entrance, stay } from '../wrapping/frames.ts';
import { relay } from '../wrapping/relay.ts';
import { expose, handleFor } from './expose.ts';
import type { Entry } from './routine.ts';
import { type Attribute, isDestroyed, type Link, type Side } from './runtime.ts';
import { linkOf } from './storage.ts';

export function install(target: object, kind: MemberKind, name: PropertyKey, fn: Fn): void {
  if (kind === 'method') define(target, name, fn);
  else Object.defineProperty(target, name, { [kind === 'getter' ? 'get' : 'set']: fn, configurable: true });
}

/** The function that a member runs. For an attribute, that is the assignment. */
function bodyOf(side: Side, member: FlatMember): Fn {
  const attribute = side.attributes.find((each) => each.member === member);
  if (attribute) return (self, value) => attribute.assign(self, value);
  return (
    member.source.body ??
    (() => {
      throw stillAbstract(side.owner.name, [String(member.name)]);
    })
  );
}

/** Makes `fn` the function that users call for `entry`. */
export function present({ member, body, routine, general }: Entry, fn = general): Fn {
  if (routine) routine.entry = fn;
  if (!body) return fn;
  const value = Math.max(body.length - 1, 0);
  if (fn.length !== value) Object.defineProperty(fn, 'length', { value });
  // The entry gets the prototype of its body, so that it shows as async or as a generator. That gives no way to the
  // body.
  const kind = Object.getPrototypeOf(body);
  return rename(typeof kind === 'object' ? Object.setPrototypeOf(fn, kind) : fn, member.name);
}

export function innerEntry(side: Side, member: FlatMember): Entry {
  const body = bodyOf(side, member);
  const routine = side.owner.build.checker?.routine(side, member.declarations, body, false);
  return {
    member,
    body,
    routine,
    general(this: unknown, ...args: unknown[]): unknown {
      if (this === undefined) throw badReceiver(labelOf(side.owner.name, member.name), this);
      return stay(routine ? routine.contractEnter(this, args) : callBare(body, this, ...args));
    },
  };
}

/** The link of a receiver that is not simply a live object of `side`. */
function unusualLink(side: Side, name: PropertyKey, receiver: unknown): Link {
  const link = side.isStatic ? side.owner.link : linkOf(receiver);
  const found = link?.stage.side;
  if (!link || !found?.owner.flat.lineage.has(side.owner.flat)) {
    throw badReceiver(labelOf(side.owner.name, name), receiver);
  }
  if (isDestroyed(link)) throw destroyed(labelOf(found.owner.name, name));
  return link;
}

/**
 * Serves a call whose receiver is not a live object of this very class. An object of a descendant gets its own class's
 * member. One that is being built or destroyed has its invariants left unchecked.
 */
const detour = /* @__PURE__ */ entrance(
  (side: Side, { name, kind }: FlatMember, receiver: unknown, ...args: unknown[]): unknown => {
    const { stage, self, handle } = unusualLink(side, name, receiver);
    const { owner, inner, outer, live } = stage.side;
    const member = owner.flat.members.get(name)?.find((each) => each.kind === kind) as FlatMember;
    if (stage === live) return stay(callMethod(outer.get(member) as Fn, handle, args));
    return exitFor(member)(callMethod(inner.get(member) as Fn, self, args), self);
  },
);

function exitFor({ source, name }: FlatMember): (result: unknown, self: Bag) => unknown {
  if (!isGenerator(source.body)) return expose;
  const exposeStep = (step: Bag): Bag => ({ value: handleFor(step.value), done: step.done });
  return (generator, self) =>
    relay(generator as Bag, (step, stepName) => {
      const link = linkOf(self) as Link;
      if (stepName === 'next' && isDestroyed(link)) throw destroyed(labelOf(link.stage.side.owner.name, name));
      const result = step() as Bag;
      return isPromise(result) ? result.then(exposeStep as Fn) : exposeStep(result);
    });
}

export function outerEntry(side: Side, member: FlatMember): Entry {
  const body = bodyOf(side, member);
  const routine = side.owner.build.checker?.routine(side, member.declarations, body, true);
  const exit = exitFor(member);
  const { live } = side;
  // Two functions, so that V8 optimises the unchecked one apart from the checked one in a program that has both builds.
  const { bare, checked } = {
    bare(this: unknown, ...args: unknown[]): unknown {
      const link = side.find(this);
      if (link === undefined || link.stage !== live) return stay(detour(side, member, this, ...args));
      return exit(callBare(body, link.self, ...args), link.self);
    },
    checked(this: unknown, ...args: unknown[]): unknown {
      const link = side.find(this);
      if (link === undefined || link.stage !== live) return stay(detour(side, member, this, ...args));
      return exit(routine?.contractEnter(link.self, args), link.self);
    },
  };
  return { member, body, routine, exit, general: routine ? checked : bare };
}

export const readerEntry = (side: Side, attribute: Attribute): Entry => ({
  member: attribute.member,
  general(this: unknown): unknown {
    const link = side.find(this);
    if (link?.stage === side.live) return attribute.readOut(link.self);
    const { stage, self } = unusualLink(side, attribute.name, this);
    return stage.side.attributes.find(({ name }) => name === attribute.name)?.readOut(self);
  },
});
