// What an exercise needs to know of its target, be that a class, a function or a protocol.
import { check } from '../checks/check.ts';
import { addSwitch, subjectOf } from '../checks/switches.ts';
import type { ProtocolDefinition } from '../dsl/definition.ts';
import { protocolDefinition } from '../dsl/protocol.ts';
import { badMake } from '../errors/exercise.ts';
import { type Outline, type OutlinedMember, outlineOf } from '../inspection/outline.ts';
import { lookUp } from '../language/look-up.ts';
import { getOrMake } from '../language/tables.ts';
import { type Undo, undoOf } from '../language/undo.ts';
import { type Bag, type Fn, isFunction, isObject, isPromise } from '../language/values.ts';
import { contractBaseOf } from '../objects/runtime.ts';
import { PARTS } from '../ordinary/declare.ts';
import { declareRetrofit } from '../ordinary/declare-retrofit.ts';
import { classOf } from '../ordinary/terms.ts';
import { render } from '../reports/render.ts';
import type { CheckOptions } from '../types/switches.ts';
import type { DescriptorPart } from '../wrapping/patch.ts';
import { writtenOf } from '../wrapping/wrappers.ts';
import { type ConstantsFor, functionsOf, readConstants, writtenClassesOf } from './constants.ts';
import { admissionTest, Implementations } from './implementation.ts';
import { endingOf, type Move, memberMoves, nameInCode, type Repertoire, repertoireOf } from './moves.ts';
import type { CallOptions } from './options.ts';

export interface Trial {
  /** The name of the class or function, as violations give it. */
  readonly name: string;
  readonly repertoire: Repertoire;
  readonly constantsFor: ConstantsFor;
  /** Switches every check of the target on, until the result is undone. */
  begin(): Undo;
}

/** In force for the target while it is exercised. A check that is off, skipped or only reported would let a bug pass. */
const EVERY_CHECK: CheckOptions = {
  optional: true,
  pre: true,
  post: true,
  invar: true,
  sample: 1,
  budget: 1,
  action: 'throw',
};

/** A subclass that `extends` a contract class has no switches of its own. */
const switchedFor = (target: Bag): Fn => (contractBaseOf(target) ?? target) as Fn;

function switchEverythingOn(target: Bag): Undo {
  const undos = [check(switchedFor(target), EVERY_CHECK).undo];
  // `check` switches a contract class by its definition. Clauses retrofitted to one of its objects go by the class
  // itself, which therefore needs a switch too.
  if (contractBaseOf(target)) undos.push(addSwitch(EVERY_CHECK, { subject: subjectOf(target as Fn) }).undo);
  return undoOf(...undos);
}

const classOfObject = (object: Bag): Bag => classOf(Object.getPrototypeOf(object) ?? Object.prototype);

function objectFrom(made: unknown): Bag {
  if (!isObject(made)) throw badMake(render(made));
  return made;
}

/** The members of the protocol and those others that the options name, with the bodies that `sample` has for them. */
function membersIn(sample: Bag, { members }: Outline, { args = {}, skip = [] }: CallOptions): OutlinedMember[] {
  const descriptorOf = (key: PropertyKey): PropertyDescriptor => lookUp(sample, key)?.descriptor ?? {};
  // An interface may have more members than its protocol speaks of, and only the options can tell us of those.
  const unlisted = [...new Set([...Reflect.ownKeys(args), ...skip])]
    .filter((key) => key in sample && !members.some((each) => each.key === key))
    .map((key): OutlinedMember => {
      const kind = isFunction(descriptorOf(key).value) ? 'method' : 'setter';
      return { key, kind, from: sample, declarations: [], body: undefined };
    });
  return [...members, ...unlisted].map((member) => {
    const body = descriptorOf(member.key)[PARTS[member.kind] as DescriptorPart];
    return { ...member, body: isFunction(body) ? writtenOf(body) : undefined };
  });
}

/** A field may stand for a getter or a setter. */
function isPresent(sample: Bag, { key, kind, body }: OutlinedMember): boolean {
  const descriptor = lookUp(sample, key)?.descriptor ?? {};
  return !!body || (kind === 'getter' && 'value' in descriptor) || (kind === 'setter' && !!descriptor.writable);
}

/** All the code of the implementation, in which to look for constants. */
function codeOf(sample: Bag): Fn[] {
  const Class = classOfObject(sample);
  const fields = Object.values(Object.getOwnPropertyDescriptors(sample)).flatMap(({ value, get }) => [value, get]);
  return [
    ...fields.filter(isFunction).map(writtenOf),
    ...writtenClassesOf(Class),
    ...(contractBaseOf(Class) ? outlineOf('exercise', Class).members.flatMap(functionsOf) : []),
  ];
}

async function protocolTrial(protocol: ProtocolDefinition, outline: Outline, given: CallOptions): Promise<Trial> {
  const make = given.make as Fn;
  // Only an object can show which of the optional members the implementation has, and what its code is.
  const sample = objectFrom(await make());
  const members = membersIn(sample, outline, given);
  const code = codeOf(sample);
  const implementations = new Implementations(protocol);
  const isRetrofitted = implementations.isRetrofitted(sample);
  try {
    // An implementation that lacks a member is refused here, and not as the failure of a sequence.
    declareRetrofit(sample, protocol.protocol);
  } finally {
    await endingOf(outline, sample)?.make(sample, []);
  }

  const switches = new Map<unknown, () => void>();
  const switchOn = (target: Bag): void => void getOrMake(switches, target, () => switchEverythingOn(target).undo);
  const guarded = (made: unknown): Bag => {
    // A switch on the object's class would outrank the one on the protocol.
    switchOn(classOfObject(objectFrom(made)));
    if (!Object.isExtensible(made)) switchOn(Object);
    return implementations.guard(made as Bag);
  };
  const opening: Move = {
    label: 'make',
    member: 'make',
    option: 'make',
    given: [],
    code: [],
    takes: [],
    raises: [],
    make() {
      const made = make();
      return isPromise(made) ? made.then(guarded) : guarded(made);
    },
    write: () => 'make()',
    writeAfter: (variable) => (isRetrofitted ? [`retrofit(${variable}, ${nameInCode(outline)});`] : []),
  };
  const moves = memberMoves({ ...outline, members }, given, (member, move) =>
    isPresent(sample, member) ? { ...move, admits: admissionTest(protocol, move.member, member.declarations) } : [],
  );
  return {
    name: outline.name,
    repertoire: {
      openings: [opening],
      moves,
      makes: (Class) => sample instanceof Class,
      endingOf: (object) => endingOf(outline, object),
    },
    constantsFor: readConstants({ ...outline, members }, code),
    begin() {
      switchOn(protocol.protocol);
      return undoOf(
        () => implementations.releaseAll(),
        () => undoOf(...switches.values()).undo(),
      );
    },
  };
}

export async function trialOf(target: Bag, outline: Outline, given: CallOptions): Promise<Trial> {
  const protocol = protocolDefinition(target);
  if (protocol) return protocolTrial(protocol, outline, given);
  return {
    name: outlineOf('exercise', switchedFor(target)).name,
    repertoire: repertoireOf(target, outline, given),
    constantsFor: readConstants(outline, writtenClassesOf(target)),
    begin: () => switchEverythingOn(target),
  };
}
