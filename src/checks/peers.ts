// An object that `peer` has opened has its invariants checked when the call that opened it ends.

import type { Definition } from '../dsl/definition.ts';
import { isObject } from '../language/values.ts';
import type { Draw } from '../objects/routine.ts';
import type { Link } from '../objects/runtime.ts';
import { insideLinkOf, linkOf } from '../objects/storage.ts';
import type { Scope } from '../old/reads.ts';
import type { Cause } from '../reports/failure.ts';
import type { Plan } from './plan.ts';
import { isConditionRunning, running } from './running.ts';
import type { RoutineSpec } from './spec.ts';

export interface Opening {
  readonly link: Link;
  /** The class whose body opened it. */
  readonly definition: Definition;
  readonly verify: (className: string, member: string, entry: object, draw: Draw | undefined, cause: Cause) => void;
}

/** A call, as this file sees it. */
export interface PeerHolder extends Scope {
  readonly spec: RoutineSpec;
  readonly plan: Plan;
  readonly entry: object;
  peers: Map<Link, Opening> | undefined;
}

/**
 * The objects that running bodies have opened, and that no call has yet taken on. Each has the depth of the body that
 * must do so.
 */
export const opened: [depth: number, Opening][] = [];

/**
 * After an await, nothing tells whose body is running. So each object that is opened then gets the next number, and a
 * call that ends asks which of the objects that it knows were numbered while it was pending.
 */
const unclaimed = new WeakMap<Link, [number: number, Opening]>();
let lastNumber = 0;
/** The last number that had been given when the newest pending call began to wait. */
let lastWatchedFrom = 0;

export function notePeer(opening: Opening): void {
  if (isConditionRunning()) return;
  if (running.depth > 0) {
    opened[opened.length] = [running.depth, opening];
    return;
  }
  const [number = 0] = unclaimed.get(opening.link) ?? [];
  unclaimed.set(opening.link, [number > lastWatchedFrom ? number : ++lastNumber, opening]);
}

function claim(call: PeerHolder, opening: Opening): void {
  call.peers = (call.peers ?? new Map<Link, Opening>()).set(opening.link, opening);
}

/**
 * As a body ends: takes the openings that its class made, and leaves the others to its callers. A call on an opened
 * object is an inner call, so what the class of such an object has opened in turn is taken too.
 */
export function claimPeers(call: PeerHolder): void {
  const start = opened.findLastIndex(([depth]) => depth <= running.depth) + 1;
  if (start === opened.length) return;
  const own = call.plan.answersForPeers ? insideLinkOf(call.self) : undefined;
  const acting = new Set<Definition>();
  const act = ({ stage }: Link): void => {
    for (const { definition } of stage.side.owner.flat.lineage) acting.add(definition);
  };
  if (own) [own, ...(call.peers?.keys() ?? [])].forEach(act);
  for (const [, opening] of opened.splice(start)) {
    if (!acting.has(opening.definition)) notePeer(opening);
    else if (opening.link !== own) {
      claim(call, opening);
      act(opening.link);
    }
  }
}

/** The result claims the objects opened since now that the call can have meant: its arguments, and those that `self` holds. */
export function watchLatePeers(call: PeerHolder): () => void {
  const since = lastNumber;
  lastWatchedFrom = since;
  return () => {
    if (lastNumber === since) return;
    const found = new Set<Link>();
    const consider = (value: unknown): void => {
      const [number = 0, opening] = (isObject(value) && unclaimed.get(linkOf(value) as Link)) || [];
      if (!opening || number <= since) return;
      found.add(opening.link);
      claim(call, opening);
    };
    const known = [...call.args, ...Object.values(call.self as object)];
    known.forEach(consider);
    // An array may be long, so it is searched only while an object is still unaccounted for.
    for (const list of known.filter(Array.isArray))
      list.some((item) => found.size === lastNumber - since || consider(item));
  };
}

const descendsFrom = (link: Link | undefined, definition: Definition): boolean =>
  [...(link?.stage.side.owner.flat.lineage ?? [])].some((flat) => flat.definition === definition);

export function verifyPeers({ peers, self, spec, plan, entry }: PeerHolder, cause?: Cause): void {
  // If sampling has chosen the call, its peers are checked without a second random number.
  const draw = plan.below < 1 ? { number: 0 } : undefined;
  for (const { link, definition, verify } of peers?.values() ?? []) {
    // A report names the broken object's class, unless the member that was called is only its friend's.
    const isKin = descendsFrom(link, definition) && descendsFrom(insideLinkOf(self), definition);
    verify(isKin ? link.stage.side.owner.name : spec.className, spec.member, entry, draw, cause);
  }
}
