// Fits the engine to contract classes: what the checked entry hands to `objects`.
import { labelOf } from '../common/functions.ts';
import { capture } from '../common/stack.ts';
import type { Locate } from '../dsl/block.ts';
import { type Declaration, memberName } from '../dsl/definition.ts';
import { notPublic, readOnly } from '../errors/usage.ts';
import type { Checker } from '../objects/build.ts';
import type { Side } from '../objects/side.ts';
import { invariantsOf, specFor, verifierOf } from './class-invariants.ts';
import { forgetObject, watchObject } from './leaks.ts';
import { notePeer, watchPeers } from './peers.ts';
import { Routine } from './routine.ts';
import { isConditionRunning } from './running.ts';
import { settingsFor } from './switches.ts';

export const locate: Locate = (statement) => capture(statement, 1);

/** Generic code reads these from any object to find out what it is, and must not be thrown at. */
const PROBED = new Set<PropertyKey>([
  ...['then', 'length', 'name', 'size', 'prototype', 'toJSON'],
  ...['asymmetricMatch', 'nodeType', 'tagName', '$$typeof', 'href'],
]);

export const classChecker: Checker = {
  locate,

  gate(side, declarations, body, isOutside) {
    const { owner } = side;
    const first = declarations[0] as Declaration;
    const isWholeCall = isOutside || first.kind === 'ctor' || first.kind === 'clon';
    const guardsClass = (): boolean => [...owner.flat.lineage].some((at) => at.definition.staticInvariants.length > 0);
    const mayMatter = isWholeCall && (owner.mayPeer || side.memo('guardsClass', guardsClass));
    if (!isOutside && !mayMatter && declarations.every(({ clauses }) => clauses.length === 0)) return undefined;
    return new Routine({
      ...specFor(side, memberName(first)),
      declarations,
      body,
      invariants: () => (isOutside ? invariantsOf(side) : []),
      isWatched: mayMatter ? () => settingsFor(owner.flat.definition).invar : undefined,
      watchPeers: isWholeCall && owner.mayPeer ? watchPeers : undefined,
    });
  },

  barrier(side: Side, { name, kind, readable, private: isPrivate }) {
    const at = labelOf(side.owner.name, name);
    const refuse = (): never => {
      throw readable ? readOnly(at) : notPublic(at, kind === 'attr' ? 'attribute' : `private ${kind}`);
    };
    if (readable) return { set: refuse, configurable: true };
    const isProbed =
      PROBED.has(name) || name in (side.isStatic ? Function.prototype : Object.prototype) || isWellKnown(name);
    if ((kind !== 'attr' && !isPrivate) || isProbed) return undefined;
    if (kind === 'getter' || kind === 'setter')
      return { [kind === 'getter' ? 'get' : 'set']: refuse, configurable: true };
    return { get: refuse, set: refuse, configurable: true };
  },

  allocated: (link) => void Object.seal(link.self),

  completed(link, member, entry, draw) {
    const { side } = link.stage;
    if (!isConditionRunning()) verifierOf(side, member).verify(link.self, 'construction', entry, draw);
    watchObject(link);
  },

  released: forgetObject,
  peered: notePeer,
};

const isWellKnown = (name: PropertyKey): boolean =>
  typeof name === 'symbol' && !!name.description?.startsWith('Symbol.');
