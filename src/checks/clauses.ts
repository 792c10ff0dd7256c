// A clause made ready to run: what is taken for it before the body, and what is asked afterwards.

import { captureOf, frameOf, testOf } from '../dsl/conditions.ts';
import { type Clause, type Declaration, statesTypes } from '../dsl/definition.ts';
import type { Fn } from '../language/values.ts';
import type { Account } from '../metering/budget.ts';
import { type ClauseCounts, tallyOf } from '../metering/coverage.ts';
import type { StateModel } from '../old/model.ts';
import { Paths } from '../old/paths.ts';
import type { Scope } from '../old/reads.ts';
import { OldUse } from '../old/use.ts';
import { read } from '../reading/reading.ts';
import type { ClauseKind } from '../reports/failure.ts';
import { watchCondition } from '../reports/traps.ts';
import { usesCallstate } from './callstate.ts';
import { frameTaker } from './frame.ts';
import { type Invariant, labelOfSpec, type RoutineSpec } from './spec.ts';
import { startingWithin } from './starting.ts';
import { replan, type Settings, settingsFor } from './switches.ts';
import { placeOf } from './traps.ts';
import { argumentsMatcher, resultMatcher } from './types.ts';

export interface Check {
  readonly clause: Clause;
  readonly kind: ClauseKind;
  readonly settings: Settings;
  /** `takes` and `returns` give a mismatch, and `only` a change, or nothing. A `raises` has no test. */
  readonly form: 'condition' | 'capture' | 'only' | 'takes' | 'returns' | 'raises';
  readonly test: Fn;
  /** Runs before the body: the `take` of `capture`, the `when` of `raises`, the watch of `only`. */
  readonly take: Fn | undefined;
  /** What is known of how the condition uses `old`. Absent where `old` cannot be used. */
  readonly use: OldUse | undefined;
  /** Present if all that the condition reads from `old` are chains of properties that end in primitives. */
  readonly paths: Paths | undefined;
  /** There is nothing to it but a call of `test`, with `self` and any arguments. */
  readonly isPlain: boolean;
  readonly waitsForRest: boolean;
  /** Where a call keeps what it takes for this check. Set with the plans. */
  slot: number;
  /** Present where a budget may skip it. Set with the plans. */
  account: Account | undefined;
  /** Present while coverage is recorded. */
  readonly tally: ClauseCounts | undefined;
  readonly usesCallstate: boolean;
  readonly invariant: Invariant | undefined;
  /** The clause is an attribute's, so its `value()` is the value being assigned. */
  readonly isOfAttribute: boolean;
  /** Looks for a trap that only live values show. To be called before `take` and before `test`. It never throws. */
  readonly watch?: ((scope: Scope) => void) | undefined;
}

const uses = new WeakMap<StateModel, WeakMap<Clause, OldUse>>();

function useOf(clause: Clause, model: StateModel, member: Declaration | undefined, at: string): OldUse {
  const byClause = uses.get(model) ?? new WeakMap<Clause, OldUse>();
  let use = byClause.get(clause);
  if (!use) {
    const capture = captureOf(clause.terms[0]);
    const facts = read(testOf(clause));
    use = new OldUse(facts, {
      model,
      listed: member?.snapshot,
      isCaptured: !!capture,
      at,
      origin: clause.origin,
      onChange: replan,
    });
    use.looksBack ||= !!capture || (facts.usesValue && member?.kind !== 'attr');
    uses.set(model, byClause.set(clause, use));
  }
  return use;
}

function partsOf(clause: Clause, spec: RoutineSpec, member: Declaration | undefined): [Check['form'], Fn, Fn?] {
  const { statement, terms } = clause;
  if (statement === 'takes') return ['takes', argumentsMatcher(terms)];
  if (statement === 'returns') return ['returns', resultMatcher(terms)];
  if (statement === 'raises') return ['raises', () => true, terms[1] as Fn | undefined];
  const capture = captureOf(terms[0]);
  if (capture) return ['capture', capture.test, capture.take];
  const names = frameOf(terms[0]);
  if (!names) return ['condition', terms[0] as Fn];
  return ['only', (findChange: Fn) => findChange(), frameTaker(spec, clause, member as Declaration, names)];
}

/**
 * Stands for the check of an invariant in a call that skips it, where the invariant may have yet to start. It always
 * holds, but reaching it lets the invariant start, which must not depend on which calls are checked.
 */
export const starterFor = (check: Check): Check | [] =>
  check.invariant?.startsNow
    ? {
        ...check,
        invariant: { ...check.invariant, scope: undefined },
        test: () => true,
        use: undefined,
        paths: undefined,
        watch: undefined,
        account: undefined,
        tally: undefined,
        isPlain: true,
        isOfAttribute: false,
      }
    : [];

/** Makes the check for a clause. A clause that is switched off gets none, and so counts as true. */
export function checkOf(
  spec: RoutineSpec,
  kind: ClauseKind,
  clause: Clause,
  member: Declaration | undefined,
  invariant?: Invariant,
): Check | [] {
  const settings = settingsFor(spec.subject, clause.owner);
  const isOn = settings[kind] && (settings.optional || !clause.optional) && (settings.post || !invariant?.attribute);
  if (!clause.origin || !isOn || settings.sample === 0) return [];
  const [form, test, take] = invariant?.test ? (['condition', invariant.test] as const) : partsOf(clause, spec, member);
  const isUsersOwn = form !== 'only' && !statesTypes(clause.statement);
  const mayUseOld = kind !== 'pre' && isUsersOwn && form !== 'raises';
  const at = invariant ? spec.className : labelOfSpec(spec);
  const use = mayUseOld ? useOf(clause, invariant?.model ?? spec.model, member, at) : undefined;
  const watch = isUsersOwn && settings.warnings ? watchCondition(clause, placeOf(spec, clause)) : undefined;
  const paths = use && !invariant?.scope ? Paths.of(use) : undefined;
  return {
    clause,
    kind,
    settings,
    form,
    test,
    take,
    use,
    paths,
    isPlain:
      form === 'condition' && !watch && !use?.isLearning && !invariant?.scope && (!!invariant || spec.model.takesSelf),
    waitsForRest: !!invariant?.waitsForRest,
    slot: 0,
    account: undefined,
    tally: tallyOf(clause.origin),
    usesCallstate: usesCallstate(clause),
    invariant: invariant && startingWithin(settings.budget, invariant),
    isOfAttribute: member?.kind === 'attr',
    watch,
  };
}
