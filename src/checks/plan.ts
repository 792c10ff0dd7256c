// What one routine checks under the present switches. Worked out when a switch changes, never in a call.

import { type Clause, type Declaration, isPrecondition, isRaises } from '../dsl/definition.ts';
import type { Account } from '../metering/budget.ts';
import { Pace } from '../metering/pace.ts';
import { accountsOf, openAccounts } from './accounts.ts';
import { type Check, checkOf, starterFor } from './clauses.ts';
import type { RoutineSpec } from './spec.ts';
import { settingsFor } from './switches.ts';

/** What one class says that a member may throw. */
export interface ErrorList {
  /** All the class's `raises`. One that is switched off still allows its error. */
  readonly clauses: readonly Clause[];
  readonly checks: readonly Check[];
}

export interface Plan {
  /** Under sampling, a call follows the first plan whose `below` is greater than its random number. */
  readonly below: number;
  /** The invariants, without those that use `old` or `value`. */
  readonly atRest: readonly Check[];
  /** What is checked before the body: `atRest`, and then the first class's preconditions. */
  readonly before: readonly Check[];
  /** The preconditions of the other classes. A call may go on if all of any one class's hold. */
  readonly alternatives: readonly (readonly Check[])[];
  readonly errorLists: readonly ErrorList[];
  /** Postconditions, then invariants. */
  readonly after: readonly Check[];
  /** The checks that need something from before the body: `old`, `capture`, `only`, or the `when` of `raises`. */
  readonly takers: readonly Check[];
  /** How many slots a call needs to keep that. */
  readonly room: number;
  /** What a call keeps busy, as in the spec. Nothing if invariants are switched off. */
  readonly occupies: RoutineSpec['occupies'];
  readonly answersForPeers: boolean;
  /** There is nothing to check, so the body may be called directly. */
  readonly isIdle: boolean;
  /** Under a budget: chooses for each call between this plan and a lean one, which lacks the costly checks. */
  readonly pace: Pace<Plan> | undefined;
  readonly isLean: boolean;
  /** A call that follows it times its checks. */
  readonly isMetered: boolean;
  /** Set at the first call that the general engine makes by this plan. */
  hasBeenCalled: boolean;
}

const looksBack = ({ use }: Check): boolean => !!use?.looksBack;

/** A check has one slot for its `Before`, and then one for each step of its paths. Gives their number. */
function assignSlots(checks: readonly Check[]): number {
  let room = 0;
  for (const check of checks) {
    check.slot = room;
    room += 1 + (check.paths?.steps.length ?? 0);
  }
  return room;
}

/** `only` comes last, so that it does not see what another clause's getter has cached. */
export const takersOf = ({ errorLists, after }: Pick<Plan, 'errorLists' | 'after'>): Check[] =>
  [...errorLists.flatMap(({ checks }) => checks), ...after]
    .filter(({ take, use, invariant }) => (take || use?.isUsed) && !invariant?.attribute)
    .sort((one, other) => Number(one.form === 'only') - Number(other.form === 'only'));

/**
 * Makes one plan for each range of the random number that sampling draws, lowest first. Without sampling there is one.
 */
export function plansFor(spec: RoutineSpec): Plan[] {
  const checksOf = (kind: 'pre' | 'post', member: Declaration, clauses: Clause[]): Check[] =>
    clauses.flatMap((clause) => checkOf(spec, kind, clause, member));
  const groups: Check[][] = [];
  const lists: ErrorList[] = [];
  const posts: Check[] = [];
  for (const member of spec.declarations) {
    const [pres, raises] = [member.clauses.filter(isPrecondition), member.clauses.filter(isRaises)];
    const others = member.clauses.filter((clause) => !isPrecondition(clause) && !isRaises(clause));
    if (pres.length > 0) groups.push(checksOf('pre', member, pres));
    lists.push({ clauses: raises, checks: checksOf('post', member, raises) });
    posts.push(...checksOf('post', member, others));
  }
  const invariants = spec.invariants().flatMap((each) => checkOf(spec, 'invar', each.clause, each.attribute, each));
  const isWatchful = invariants.length > 0 || settingsFor(spec.subject).invar;
  const occupies = isWatchful ? spec.occupies : undefined;
  const all = [...groups.flat(), ...lists.flatMap(({ checks }) => checks), ...posts, ...invariants];
  const room = assignSlots(all);
  openAccounts(all);

  const planBelow = (below: number, costly?: readonly Account[]): Plan => {
    const isDrawn = ({ settings }: Check): boolean => settings.sample >= below;
    const drawn = (checks: readonly Check[]): Check[] =>
      checks.filter((check) => isDrawn(check) && !costly?.some((account) => account === check.account));
    const stated = groups.map(drawn);
    // A class whose preconditions are all skipped accepts every call, so the other classes' need not run.
    const [first = [], ...alternatives] = stated.some((group) => group.length === 0) ? [] : stated;
    const errorLists = lists.map((list) => ({ ...list, checks: drawn(list.checks) })).filter((list) => list.checks[0]);
    const running = drawn(invariants);
    const atWork = invariants.flatMap((check) => (running.includes(check) ? check : starterFor(check)));
    const atRest = atWork.filter((check) => !looksBack(check));
    // An attribute's postconditions are checked again with the invariants, except those that use `old`: they need an
    // assignment.
    const closing = atWork.filter((check) => !check.isOfAttribute || !looksBack(check));
    const after = [...drawn(posts), ...closing];
    // A call that sampling spares from its own invariants is spared those of the objects that it opened too.
    const answersForPeers = !!spec.answersForPeers && (invariants.length > 0 ? invariants.some(isDrawn) : isWatchful);
    const isIdle = first.length + errorLists.length + after.length === 0 && !occupies && !answersForPeers;
    const accounts = costly ? [] : accountsOf(drawn(all));
    return {
      below,
      atRest,
      before: [...atRest, ...first],
      alternatives,
      errorLists,
      after,
      takers: takersOf({ errorLists, after }),
      room,
      occupies,
      answersForPeers,
      isIdle,
      pace: accounts.length > 0 ? new Pace(accounts, (skipped) => planBelow(below, skipped)) : undefined,
      isLean: !!costly?.length,
      hasBeenCalled: false,
      isMetered: accounts.length > 0 || all.some(({ tally }) => tally),
    };
  };
  const bounds = [...new Set([1, ...all.map(({ settings }) => settings.sample)])].sort((a, b) => a - b);
  return bounds.map((below) => planBelow(below));
}

/** The index of the plan for a random number. */
export function planAt(plans: readonly Plan[], draw: number): number {
  let index = 0;
  while (index < plans.length - 1 && draw >= (plans[index] as Plan).below) index++;
  return index;
}

/** All that a routine's plans rest on. A switch for another class leaves it the same, and the plans can be kept. */
export const groundsOf = (plans: readonly Plan[]): unknown[] =>
  plans.flatMap(({ below, occupies, answersForPeers, before, alternatives, errorLists, after }) => [
    below,
    occupies,
    answersForPeers,
    ...[...before, ...alternatives.flat(), ...errorLists.flatMap(({ checks }) => checks), ...after].flatMap(
      ({ clause, settings, use, usesCallstate }) => [clause, use?.revision, usesCallstate, ...Object.values(settings)],
    ),
  ]);
