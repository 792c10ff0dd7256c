// A "move" is a call that `exercise` can make: this says how to make each, and how to write it as code.

import type { ClauseStatement, Declaration } from '../dsl/definition.ts';
import { badSetting } from '../errors/usage.ts';
import type { Outline, OutlinedMember } from '../inspection/outline.ts';
import { ASYNC_DISPOSE, DISPOSE } from '../language/undo.ts';
import { type Bag, type Fn, isFunction, isGenerator } from '../language/values.ts';
import { destroy } from '../objects/destroy.ts';
import { contractBaseOf, runtimeClasses } from '../objects/runtime.ts';
import { linkOf } from '../objects/storage.ts';
import type { Arbitraries } from '../types/exercise.ts';
import { functionsOf } from './constants.ts';
import type { CallOptions } from './options.ts';

/** An entry of `args` that looks at the object before each call. It should return arbitraries, or a falsy value. */
export type ArgumentsFromSubject = (subject: unknown) => unknown;

/** A member or a constructor that can be called. */
export interface Move {
  /** Its key in the counts that `exercise` returns. */
  readonly label: string;
  /** The `member` that its violations have. */
  readonly member: string;
  /** The option in which its arbitraries belong. */
  readonly option: 'ctor' | 'ctors' | 'make' | 'args';
  /** What the user gave for it in that option. */
  readonly given: Arbitraries | ArgumentsFromSubject | undefined;
  /** Its own bodies and conditions, whose constants are the likeliest to matter to its arguments. */
  readonly code: Fn[];
  /** The types of each of its `takes`. */
  readonly takes: (readonly unknown[])[];
  /** The error classes that its `raises` list. */
  readonly raises: Fn[];
  /** True for a setter or named constructor that the options do not name, and which may therefore stay untested. */
  readonly isExtra?: boolean;
  /** A generator must be run to its end for its postconditions to be checked. */
  readonly generates?: 'sync' | 'async' | undefined;
  /** Whether a protocol's preconditions allow the call. If present, it alone decides which calls are dropped. */
  admits?(receiver: Bag, args: unknown[]): boolean;
  make(receiver: Bag, args: unknown[]): unknown;
  write(receiver: string, args: string): string;
  /** For a move that makes an object: further statements to print after it, such as a call of `retrofit`. */
  writeAfter?(variable: string): string[];
}

export interface Repertoire {
  /** The moves that make an object. A function has none. */
  readonly openings: Move[];
  readonly moves: Move[];
  /** Whether the objects that `openings` make are instances of `Class`. */
  makes(Class: Fn): boolean;
  /** The move that destroys or disposes of `object`, if it has one. */
  endingOf(object: Bag): Move | undefined;
}

const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

export const nameInCode = ({ name }: Outline): string => (isIdentifier(name) ? name : 'Subject');

function access(key: PropertyKey): string {
  if (typeof key !== 'symbol') return isIdentifier(String(key)) ? `.${String(key)}` : `[${JSON.stringify(key)}]`;
  return `[${Symbol.keyFor(key) === undefined ? key.description : `Symbol.for(${JSON.stringify(key.description)})`}]`;
}

const generatesOf = (body: Fn | undefined): Move['generates'] =>
  isGenerator(body) ? (/^Async/.test((body as Bag)[Symbol.toStringTag]) ? 'async' : 'sync') : undefined;

const termsOf = (declarations: readonly Declaration[], wanted: ClauseStatement): (readonly unknown[])[] =>
  declarations.flatMap(({ clauses }) =>
    clauses.filter(({ statement }) => statement === wanted).map(({ terms }) => terms),
  );

const raisedBy = (declarations: readonly Declaration[]): Fn[] =>
  termsOf(declarations, 'raises').flatMap(([errorClass]) => (isFunction(errorClass) ? [errorClass] : []));

const declarationsOf = (outline: Outline, wanted: Declaration['kind']): Declaration[] =>
  outline.members.filter((each) => each.kind === wanted && !each.static).flatMap((each) => each.declarations);

function methodMove({ key, declarations, body }: OutlinedMember, given: Move['given']): Move {
  return {
    label: String(key),
    member: String(key),
    option: 'args',
    given,
    code: functionsOf({ declarations, body }),
    takes: termsOf(declarations, 'takes'),
    raises: raisedBy(declarations),
    generates: generatesOf(body),
    make: (receiver, args) => receiver[key](...args),
    write: (receiver, args) => `${receiver}${access(key)}(${args})`,
  };
}

function memberMove(member: OutlinedMember, given: Move['given']): Move | undefined {
  const { key, kind } = member;
  const move = methodMove(member, given);
  if (kind === 'method') return move;
  const path = (receiver: string): string => `${receiver}${access(key)}`;
  if (kind === 'getter') return { ...move, given: [], make: (receiver) => receiver[key], write: path };
  if (!given && move.takes.length === 0) return undefined;
  return {
    ...move,
    label: `set ${move.label}`,
    isExtra: !given,
    make: (receiver, [value]) => void Reflect.set(receiver, key, value),
    write: (receiver, value) => `${path(receiver)} = ${value || 'undefined'}`,
  };
}

/** The move that makes an object with the named constructor `name` or, without a name, with `new`. */
function openingMove(target: Bag, outline: Outline, name: PropertyKey | undefined, given?: Arbitraries): Move {
  const all = declarationsOf(outline, 'ctor');
  const own = all.filter((each) => each.name === name);
  // The `takes` of the nearest class counts. The search stops at a `forward`, which gives the parent other arguments.
  const nearest = own.findLast((each) => each.forwards?.size || termsOf([each], 'takes').length > 0);
  const label = String(name ?? 'constructor');
  const callee = name === undefined ? `new ${nameInCode(outline)}` : `${nameInCode(outline)}${access(name)}`;
  return {
    label,
    member: label,
    option: name === undefined ? 'ctor' : 'ctors',
    given,
    code: functionsOf({ declarations: own, body: undefined }),
    takes: termsOf(nearest ? [nearest] : [], 'takes'),
    raises: raisedBy(all.filter((each) => each.name === name || each.name === undefined)),
    make: (_, args) => (name === undefined ? Reflect.construct(target as Fn, args) : target[name](...args)),
    write: (_, args) => `${callee}(${args})`,
  };
}

function openingsOf(target: Bag, outline: Outline, { ctor, ctors = {}, skip = [] }: CallOptions): Move[] {
  const asked = Object.entries(ctors).map(([name, given]) => {
    if (!isFunction(target[name])) throw badSetting('exercise()', `${outline.name} has no named constructor ${name}`);
    // In an ordinary class, a named constructor is a static method, with clauses of its own.
    const factory = outline.members.find((each) => each.static && each.key === name);
    const move = openingMove(target, outline, name, given);
    return factory ? { ...move, raises: raisedBy(factory.declarations) } : move;
  });
  if (ctor) asked.push(openingMove(target, outline, undefined, ctor));
  if (asked.length > 0) return asked;

  const names = new Set(declarationsOf(outline, 'ctor').map(({ name }) => name));
  const named = [...names]
    .filter((name) => name !== undefined && !skip.includes(name))
    .map((name) => openingMove(target, outline, name));
  if (named.length > 0 && !names.has(undefined)) return named;
  const extras = named.filter(({ takes }) => takes.length > 0).map((move) => ({ ...move, isExtra: true }));
  return [openingMove(target, outline, undefined), ...extras];
}

export function endingOf(outline: Outline, object: Bag): Move | undefined {
  const key = linkOf(object) ? 'dtor' : [ASYNC_DISPOSE, DISPOSE].find((each) => isFunction(object[each]));
  if (key === undefined) return undefined;
  const declarations = outline.members.filter((each) => each.key === key).flatMap((each) => each.declarations);
  const move = methodMove({ key, kind: 'method', from: object, declarations, body: undefined }, []);
  if (key !== 'dtor') {
    const symbol = key === DISPOSE ? 'dispose' : 'asyncDispose';
    return { ...move, write: (receiver) => `${receiver}[Symbol.${symbol}]()` };
  }
  return { ...move, make: (receiver) => destroy(receiver), write: (receiver) => `destroy(${receiver})` };
}

function functionMove(target: Fn, outline: Outline, args: Bag = {}): Move {
  if (!Array.isArray(args) && Object.keys(args).some((key) => key !== outline.name)) {
    throw badSetting('exercise()', 'the args of a function must be an array of arbitraries');
  }
  return {
    ...methodMove(outline.members[0] as OutlinedMember, Array.isArray(args) ? args : Object.values(args)[0]),
    make: (_, values) => target(...values),
    write: (_, text) => `${nameInCode(outline)}(${text})`,
  };
}

function descendsFrom(target: Bag, Class: Fn): boolean {
  const ancestor = runtimeClasses.get(Class)?.flat;
  const lineage = runtimeClasses.get(contractBaseOf(target) ?? target)?.flat.lineage;
  return target === Class || target.prototype instanceof Class || (!!ancestor && !!lineage?.has(ancestor));
}

const isDisposal = (key: PropertyKey): boolean => typeof key === 'symbol' && /dispose/i.test(key.description ?? '');

const isCallable = (member: OutlinedMember): boolean =>
  (['method', 'getter', 'setter'].includes(member.kind) || !!member.writable) &&
  !member.static &&
  !member.private &&
  !isDisposal(member.key);

/** The moves for the public members that are not skipped. `adapt` may change a move, or leave it out. */
export function memberMoves(
  outline: Outline,
  { args = {}, skip = [] }: CallOptions,
  adapt: (member: OutlinedMember, move: Move) => Move | [] = (_, move) => move,
): Move[] {
  const members = outline.members.filter(isCallable);
  const constructors = declarationsOf(outline, 'ctor').map(({ name }) => name);
  for (const key of [...Reflect.ownKeys(args), ...skip.filter((each) => !constructors.includes(each))]) {
    if (!members.some((each) => each.key === key))
      throw badSetting('exercise()', `${outline.name} has no public member ${String(key)}`);
  }
  return members
    .filter(({ key }) => !skip.includes(key))
    .flatMap((member) => {
      const move = memberMove(member, Object.hasOwn(args, member.key) ? args[member.key] : undefined);
      return move ? adapt(member, move) : [];
    });
}

export function repertoireOf(target: Bag, outline: Outline, given: CallOptions): Repertoire {
  if (outline.form === 'function') {
    const moves = [functionMove(target as Fn, outline, given.args)];
    return { openings: [], moves, makes: () => false, endingOf: () => undefined };
  }
  return {
    moves: memberMoves(outline, given),
    openings: openingsOf(target, outline, given),
    makes: (Class) => descendsFrom(target, Class),
    endingOf: (object) => endingOf(outline, object),
  };
}
