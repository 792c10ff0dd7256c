// What one routine checks under the present switches. Worked out when a switch changes, never in a call.
import type { Fn } from '../common/functions.ts';
import { type Clause, isPrecondition } from '../dsl/definition.ts';
import { Memory } from './old/memory.ts';
import type { StateModel } from './old/model.ts';
import {
  ARGUMENT_TYPES,
  type Check,
  type Invariant,
  labelOfSpec,
  RESULT_TYPE,
  type RoutineSpec,
  SELF_AND_ARGUMENTS,
  SELF_ONLY,
  THIS_AND_ARGUMENTS,
} from './spec.ts';
import { settingsFor } from './switches.ts';
import { type Turn, turnOf } from './turns.ts';
import { argumentsMatcher, resultMatcher } from './types.ts';

export interface TypeTests {
  readonly takes: Fn;
  readonly returns: Fn;
}

export interface Plan {
  /** Invariants, then preconditions. */
  readonly before: Turn | undefined;
  /** The postconditions and invariants that use `old`. */
  readonly recallers: Turn | undefined;
  /** Postconditions, then invariants. */
  readonly after: Turn | undefined;
  /** The invariants alone, without those that use `old` or `value`. */
  readonly atRest: Turn | undefined;
  /** Present where there is nothing to check but one `takes` and one `returns`. */
  readonly types: TypeTests | undefined;
}

const memories = new WeakMap<StateModel, WeakMap<Clause, Memory>>();

function memoryOf(clause: Clause, model: StateModel, listed: PropertyKey[] | undefined, at: string): Memory {
  const byClause = memories.get(model) ?? new WeakMap();
  const memory = byClause.get(clause) ?? new Memory(clause.terms[0] as Fn, model, listed, at);
  memories.set(model, byClause.set(clause, memory));
  return memory;
}

function styleOf({ statement, terms }: Clause, model: StateModel): [style: number, test: Fn] {
  if (statement === 'takes') return [ARGUMENT_TYPES, argumentsMatcher(terms)];
  if (statement === 'returns') return [RESULT_TYPE, resultMatcher(terms)];
  return [
    statement === 'invar' ? SELF_ONLY : model.takesSelf ? SELF_AND_ARGUMENTS : THIS_AND_ARGUMENTS,
    terms[0] as Fn,
  ];
}

/** Nothing, for a clause that counts as true. */
function checkFor(spec: RoutineSpec, kind: Check['kind'], source: Invariant, listed?: PropertyKey[]): Check | [] {
  const { clause, applies, scope, model = spec.model } = source;
  const settings = settingsFor(spec.subject, clause.owner);
  const isRecheck = kind === 'invar' && clause.statement === 'post';
  const isOn = settings[kind] && (settings.optional || !clause.optional) && (settings.post || !isRecheck);
  if (!clause.origin || !isOn || settings.sample === 0) return [];
  const [style, test] = styleOf(clause, model);
  const mayRecall = kind !== 'pre' && style !== RESULT_TYPE;
  const at = kind === 'invar' ? spec.className : labelOfSpec(spec);
  const memory = mayRecall ? memoryOf(clause, model, listed, at) : undefined;
  const needsReview = !!memory?.isUsed && !memory.quick;
  return { clause, kind, style, test, settings, memory, needsReview, applies, scope, isRecheck };
}

function typeTestsOf([takes, ...otherPres]: Check[], [returns, ...otherPosts]: Check[]): TypeTests | undefined {
  const areTypes = [takes, returns].every((check) => !check || check.style >= ARGUMENT_TYPES);
  if (!areTypes || otherPres.length + otherPosts.length > 0) return undefined;
  return { takes: takes?.test ?? (() => {}), returns: returns?.test ?? (() => {}) };
}

const looksBack = ({ memory }: Check): boolean => !!memory?.needs.looksBack;

const inTurn = (checks: Check[], last?: Turn, orElse?: Turn): Turn | undefined =>
  checks.reduceRight((next, check) => turnOf(check, next, orElse), last);

function planOf(spec: RoutineSpec, stated: Check[][], posts: Check[], invariants: Check[]): Plan {
  // One group that is true lets every call go on.
  const groups = stated.some((group) => group.length === 0) ? [] : stated;
  const preconditions = groups.reduceRight<Turn | undefined>(
    (orElse, group) => inTurn(group, undefined, orElse),
    undefined,
  );
  const resting = invariants.filter((check) => !looksBack(check));
  const after = [...posts, ...invariants.filter((check) => !check.isRecheck || !looksBack(check))];
  return {
    before: inTurn(resting, preconditions),
    recallers: inTurn(after.filter((check) => check.memory?.isUsed && !check.isRecheck)),
    after: inTurn(after),
    atRest: inTurn(resting),
    types: invariants.length > 0 || spec.isWatched ? undefined : typeTestsOf(groups.flat(), posts),
  };
}

export interface Sampled {
  /** Applies to draws below this, and not below the previous one's. */
  readonly below: number;
  readonly plan: Plan;
}

/** One plan for each range of the draw, lowest first. Without sampling there is just one. */
export function plansFor(spec: RoutineSpec): Sampled[] {
  const groups = spec.declarations
    .map(({ clauses }) => clauses.filter(isPrecondition))
    .filter((clauses) => clauses.length > 0)
    .map((clauses) => clauses.flatMap((clause) => checkFor(spec, 'pre', { clause })));
  const posts = spec.declarations.flatMap(({ clauses, snapshot }) =>
    clauses.flatMap((clause) => (isPrecondition(clause) ? [] : checkFor(spec, 'post', { clause }, snapshot))),
  );
  const invariants = spec.invariants().flatMap((invariant) => checkFor(spec, 'invar', invariant, invariant.listed));
  const rates = new Set([1, ...[...groups.flat(), ...posts, ...invariants].map(({ settings }) => settings.sample)]);
  return [...rates]
    .sort((a, b) => a - b)
    .map((below) => {
      const drawn = (checks: Check[]): Check[] => checks.filter(({ settings }) => settings.sample >= below);
      return { below, plan: planOf(spec, groups.map(drawn), drawn(posts), drawn(invariants)) };
    });
}

export const isEmpty = ({ before, after }: Plan): boolean => !before && !after;
