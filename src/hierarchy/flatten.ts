// Folds a definition and its parents into one flat class: which ancestors, which members, which bodies.

import { requireFit } from '../dsl/conditions.ts';
import { arePaired, type Declaration, type Definition, isChained, type Modifiers } from '../dsl/definition.ts';
import { protocolsOf } from '../dsl/protocol.ts';
import { changedOverride, lacksMember, noBody, staticNamesake, unknownMember } from '../errors/definition.ts';
import { labelOf } from '../language/values.ts';

export interface FlatMember extends Modifiers {
  readonly kind: Declaration['kind'];
  readonly name: PropertyKey;
  /** Every declaration of the member, ancestors' first. */
  readonly declarations: readonly Declaration[];
  /** The declaration whose body or initial value is used. */
  readonly source: Declaration;
  /** The class that holds `source`. */
  readonly sourceClass: FlatClass;
}

export interface FlatClass {
  readonly definition: Definition;
  readonly parents: readonly FlatClass[];
  /** The ancestors (left-most, depth-first, each once), then the class itself. */
  readonly lineage: Set<FlatClass>;
  /** One member for each name, or a getter and a setter. Constructors, destructors and `clon` are not here. */
  readonly members: Map<PropertyKey, FlatMember[]>;
}

export const membersOf = (flat: FlatClass): FlatMember[] => [...flat.members.values()].flat();

const natureOf = (member: Modifiers & { kind: string }): string =>
  `a ${member.private && member.kind !== 'attr' ? 'private ' : ''}${member.static ? 'static ' : ''}${member.kind}`;

const provides = (member: Declaration): boolean => !!(member.body || member.initial?.length);

/**
 * Picks which parent's version of a member is inherited: concrete before abstract, then an override before what it
 * overrides, then the left-most.
 */
function bestOf(offers: FlatMember[]): FlatMember {
  const concrete = offers.filter((offer) => provides(offer.source));
  const rivals = concrete.length > 0 ? concrete : offers;
  const isOverridden = ({ sourceClass }: FlatMember): boolean =>
    rivals.some((rival) => rival.sourceClass !== sourceClass && rival.sourceClass.lineage.has(sourceClass));
  return rivals.find((offer) => !isOverridden(offer)) as FlatMember;
}

function merge(flat: FlatClass, offers: FlatMember[], own: Declaration | undefined): FlatMember {
  const inherited = offers.length > 0 ? bestOf(offers) : undefined;
  if (!own && offers.every((offer) => offer === inherited)) return inherited as FlatMember;
  const ownIsSource = own && (provides(own) || own.abstract || !inherited);
  const { source, sourceClass } = ownIsSource ? { source: own, sourceClass: flat } : (inherited as FlatMember);
  const name = source.name as PropertyKey;
  if (source.kind !== 'attr' && !source.body && !source.abstract) throw noBody(labelOf(flat.definition.name, name));
  const declarations = [...new Set(offers.flatMap((offer) => offer.declarations).concat(own ?? []))];
  const any = (modifier: keyof Modifiers): boolean => declarations.some((declaration) => declaration[modifier]);
  return {
    kind: source.kind,
    name,
    declarations,
    source,
    sourceClass,
    abstract: !!source.abstract,
    private: any('private'),
    static: any('static'),
    readable: any('readable'),
    writable: any('writable'),
    immutable: any('immutable'),
    opaque: any('opaque'),
  };
}

/**
 * Throws unless all declarations of one name agree in kind, `static` and `private`. A getter and a setter may share a
 * name, and may differ in `private`.
 */
function refuseClashes(flat: FlatClass, namesakes: Declaration[]): void {
  for (const one of namesakes) {
    const other = namesakes.find((each) =>
      arePaired(one, each) ? one.static !== each.static : natureOf(one) !== natureOf(each),
    );
    if (other) {
      const where = (member: Declaration): string => `${natureOf(member)} in ${member.owner.name}`;
      const at = labelOf(flat.definition.name, one.name);
      if (one.static === other.static) throw changedOverride(at, where(one), where(other));
      throw staticNamesake('CHANGED_OVERRIDE', at, `is ${where(one)} but ${where(other)}`);
    }
  }
}

/** All the protocols that a class implements, its ancestors' included. They are no part of its lineage. */
export const implementedBy = ({ lineage }: FlatClass): Definition[] =>
  protocolsOf(...[...lineage].map(({ definition }) => definition));

/** Whether outsiders can use `member` as a protocol's `declaration` says. */
const satisfies = (member: FlatMember, { kind }: Declaration): boolean =>
  !member.static &&
  (member.kind === kind ? !member.private : kind !== 'method' && !!member[kind === 'getter' ? 'readable' : 'writable']);

/**
 * Adds a protocol's declaration to the member that implements it, ahead of the classes' own. Throws if a required
 * member is missing.
 */
function implement({ definition, members }: FlatClass, declaration: Declaration): void {
  const { kind, owner } = declaration;
  const name = declaration.name as PropertyKey;
  const namesakes = members.get(name) ?? [];
  const member = namesakes.find((each) => satisfies(each, declaration));
  if (!member) {
    if (declaration.mayBeAbsent) return;
    throw lacksMember(
      labelOf(definition.name, name),
      `public ${kind}`,
      owner.name,
      'add one, which may be .abstract()',
    );
  }
  requireFit(declaration, members);
  // A getter's declaration is not added to an attribute, whose clauses are about assignment. The checks treat the
  // getter's postconditions as invariants instead.
  if (member.declarations.includes(declaration) || (member.kind === 'attr' && kind === 'getter')) return;
  const implemented = { ...member, declarations: [declaration, ...member.declarations] };
  members.set(
    name,
    namesakes.map((each) => (each === member ? implemented : each)),
  );
}

export function flatten(definition: Definition, parents: FlatClass[]): FlatClass {
  const lineage = new Set(parents.flatMap((parent) => [...parent.lineage]));
  const flat: FlatClass = { definition, parents, lineage, members: new Map(parents[0]?.members) };
  lineage.add(flat);

  const declared = new Map<PropertyKey, Declaration[]>();
  for (const parent of parents.slice(1)) for (const name of parent.members.keys()) declared.set(name, []);
  for (const member of definition.members) {
    const name = member.name as PropertyKey;
    if (!isChained(member)) declared.set(name, [...(declared.get(name) ?? []), member]);
  }
  for (const [name, own] of declared) {
    const offers = parents.flatMap((parent) => parent.members.get(name) ?? []);
    const namesakes = [...offers.map((offer) => offer.source), ...own];
    refuseClashes(flat, namesakes);
    const merged = [...new Set(namesakes.map(({ kind }) => kind))].map((kind) => {
      const ofKind = (member: { kind: string }): boolean => member.kind === kind;
      return merge(flat, offers.filter(ofKind), own.find(ofKind));
    });
    flat.members.set(name, merged);
  }

  for (const name of definition.members.flatMap((member) => member.snapshot ?? [])) {
    if (!flat.members.has(name)) throw unknownMember(labelOf(definition.name, name), 'such member for snapshot()');
  }
  for (const member of definition.members) requireFit(member, flat.members);
  const promised = implementedBy(flat).flatMap(({ members }) => members);
  for (const declaration of promised.reverse()) implement(flat, declaration);
  return flat;
}
