// One view of the three things that can have a contract: a contract class, an ordinary class, a function.

import { type Clause, type Declaration, type MemberKind, type Modifiers, memberName } from '../dsl/definition.ts';
import { wrongArgument } from '../errors/usage.ts';
import { chained } from '../hierarchy/chains.ts';
import { membersOf } from '../hierarchy/flatten.ts';
import { type Bag, chainOf, type Fn, isClass, isFunction } from '../language/values.ts';
import { friendsOf } from '../objects/peer.ts';
import { contractBaseOf, type RuntimeClass, runtimeClasses } from '../objects/runtime.ts';
import { settleChain } from '../ordinary/adopt.ts';
import { KINDS, siteOf } from '../ordinary/site.ts';
import { originals } from '../ordinary/stand-in.ts';
import { classOf, contractedFunctions, declarationsOf, termsOf } from '../ordinary/terms.ts';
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
  readonly form: 'contract' | 'ordinary' | 'function';
  /** False where the clauses are absent. */
  readonly isChecked: boolean;
  readonly parents: Bag[];
  /** The names of the classes that may open its objects. */
  readonly friends?: string[];
  readonly members: OutlinedMember[];
  readonly invariants: Clause[];
  readonly staticInvariants: Clause[];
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
  const members = membersOf(flat).map((member) => outlined(member.source, member.declarations, member));
  const isAttribute = ({ kind }: OutlinedMember): boolean => kind === 'attr';
  const definitions = [...flat.lineage].map(({ definition }) => definition);
  return {
    name,
    form: 'contract',
    isChecked: !!build.checker,
    parents: flat.definition.parents as Bag[],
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
  // A class with `@invariant` is two classes at run time, and users know only the second.
  const known = new Map(chainOf(Class).map((each) => [originals.get(each), each]));
  const publicly = (found: Bag): Bag => known.get(found) ?? found;
  const [invariants = [], staticInvariants = []] = [Class.prototype, Class].map((holder) => {
    settleChain(holder);
    return termsOf(holder).flatMap((terms) => terms.invariants.map(({ clause }) => clause));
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
  const isChecked = termsOf(Class.prototype).length + termsOf(Class).length > 0;
  return {
    name: Class.name,
    form: 'ordinary',
    isChecked,
    parents: parent ? [parent] : [],
    members,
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

/** `asker` is the function that the user called. */
export function outlineOf(asker: string, target: unknown): Outline {
  if (!isFunction(target)) throw wrongArgument(asker, 'a class or a function');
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
