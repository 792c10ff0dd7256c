// The free statements. The kit of a block holds these same functions under exact types.

import { badArgument } from '../errors/definition.ts';
import {
  type AnyClass,
  type Bag,
  type Fn,
  isFunction,
  isObject,
  isSurelyClass,
  type Untyped,
} from '../language/values.ts';
import type { LooseChain, LooseClauseChain, LooseInvar } from '../types/chains.ts';
import type { RestType, Type } from '../types/terms.ts';
import { stay } from '../wrapping/frames.ts';
import { currentBlock } from './block.ts';
import { Chain } from './chain.ts';
import { type ClauseStatement, type Declaration, isName, type MemberKind } from './definition.ts';
import { protocolDefinition } from './protocol.ts';

function last(statement: string): Chain & Untyped {
  const block = currentBlock(statement);
  return new Chain(block, block.member, block.clause);
}

function declare(kind: MemberKind, name: PropertyKey | undefined, isNamed: boolean, initial?: unknown[]): LooseChain {
  const block = currentBlock(kind);
  const owner = block.definition;
  if (isNamed && !isName(name)) throw badArgument(owner.name, kind, 'a name');
  const member: Declaration = { kind, name, owner, clauses: [], initial };
  owner.members.push(member);
  block.member = member;
  block.clause = undefined;
  return last(kind);
}

function declareEach(statement: string, members: object, declareOne: (name: string | symbol, item: Fn) => void): void {
  const { name } = currentBlock(statement).definition;
  if (!isObject(members) || Array.isArray(members)) throw badArgument(name, statement, 'an object');
  for (const key of Reflect.ownKeys(members)) declareOne(key, members[key]);
}

const addClause = (statement: ClauseStatement, terms: unknown[], entry: object): Untyped =>
  Chain.add(last(statement), statement, terms, entry);

function addInvariant(list: 'invariants' | 'staticInvariants', condition: Fn, entry: object): Untyped {
  const block = currentBlock('invar');
  return Chain.add(new Chain(block), 'invar', [condition], entry, block.definition[list]);
}

/** Declares an attribute. A literal `initial` is copied, a class constructed and a function called for each object. */
export const attr = (name: string | symbol, ...initial: [initial?: unknown]): LooseChain =>
  declare('attr', name, true, initial);

/** Declares a method. Without `impl`, it adds clauses to the inherited body. */
export const method = (name: string | symbol): LooseChain => declare('method', name, true);

/** Declares the reading half of an accessor. */
export const getter = (name: string | symbol): LooseChain => declare('getter', name, true);

/** Declares the writing half of an accessor. */
export const setter = (name: string | symbol): LooseChain => declare('setter', name, true);

/** Declares what `new` runs or, with a name, the constructor `Class.name(...)`. */
export const ctor = (name?: string): LooseChain => declare('ctor', name, name !== undefined);

/** Declares the destructor, which `destroy`, `using` and `await using` run. */
export const dtor = (): LooseChain => declare('dtor', undefined, false);

/** Declares what runs on a fresh copy made by `clone`. */
export const clon = (): LooseChain => declare('clon', undefined, false);

/** Declares several attributes: `attrs({ count: 0, items: [] })`. */
export const attrs = (initials: object): void => declareEach('attrs', initials, attr);

/** Declares several methods with their bodies: `methods({ size: (self) => self.items.length })`. */
export const methods = (bodies: Record<string | symbol, Fn>): void =>
  declareEach('methods', bodies, (name, body) => {
    method(name).impl(body);
    (currentBlock('methods').member as Declaration).isNamedByKey = body.name === name;
  });

/** Names the parents, which must be contract classes, and the protocols that the class implements. */
export const inherits = (...parents: object[]): void => {
  const { definition } = currentBlock('inherits');
  for (const parent of parents) {
    const protocol = protocolDefinition(parent);
    if (protocol) definition.protocols.push(protocol);
    else definition.parents.push(parent);
  }
};

/** Lets the bodies and conditions in the block of another class open this class's objects with `peer`. */
export const friend = (...classes: (() => unknown)[]): void => {
  const { definition } = currentBlock('friend');
  if (classes.length === 0 || classes.some((each) => !isFunction(each) || isSurelyClass(each))) {
    throw badArgument(definition.name, 'friend', 'functions that give a class, as in friend(() => Order)');
  }
  definition.friends = [...(definition.friends ?? []), ...classes];
};

/** Gives the member declared last its body, which gets `self` and then the arguments. */
export const impl = (body: Fn): LooseChain => last('impl').impl(body);

/** Adds a precondition to the member declared last. If it fails, the caller is to blame. */
export const pre = (condition: Fn): LooseChain => stay(addClause('pre', [condition], pre));

/** Adds a postcondition to the member declared last. It may use `old` and `value`. */
export const post = (condition: Fn): LooseChain => stay(addClause('post', [condition], post));

/** Adds a precondition that gives one type for each argument, and allows no further arguments. */
export const takes = (...types: (Type | RestType)[]): LooseChain => stay(addClause('takes', types, takes));

/** Adds a postcondition that gives the type of the result. */
export const returns = (type: Type): LooseChain => stay(addClause('returns', [type], returns));

/** Lists an error that the member declared last may throw: with `when`, exactly if that held before. `raises()` is never. */
export const raises = (...terms: [] | [error: AnyClass, when?: Fn]): LooseChain =>
  stay(addClause('raises', terms, raises));

/** Words the clause before it. `%s` stands for where that clause was declared. */
export const failmsg = (message: string | Fn): LooseChain => last('failmsg').failmsg(message);

/** Lists all that the conditions of the member declared last read from `old`: attributes and argumentless queries. */
export const snapshot = (...names: (string | symbol)[]): LooseChain => last('snapshot').snapshot(...names);

const staticInvar = (condition: Fn): LooseClauseChain => stay(addInvariant('staticInvariants', condition, staticInvar));

/** Adds an invariant, which holds whenever the object is visible from outside. `invar.static` is for the class. */
export const invar: LooseInvar = /* @__PURE__ */ Object.assign(
  (condition: Fn): LooseClauseChain => stay(addInvariant('invariants', condition, invar)),
  { static: staticInvar },
);

export const statements: Bag = {
  attr,
  attrs,
  method,
  methods,
  getter,
  setter,
  ctor,
  dtor,
  clon,
  inherits,
  friend,
  impl,
  pre,
  post,
  takes,
  returns,
  raises,
  failmsg,
  snapshot,
  invar,
};
