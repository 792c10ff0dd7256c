// Fits the engine to contract classes: what the checked entry hands to `objects`.

import type { Locate } from '../dsl/block.ts';
import { type Declaration, memberName } from '../dsl/definition.ts';
import { ContractViolation } from '../errors/classes.ts';
import { notStatic } from '../errors/usage.ts';
import { membersOf } from '../hierarchy/flatten.ts';
import { labelOf } from '../language/values.ts';
import { tallyOf } from '../metering/coverage.ts';
import type { Checker, Side } from '../objects/runtime.ts';
import { capture } from '../wrapping/stack.ts';
import { barrier } from './barriers.ts';
import { classVerifierOf, guardsClass, invariantsOf, specFor, verifierOf } from './class-invariants.ts';
import { countRead } from './costly-reads.ts';
import { forgetObject, watchObject } from './leaks.ts';
import { notePeer, type Opening } from './peers.ts';
import { isInstance } from './raises.ts';
import { Routine } from './routine.ts';
import { lookAtBodies } from './traps.ts';

export const locate: Locate = (statement) => {
  const origin = capture(statement, 1);
  // Coverage must know of a clause that never runs.
  tallyOf(origin);
  return origin;
};

/** A static body's `self` is the class's own state, and has no object behind it. */
function barInside({ isStatic, owner }: Side, prototype: object): void {
  for (const { kind, name, static: isOwn } of isStatic ? membersOf(owner.flat) : []) {
    // `await` asks every result for its `then`.
    if (isOwn || kind !== 'attr' || name === 'then' || name in prototype) continue;
    const refuse = (): never => {
      throw notStatic(labelOf(owner.name, name));
    };
    Object.defineProperty(prototype, name, { get: refuse, set: refuse });
  }
}

export const classChecker: Checker = {
  locate,

  routine(side, declarations, body, isOutside) {
    const { owner } = side;
    const first = declarations[0] as Declaration;
    const isWholeCall = isOutside || first.kind === 'ctor' || first.kind === 'clon';
    const occupiesClass = isWholeCall && guardsClass(side);
    const answersForPeers = (isWholeCall || first.kind === 'dtor') && owner.mayPeer;
    const hasClauses = declarations.some(({ clauses }) => clauses.length > 0);
    if (!isOutside && !occupiesClass && !answersForPeers && !hasClauses) return undefined;
    return new Routine({
      ...specFor(side, memberName(first)),
      declarations,
      body,
      invariants() {
        // Asked at the first call, which for a static member may come before any construction.
        if (isOutside) lookAtBodies(side);
        return isOutside ? invariantsOf(side) : [];
      },
      occupies: occupiesClass ? 'class' : undefined,
      answersForPeers,
    });
  },

  barrier,
  barInside,
  allocated: (link) => void Object.seal(link.self),

  completed(link, member, entry, draw) {
    const { side } = link.stage;
    // The class itself is completed by its definition, when no switch can have named it yet.
    if (!side.isStatic) lookAtBodies(side);
    verifierOf(side, member).verify(link.self, 'construction', entry, draw);
    watchObject(link);
  },

  failed(side, member, entry, draw, error) {
    // A violation is never replaced by a later one.
    if (!guardsClass(side) || isInstance(error, ContractViolation)) return;
    classVerifierOf(side, member).verify(side.owner.link.self, 'throw', entry, draw, { cause: error });
  },

  released: forgetObject,
  copiedOut: countRead,

  peered(link, definition) {
    const verify: Opening['verify'] = (className, member, entry, draw, cause) =>
      verifierOf(link.stage.side, member, className).verify(link.self, 'peer', entry, draw, cause);
    notePeer({ link, definition, verify });
  },
};
