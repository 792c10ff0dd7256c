// Fits the engine to contract classes: what the checked entry hands to `objects`.
import { capture } from '../common/stack.ts';
import type { Locate } from '../dsl/block.ts';
import { type Declaration, memberName } from '../dsl/definition.ts';
import type { Checker } from '../objects/build.ts';
import { barrier } from './barriers.ts';
import { invariantsOf, specFor, verifierOf } from './class-invariants.ts';
import { forgetObject, watchObject } from './leaks.ts';
import { notePeer, watchPeers } from './peers.ts';
import { Routine } from './routine.ts';
import { isConditionRunning } from './running.ts';
import { settingsFor } from './switches.ts';

export const locate: Locate = (statement) => capture(statement, 1);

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

  barrier,
  allocated: (link) => void Object.seal(link.self),

  completed(link, member, entry, draw) {
    const { side } = link.stage;
    if (!isConditionRunning()) verifierOf(side, member).verify(link.self, 'construction', entry, draw);
    watchObject(link);
  },

  released: forgetObject,
  peered: notePeer,
};
