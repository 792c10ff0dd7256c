// Reads the blocks of `retrofit` and `protocol`, and refuses a target that does not fit. This runs in production too.

import { type Locate, newDefinition, runBlock } from '../dsl/block.ts';
import { type Declaration, type Definition, declarationLabel } from '../dsl/definition.ts';
import { asProtocol, isProtocol, protocolDefinition, protocolsOf } from '../dsl/protocol.ts';
import {
  failmsg,
  getter,
  inherits,
  invar,
  method,
  post,
  pre,
  raises,
  returns,
  setter,
  snapshot,
  takes,
} from '../dsl/statements.ts';
import { badArgument, declaredTwice, doesNotFit, lacksMember, unknownMember } from '../errors/definition.ts';
import { lookUp } from '../language/look-up.ts';
import { nameIn, someToken } from '../language/tokens.ts';
import {
  type Bag,
  chainOf,
  type Fn,
  isFunction,
  isObject,
  labelOf,
  tokensOf,
  type Untyped,
} from '../language/values.ts';
import { type DescriptorPart, nameOf, type Place } from '../wrapping/patch.ts';
import { PARTS, surplusOf } from './declare.ts';

const KIT = { method, getter, setter, invar, inherits, pre, post, takes, returns, raises, failmsg, snapshot };

const isSameMember = (one: Declaration, other: Declaration): boolean =>
  one.name === other.name && one.kind === other.kind && one.static === other.static;

/** `place` is what messages call the thing that the block is about. Only a class has static members. */
function readBlock(
  place: 'retrofit' | 'protocol' | 'object',
  name: string,
  code: unknown,
  locate?: Locate,
): Definition {
  const definition = newDefinition(name);
  const { members, parents, staticInvariants } = definition;
  const isClass = place === 'retrofit';
  runBlock(place === 'protocol' ? place : 'retrofit', { definition, locate }, code as Fn, { ...KIT });
  if (definition.friends) throw doesNotFit(name, 'friend()', place);
  if (parents.length > 0) throw doesNotFit(name, 'inherits() of anything but a protocol', place);
  if (!isClass && staticInvariants.length > 0) throw doesNotFit(name, 'invar.static()', place);
  for (const member of members) {
    const at = declarationLabel(member);
    const own = isClass ? surplusOf(member) : surplusOf(member, 'static');
    const surplus = PARTS[member.kind] ? own : `${member.kind}()`;
    if (surplus) throw doesNotFit(at, surplus, place);
    if (member.name === 'constructor') throw unknownMember(at, `such ${member.kind}`);
    if (members.find((other) => isSameMember(member, other)) !== member) throw declaredTwice(at);
  }
  return definition;
}

export function declareProtocol(name: unknown, code: unknown, locate?: Locate): Untyped {
  if (typeof name !== 'string') throw badArgument('protocol', 'protocol', 'a name, and then a block');
  return asProtocol(readBlock('protocol', name, code, locate));
}

/** Where a member stands on a class or on a single object. */
export const placeOf = (target: Bag, member: Declaration): Place => ({
  holder: isFunction(target) && !member.static ? target.prototype : target,
  key: member.name as PropertyKey,
  part: PARTS[member.kind] as DescriptorPart,
});

export const holdsFunction = ({ holder, key, part }: Place): boolean =>
  isFunction(lookUp(holder, key)?.descriptor[part]);

/** A class's fields cannot be seen before it has an object. So a name that its text has is taken to be a field. */
const mayHaveField = (Class: Bag, name: string): boolean =>
  /\W/.test(name) || chainOf(Class).some((each) => someToken(tokensOf(each), (token) => nameIn(token) === name));

/** Whether `target` implements the getter `member` with a plain field. */
function isField(target: Bag, member: Declaration): boolean {
  if (member.kind !== 'getter') return false;
  const { holder, key } = placeOf(target, member);
  const found = lookUp(holder, key)?.descriptor;
  if (!isFunction(target)) return !!found && 'value' in found;
  return (
    isProtocol(member.owner) &&
    (found ? 'value' in found && !isFunction(found.value) : mayHaveField(target, String(key)))
  );
}

/** The contract that one call of `retrofit` was given. */
export interface Retrofitting {
  /** The definition read from the block, or that of the protocol given in place of a block. */
  readonly definition: Definition;
  /** The protocols that `definition` inherits, and then `definition` itself. */
  readonly lineage: readonly Definition[];
  /** The getters that the target has as fields. */
  readonly fields: readonly Declaration[];
}

function refusalOf(target: Bag, member: Declaration): Error {
  const { kind, name, owner } = member;
  const isClass = isFunction(target);
  if (isClass && !isProtocol(owner)) {
    return unknownMember(declarationLabel(member), `such ${member.static ? 'static ' : ''}${kind}`);
  }
  const mend = isClass
    ? `add one. If it is abstract, give retrofit a block with inherits(${owner.name}); ${kind}('${String(name)}').abstract(). ` +
      'If it is a field, retrofit each object instead'
    : 'add one, or mark it .mayBeAbsent()';
  return lacksMember(
    labelOf(nameOf(target) || 'Object', name),
    `such ${kind}`,
    isProtocol(owner) ? owner.name : 'the block',
    mend,
  );
}

export function declareRetrofit(given: unknown, contract: unknown, locate?: Locate): Retrofitting {
  const target = given as Bag;
  const isClass = isFunction(given);
  // A prototype is refused: as a single object, it would be the `self` of every call on its instances.
  const isFit = isClass
    ? isObject(target.prototype)
    : isObject(given) && lookUp(given, 'constructor')?.descriptor.value?.prototype !== given;
  if (!isFit) throw badArgument('retrofit', 'retrofit', 'a class, or an object that is no prototype');
  const definition =
    protocolDefinition(contract) ??
    readBlock(isClass ? 'retrofit' : 'object', isClass ? target.name : nameOf(target) || 'Object', contract, locate);
  const lineage = [...protocolsOf(definition), definition];
  const deferred = isClass && !isProtocol(definition) ? definition.members.filter((each) => each.abstract) : [];
  const fields: Declaration[] = [];
  for (const member of lineage.flatMap(({ members }) => members)) {
    if (holdsFunction(placeOf(target, member)) || deferred.some((each) => isSameMember(each, member))) continue;
    if (isField(target, member)) fields.push(member);
    else if (!member.mayBeAbsent) throw refusalOf(target, member);
  }
  return { definition, lineage, fields };
}
