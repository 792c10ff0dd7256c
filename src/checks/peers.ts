// An object that `peer` has opened has its invariants checked when the call that opened it ends.
import type { Bag } from '../common/functions.ts';
import type { Definition } from '../dsl/definition.ts';
import { Inside, type Link, linkOf } from '../objects/storage.ts';
import type { Call } from './call.ts';
import { verifierOf } from './class-invariants.ts';
import type { Scope } from './old/recollection.ts';
import { isConditionRunning, runningCall } from './running.ts';
import type { Peer } from './spec.ts';

/** After an await, nothing tells whose body is running. So each opening is dated, and calls ask when they end. */
const openedAt = new WeakMap<Link, number>();
let openings = 0;

const peerFor =
  ({ stage, self }: Link): Peer =>
  ({ spec, entry }, cause) =>
    verifierOf(stage.side, spec.member).verify(self, 'peer', entry, undefined, cause);

export function notePeer(link: Link, definition: Definition): void {
  if (isConditionRunning()) return;
  for (let call = runningCall() as Call | undefined; call; call = call.outer as Call | undefined) {
    const caller = call.spec.watchPeers && Inside.linkOf(call.self);
    if (caller && [...caller.stage.side.owner.flat.lineage].some((at) => at.definition === definition)) {
      if (link !== caller) call.peers = (call.peers ?? new Map()).set(link, peerFor(link));
      return;
    }
  }
  openedAt.set(link, ++openings);
}

/** The objects opened since now that the call can have meant: its arguments, and those that `self` holds. */
export function watchPeers({ self, args }: Scope): () => [Link, Peer][] {
  const since = openings;
  return () => {
    if (openings === since) return [];
    const near = [...args, ...Object.values(self as Bag)].flat().flatMap((value) => linkOf(value) ?? []);
    return near.filter((link) => (openedAt.get(link) ?? 0) > since).map((link) => [link, peerFor(link)]);
  };
}
