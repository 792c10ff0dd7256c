// What one routine checks under the present switches. Worked out when a switch changes, never in a call.
import { type Fn, labelOf } from '../common/functions.ts';
import { type Clause, type Declaration, isPrecondition, type Subject } from '../dsl/definition.ts';
import { Memory } from './old/memory.ts';
import type { StateModel } from './old/model.ts';
import type { Scope } from './old/recollection.ts';
import { type Settings, settingsFor } from './switches.ts';
import { argumentsMatcher, resultMatcher } from './types.ts';

/** A running call, as an invariant's hooks see it. */
export interface CallScope extends Scope {
  readonly spec: RoutineSpec;
  readonly outer: CallScope | undefined;
}

export interface Invariant {
  readonly clause: Clause;
  /** For one that does not hold at every outside call. */
  readonly applies?: (call: CallScope) => boolean;
  /** For one that is about something else than the object that was called. */
  readonly scope?: (call: CallScope) => Scope;
  readonly model?: StateModel;
}

/** All that the engine knows of a method, an accessor, a constructor, an assignment or a function. */
export interface RoutineSpec {
  /** The object's own class, or the function. */
  readonly subject: Subject;
  /** Empty for a function. */
  readonly className: string;
  readonly member: string;
  /** Ancestors' first. */
  readonly declarations: readonly Declaration[];
  /** Empty for a call that does not come from outside. */
  readonly invariants: () => readonly Invariant[];
  readonly model: StateModel;
  /** Gives the routine its kind: async, generator. Unless there is an `invoke`, it is called with `self` first. */
  readonly body: Fn;
  readonly invoke?: ((self: unknown, args: readonly unknown[]) => unknown) | undefined;
  /** Whether a call must be on record even with nothing of its own to check. */
  readonly isWatched?: (() => boolean) | undefined;
  /** Whether a broken invariant of `self` does not count, as `self` is not, or no longer, a finished object. */
  readonly excuses?: (self: unknown) => boolean;
  /** Called as a call first waits. What it returns gives the objects that its body has reached into since. */
  readonly watchPeers?: ((call: Scope) => () => [unknown, Peer][]) | undefined;
}

/** Checks another object's invariants on behalf of `call`. */
export type Peer = (call: { readonly entry: object; readonly spec: RoutineSpec }, cause?: { cause: unknown }) => void;

/** How a check's `test` is called. */
export const SELF_AND_ARGUMENTS = 0;
export const SELF_ONLY = 1;
export const THIS_AND_ARGUMENTS = 2;
export const ARGUMENT_TYPES = 3;
export const RESULT_TYPE = 4;

export interface Check {
  readonly clause: Clause;
  readonly kind: 'pre' | 'post' | 'invar';
  readonly style: number;
  readonly test: Fn;
  readonly settings: Settings;
  /** Absent where `old` cannot be used. */
  readonly memory: Memory | undefined;
  readonly applies: Invariant['applies'];
  readonly scope: Invariant['scope'];
  /** An attribute's postcondition, checked again with the invariants. There is no assignment for `old` to precede. */
  readonly isRecheck: boolean;
}

export interface Plan {
  /** A call may go on if any one group holds. */
  readonly groups: Check[][];
  readonly posts: Check[];
  readonly invariants: Check[];
  /** Those of the last two that may use `old`. */
  readonly recallers: Check[];
}

const memories = new WeakMap<StateModel, WeakMap<Clause, Memory>>();

function memoryOf(clause: Clause, model: StateModel, listed: PropertyKey[] | undefined, at: string): Memory {
  const byClause = memories.get(model) ?? new WeakMap();
  const memory = byClause.get(clause) ?? new Memory(clause.terms[0] as Fn, model, listed, at);
  memories.set(model, byClause.set(clause, memory));
  return memory;
}

export const labelOfSpec = ({ className, member }: RoutineSpec): string =>
  className ? labelOf(className, member) : member;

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
  // A recheck keeps a memory of its own, as the assignment's may have a snapshot() list.
  const memory = !mayRecall
    ? undefined
    : isRecheck
      ? new Memory(test, model, undefined, at)
      : memoryOf(clause, model, listed, at);
  return { clause, kind, style, test, settings, memory, applies, scope, isRecheck };
}

function planOf(groups: Check[][], posts: Check[], invariants: Check[]): Plan {
  return {
    // One group that is true lets every call go on.
    groups: groups.some((group) => group.length === 0) ? [] : groups,
    posts,
    invariants,
    recallers: [...posts, ...invariants].filter((check) => check.memory && !check.isRecheck),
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
  const invariants = spec.invariants().flatMap((invariant) => checkFor(spec, 'invar', invariant));
  const rates = new Set([1, ...[...groups.flat(), ...posts, ...invariants].map(({ settings }) => settings.sample)]);
  return [...rates]
    .sort((a, b) => a - b)
    .map((below) => {
      const drawn = (checks: Check[]): Check[] => checks.filter(({ settings }) => settings.sample >= below);
      return { below, plan: planOf(groups.map(drawn), drawn(posts), drawn(invariants)) };
    });
}

export const isEmpty = ({ groups, posts, invariants }: Plan): boolean =>
  groups.length + posts.length + invariants.length === 0;
