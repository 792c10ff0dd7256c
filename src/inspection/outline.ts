// One view of the things that can have a contract: a contract class, an ordinary class, a protocol, a function.

import {
  type Clause,
  type Declaration,
  type MemberKind,
  type Modifiers,
  memberName,
  type ProtocolDefinition,
} from '../dsl/definition.ts';
import { protocolDefinition, protocolsOf } from '../dsl/protocol.ts';
import { wrongArgument } from '../errors/usage.ts';
import { chained } from '../hierarchy/chains.ts';
import { implementedBy, membersOf } from '../hierarchy/flatten.ts';
import { type Bag, chainOf, type Fn, isClass, isFunction } from '../language/values.ts';
import { friendsOf } from '../objects/peer.ts';
import { contractBaseOf, type RuntimeClass, runtimeClasses } from '../objects/runtime.ts';
import { settleChain } from '../ordinary/adopt.ts';
import { KINDS, siteOf } from '../ordinary/site.ts';
import { originals } from '../ordinary/stand-in.ts';
import { classOf, contractedFunctions, declarationsOf, invariantsIn, ownTerms, termsOf } from '../ordinary/terms.ts';
import { isPatch, type Place, placesOf } from '../wrapping/patch.ts';
import { isOwnPatch, unwrap } from '../wrapping/wrappers.ts';

export interface OutlinedMember extends Modifiers {
  readonly key: PropertyKey;
  readonly kind: MemberKind;
  /** The class whose body or initial value is used. */
  readonly from: Bag;
  readonly declarations: readonly Declaration[];
  readonly body: Fn | undefined;
}

export interface Outline {
  readonly name: string;
  readonly form: 'contract' | 'ordinary' | 'protocol' | 'function';
  /** False if the target comes from the production build, or has no contract. */
  readonly isChecked: boolean;
  /** Its parent classes, and then the protocols that it names itself. */
  readonly parents: Bag[];
  /** The names of the classes that may reach its objects' state through `peer`. */
  readonly friends?: string[];
  readonly members: OutlinedMember[];
  readonly invariants: Clause[];
  readonly staticInvariants: Clause[];
}

const tokensOf = (protocols: readonly ProtocolDefinition[]): Bag[] => [
  ...new Set(protocols.map(({ protocol }) => protocol)),
];

/** Members that have clauses and no body: one for each name and kind among `declarations`. */
function withoutBodies(declarations: Declaration[], from: (first: Declaration) => Bag): OutlinedMember[] {
  return declarations.flatMap((declaration) => {
    const { name, kind } = declaration;
    const all = [...new Set(declarations.filter((other) => other.name === name && other.kind === kind))];
    if (all[0] !== declaration) return [];
    const mayBeAbsent = all.every((each) => each.mayBeAbsent);
    const isAbstract = all.some((each) => each.abstract);
    return {
      key: name as PropertyKey,
      kind,
      from: from(declaration),
      declarations: all,
      body: undefined,
      mayBeAbsent,
      abstract: isAbstract,
      static: declaration.static,
    };
  });
}

function outlineProtocol(definition: ProtocolDefinition): Outline {
  const lineage = [...protocolsOf(definition), definition];
  const declarations = lineage.flatMap(({ members }) => members);
  const invariants = lineage.flatMap((each) => each.invariants);
  const clauses = [...invariants, ...declarations.flatMap((each) => each.clauses)];
  return {
    name: definition.name,
    form: 'protocol',
    isChecked: clauses.length === 0 || clauses.some(({ origin }) => origin),
    parents: tokensOf(definition.protocols),
    members: withoutBodies(declarations, ({ owner }) => (owner as ProtocolDefinition).protocol),
    invariants,
    staticInvariants: [],
  };
}

function outlineContract(runtime: RuntimeClass): Outline {
  const { flat, name, build } = runtime;
  const classes = new Map<unknown, Bag>([[flat.definition, runtime.Class]]);
  for (const { definition } of flat.lineage) {
    for (const parent of definition.parents)
      classes.set(runtimeClasses.get(parent as Bag)?.flat.definition, parent as Bag);
  }
  const outlined = (
    source: Declaration,
    declarations: readonly Declaration[],
    modifiers: Modifiers,
  ): OutlinedMember => ({
    ...modifiers,
    key: source.name ?? memberName(source),
    kind: source.kind,
    from: classes.get(source.owner) as Bag,
    declarations,
    body: source.body,
  });
  const steps = (kind: MemberKind): OutlinedMember[] =>
    [false, true].flatMap((isStatic) => chained(flat, kind, isStatic).map((step) => outlined(step, [step], step)));
  const protocols = implementedBy(flat);
  const getters = protocols.flatMap((each) => each.members).filter(({ kind }) => kind === 'getter');
  const members = membersOf(flat).map((member) => {
    const stoodFor = member.readable ? getters.filter((getter) => getter.name === member.name) : [];
    return outlined(member.source, [...stoodFor, ...member.declarations], member);
  });
  const isAttribute = ({ kind }: OutlinedMember): boolean => kind === 'attr';
  const definitions = [...protocols, ...[...flat.lineage].map(({ definition }) => definition)];
  return {
    name,
    form: 'contract',
    isChecked: !!build.checker,
    parents: [...(flat.definition.parents as Bag[]), ...tokensOf(flat.definition.protocols)],
    friends: [...new Set(friendsOf(flat))].map(
      (friend) => friend?.definition.name ?? 'a class that is not defined yet',
    ),
    members: [
      ...members.filter(isAttribute),
      ...steps('ctor'),
      ...members.filter((each) => !isAttribute(each)),
      ...steps('clon'),
      ...steps('dtor'),
    ],
    invariants: definitions.flatMap((each) => each.invariants),
    staticInvariants: definitions.flatMap((each) => each.staticInvariants),
  };
}

/** The function as its author wrote it, and the holder on which they wrote it. */
function originOf({ holder, key, part }: Place): [holder: Bag, body: Fn] {
  for (const at of chainOf(holder)) {
    const bottom = unwrap(Object.getOwnPropertyDescriptor(at, key)?.[part], isOwnPatch).at(-1);
    if (bottom && !isPatch(bottom)) return [at, siteOf(bottom)?.written ?? bottom];
  }
  return [Object.prototype, (holder as Bag)[key]];
}

function outlineOrdinary(Class: Bag): Outline {
  // `@invariant` replaces a class with a subclass. Users know only the subclass, so that is the one to report.
  const known = new Map(chainOf(Class).map((each) => [originals.get(each), each]));
  const publicly = (found: Bag): Bag => known.get(found) ?? found;
  const [invariants = [], staticInvariants = []] = [Class.prototype, Class].map((holder) => {
    settleChain(holder);
    return invariantsIn(termsOf(holder)).flatMap(({ clause, attribute }) => (attribute ? [] : clause));
  });
  const isStandIns = (place: Place): boolean => place.key === Symbol.hasInstance && originals.has(originOf(place)[0]);
  const places = [Class.prototype, Class].flatMap(placesOf).filter((place) => !isStandIns(place));
  const members = places.map((place): OutlinedMember => {
    const [holder, body] = originOf(place);
    const kind = KINDS[place.part];
    const declarations = declarationsOf(place.holder, place.key, kind);
    return {
      key: place.key,
      kind,
      static: place.holder === Class,
      from: publicly(classOf(holder)),
      declarations,
      body,
    };
  });
  const parent = chainOf(originals.get(Class) ?? Class)[1];
  const holders = [Class.prototype, Class].flatMap((start) => chainOf(start).reverse());
  const declaredAt = (holder: Bag): Declaration[] => ownTerms(holder).flatMap((terms) => terms.members);
  // An abstract member, and a getter that a field implements, are declared but are no property of the class.
  const unplaced = [...new Set(holders.flatMap(declaredAt))].filter(
    (each) =>
      !each.mayBeAbsent &&
      !String(each.name).startsWith('#') &&
      !members.some(
        (member) => member.key === each.name && member.kind === each.kind && member.static === !!each.static,
      ),
  );
  const declarerOf = (first: Declaration): Bag =>
    publicly(classOf(holders.find((holder) => declaredAt(holder).includes(first)) as Bag));
  const protocols = [...new Set([originals.get(Class) ?? Class, Class])]
    .flatMap(({ prototype }) => ownTerms(prototype))
    .flatMap((terms) => terms.protocols ?? []);
  const isChecked = termsOf(Class.prototype).length + termsOf(Class).length > 0;
  return {
    name: Class.name,
    form: 'ordinary',
    isChecked,
    parents: [...(parent ? [parent] : []), ...tokensOf(protocols)],
    members: [...members, ...withoutBodies(unplaced, declarerOf)],
    invariants,
    staticInvariants,
  };
}

function outlineFunction(fn: Fn): Outline {
  const { member: name = fn.name, declarations = [], body = fn } = contractedFunctions.get(fn) ?? {};
  const members: OutlinedMember[] = [{ key: name, kind: 'method', from: fn, declarations, body }];
  return {
    name,
    form: 'function',
    isChecked: declarations.length > 0,
    parents: [],
    members,
    invariants: [],
    staticInvariants: [],
  };
}

/** `asker` is the name of the function that the user called, for the error message. */
export function outlineOf(asker: string, target: unknown): Outline {
  const protocol = protocolDefinition(target);
  if (protocol) return outlineProtocol(protocol);
  if (!isFunction(target)) throw wrongArgument(asker, 'a class, a protocol or a function');
  const runtime = runtimeClasses.get(target);
  if (runtime) return outlineContract(runtime);
  if (contractedFunctions.has(target) || !isClass(target)) return outlineFunction(target);
  const ordinary = outlineOrdinary(target);
  const Base = contractBaseOf(target);
  if (!Base) return ordinary;
  // A subclass made with `extends` has the contract of its base, and its own members beside it.
  const base = outlineOf(asker, Base);
  const added = ordinary.members.filter(({ from }) => from !== Base);
  return {
    ...base,
    name: ordinary.name,
    parents: ordinary.parents,
    members: [...base.members, ...added],
    invariants: [...base.invariants, ...ordinary.invariants],
  };
}
