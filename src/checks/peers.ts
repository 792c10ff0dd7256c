// An object that `peer` has opened has its invariants checked when the call that opened it ends.
import type { Definition } from '../dsl/definition.ts';
import type { Link } from '../objects/runtime.ts';
import { insideLinkOf, linkOf } from '../objects/storage.ts';
import type { Scope } from '../old/reads.ts';
import type { Cause } from '../reports/failure.ts';
import type { Plan } from './plan.ts';
import { isConditionRunning, running } from './running.ts';
import type { RoutineSpec } from './spec.ts';

interface Opening {
  readonly link: Link;
  /** The class whose body opened it. */
  readonly definition: Definition;
  readonly verify: (member: string, entry: object, draw: number | undefined, cause: Cause) => void;
}

/** A call, as this file sees it. */
export interface PeerHolder extends Scope {
  readonly spec: RoutineSpec;
  readonly plan: Plan;
  readonly entry: object;
  peers: Map<Link, Opening> | undefined;
}

/** By the bodies on the stack, and not yet claimed. Each has the depth of the body that it is left to. */
export const opened: [depth: number, Opening][] = [];

/** After an await, nothing tells whose body is running. So such an opening is dated, and calls ask when they end. */
const unclaimed = new WeakMap<Link, [date: number, Opening]>();
let today = 0;

export function notePeer(opening: Opening): void {
  if (isConditionRunning()) return;
  if (running.depth === 0) unclaimed.set(opening.link, [++today, opening]);
  else opened[opened.length] = [running.depth, opening];
}

function claim(call: PeerHolder, opening: Opening): void {
  call.peers = (call.peers ?? new Map<Link, Opening>()).set(opening.link, opening);
}

/** As a body ends: takes those of its openings that its class made, and leaves the others to its callers. */
export function claimPeers(call: PeerHolder): void {
  const start = opened.findLastIndex(([depth]) => depth <= running.depth) + 1;
  if (start === opened.length) return;
  const own = call.plan.answersForPeers ? insideLinkOf(call.self) : undefined;
  const definitions = [...(own?.stage.side.owner.flat.lineage ?? [])].map(({ definition }) => definition);
  for (const [, opening] of opened.splice(start)) {
    if (!definitions.includes(opening.definition)) notePeer(opening);
    else if (opening.link !== own) claim(call, opening);
  }
}

/** The result claims the objects opened since now that the call can have meant: its arguments, and those that `self` holds. */
export function watchLatePeers(call: PeerHolder): () => void {
  const since = today;
  return () => {
    if (today === since) return;
    for (const value of [...call.args, ...Object.values(call.self as object)].flat()) {
      const [date = 0, opening] = unclaimed.get(linkOf(value) as Link) ?? [];
      if (opening && date > since) claim(call, opening);
    }
  };
}

export function verifyPeers({ peers, spec, plan, entry }: PeerHolder, cause?: Cause): void {
  // A call that was drawn is not drawn a second time.
  const draw = plan.below < 1 ? 0 : undefined;
  if (peers) for (const { verify } of peers.values()) verify(spec.member, entry, draw, cause);
}
