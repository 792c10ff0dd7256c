// Reads what `func` and the decorators are given, and refuses what does not fit. This runs in production too.

import { type Locate, newDefinition, runBlock } from '../dsl/block.ts';
import { frameOf } from '../dsl/conditions.ts';
import type { Clause, Declaration, MemberKind, Modifier } from '../dsl/definition.ts';
import { value } from '../dsl/queries.ts';
import { failmsg, post, pre, raises, returns, takes } from '../dsl/statements.ts';
import { requireTerms } from '../dsl/terms.ts';
import { badArgument, badDecoratorTarget, doesNotFit, olderDecorators } from '../errors/definition.ts';
import { BOOLEAN, checkedOptions, type Rule } from '../errors/options.ts';
import { type Bag, type Fn, isFunction, isObject, isSurelyClass } from '../language/values.ts';
import { type DescriptorPart, placeLabel } from '../wrapping/patch.ts';

export const PARTS: Partial<Record<MemberKind, DescriptorPart>> = { method: 'value', getter: 'get', setter: 'set' };

/**
 * Names, for an error message, what `member` has but may not: a body, a modifier that only `contract` classes can use,
 * or one of `unwanted`.
 */
export function surplusOf(member: Declaration, ...unwanted: Modifier[]): string | undefined {
  const modifier = (['private', 'writable', 'readable', 'immutable', 'opaque', ...unwanted] as const).find(
    (each) => member[each],
  );
  return member.body ? 'a body' : modifier && `.${modifier}()`;
}

export function declareFunction(args: unknown[], locate?: Locate): [fn: Fn, declaration: Declaration] {
  const [name, fn, code] = typeof args[0] === 'string' ? args : [undefined, ...args];
  if (!isFunction(fn) || isSurelyClass(fn))
    throw badArgument(String(name ?? 'func'), 'func', 'a function that is no class');
  const definition = newDefinition((name as string | undefined) ?? (fn.name || 'anonymous'));
  const member: Declaration = { kind: 'method', name: definition.name, owner: definition, clauses: [] };
  runBlock('func', { definition, locate, member }, code as Fn, { pre, post, takes, returns, raises, failmsg, value });
  const { members, parents, protocols, invariants, staticInvariants } = definition;
  const isClassLike =
    [members, parents, protocols, invariants, staticInvariants].flat().length > 0 ||
    definition.friends ||
    member.static;
  const hasFrame = member.clauses.some(({ terms }) => frameOf(terms[0]));
  const surplus =
    surplusOf(member, 'abstract', 'mayBeAbsent') ?? (isClassLike ? 'a statement for classes' : hasFrame && 'only()');
  if (surplus) throw doesNotFit(definition.name, surplus, 'function');
  return [fn, member];
}

const STATEMENTS = { requires: 'pre', ensures: 'post', throws: 'raises', invariant: 'invar' } as const;

export type DecoratorName = keyof typeof STATEMENTS;

export type MemberDecoratorName = Exclude<DecoratorName, 'invariant'>;

/** The parts of a decorator's clause that do not depend on where it is put. */
type DecoratorClause = Pick<Clause, 'statement' | 'terms' | 'message' | 'optional'> & { late?: boolean };

const isMessage = (message: unknown): boolean => typeof message === 'string' || isFunction(message);

export function declareClause(decorator: DecoratorName, given: unknown[]): DecoratorClause {
  const statement = STATEMENTS[decorator];
  const termCount = statement === 'raises' ? 2 : 1;
  const terms = given.slice(0, termCount);
  requireTerms(`@${decorator}`, statement, terms, decorator);
  const { [termCount]: options = {} } = given;
  const rules: Record<string, Rule> = {
    message: [isMessage, 'a string or a function'],
    optional: BOOLEAN,
    ...(statement === 'invar' && { late: BOOLEAN }),
  };
  return {
    statement,
    terms,
    ...checkedOptions(decorator, isMessage(options) ? { message: options } : (options as Bag), rules),
  };
}

/** What a decorator was put on, as standard decorators say it, whichever kind of decorator the compiler emitted. */
function decorated([target, second, descriptor]: unknown[]): { kind: string; at: string } {
  if (isObject(second)) return { kind: second.kind, at: String(second.name) };
  if (second === undefined && descriptor === undefined) return { kind: 'class', at: (target as Bag).name };
  const at = placeLabel(target as Bag, (second ?? 'constructor') as PropertyKey);
  if (typeof descriptor === 'number') return { kind: 'parameter', at };
  const { value: fn, get, set } = (descriptor ?? {}) as Bag;
  return { kind: isFunction(fn) ? 'method' : get ? 'getter' : set ? 'setter' : 'field', at };
}

export function requireTarget(decorator: string, args: unknown[]): MemberKind {
  // Only decorators of the 2018 proposal get a single object, which describes the member or the class.
  if (args.length === 1 && isObject(args[0]) && 'kind' in args[0]) throw olderDecorators(decorator);
  const { kind, at } = decorated(args);
  const isForClass = decorator === 'invariant';
  if (isForClass ? kind === 'class' : kind in PARTS) return kind as MemberKind;
  throw badDecoratorTarget(
    decorator,
    at,
    kind === 'accessor' ? 'field' : kind,
    isForClass ? 'a class' : 'a method, a getter or a setter',
  );
}
