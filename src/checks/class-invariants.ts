// Which invariants guard the objects of a contract class, and the class itself.

import type { Declaration } from '../dsl/definition.ts';
import { implementedBy } from '../hierarchy/flatten.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, labelOf } from '../language/values.ts';
import type { Side } from '../objects/runtime.ts';
import { insideLinkOf } from '../objects/storage.ts';
import { insideModel, type StateModel } from '../old/model.ts';
import { Routine } from './routine.ts';
import type { Invariant, RoutineSpec } from './spec.ts';
import { invariantsOfStored } from './stored-getters.ts';

const modelOf = (side: Side): StateModel => side.memo('model', () => insideModel(side));

/** Whether `self` was destroyed during the call, or is a class whose static constructors are still running. */
function isNotLive(self: unknown): boolean {
  const stage = insideLinkOf(self)?.stage;
  return stage !== stage?.side.live;
}

export const specFor = (
  side: Side,
  member: string,
): Pick<RoutineSpec, 'subject' | 'className' | 'member' | 'model' | 'excuses'> => ({
  subject: side.owner.flat.definition,
  className: side.owner.name,
  member,
  model: modelOf(side),
  excuses: isNotLive,
});

function ownInvariants(side: Side): Invariant[] {
  const { flat } = side.owner;
  const protocols = side.isStatic ? [] : implementedBy(flat);
  const declared = [...protocols, ...[...flat.lineage].map(({ definition }) => definition)].flatMap((definition) =>
    side.isStatic ? definition.staticInvariants : definition.invariants,
  );
  const storedGetters = protocols
    .flatMap(({ members }) => members)
    .filter(
      ({ kind, name }) =>
        kind === 'getter' && side.attributes.some((each) => each.name === name && each.member.readable),
    );
  const rechecks = side.attributes.flatMap(({ name, member }) =>
    member.declarations.flatMap((attribute) =>
      attribute.clauses
        .filter(({ statement }) => statement === 'post' && attribute.kind === 'attr')
        .map((clause): Invariant => ({ clause, attribute, scope: (self) => ({ self, args: [(self as Bag)[name]] }) })),
    ),
  );
  return [...declared.map((clause) => ({ clause })), ...storedGetters.flatMap(invariantsOfStored), ...rechecks];
}

/** An object's `self` reaches the static attributes, so its calls answer for the static invariants too. */
function classInvariants({ owner }: Side): Invariant[] {
  const { stage, self } = owner.link;
  return ownInvariants(stage.side).map((invariant) => ({
    ...invariant,
    model: modelOf(stage.side),
    // While another call on this class is under way, its state may rightly be between two steps.
    waitsForRest: true,
    scope: () => invariant.scope?.(self) ?? { self, args: [] },
  }));
}

/** Whether the class's own state has invariants. */
export function guardsClass(side: Side): boolean {
  const { lineage } = side.owner.flat;
  const hasPost = ({ kind, static: isStatic, clauses }: Declaration): boolean =>
    kind === 'attr' && !!isStatic && clauses.some(({ statement }) => statement === 'post');
  return side.memo('guardsClass', () =>
    [...lineage].some(({ definition }) => definition.staticInvariants[0] || definition.members.some(hasPost)),
  );
}

export const invariantsOf = (side: Side): Invariant[] =>
  side.memo('invariants', () => [...ownInvariants(side), ...(side.isStatic ? [] : classInvariants(side))]);

/** A routine that checks `invariants` alone. Its reports name `member` of the class `className`. */
const verifierWith = (invariants: typeof invariantsOf, side: Side, member: string, className: string): Routine =>
  getOrMake(
    side.memo(invariants, () => new Map<string, Routine>()),
    className === side.owner.name ? member : labelOf(className, member),
    () =>
      new Routine({
        ...specFor(side, member),
        className,
        declarations: [],
        invariants: () => invariants(side),
        body() {},
        occupies: guardsClass(side) ? 'class' : undefined,
      }),
  );

/** Checks the invariants of an object and of its class. `className` is for a call on a friend, which opened this object. */
export const verifierOf = (side: Side, member: string, className = side.owner.name): Routine =>
  verifierWith(invariantsOf, side, member, className);

/** Checks those of the class alone, for a call that leaves no object behind. */
export const classVerifierOf = (side: Side, member: string): Routine =>
  verifierWith(classInvariants, side, member, side.owner.name);
