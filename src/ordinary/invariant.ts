// `@invariant`, as a standard decorator and under `experimentalDecorators`.
import { locate } from '../checks/class-checker.ts';
import type { Invariant } from '../checks/spec.ts';
import type { Bag, Untyped } from '../language/values.ts';
import { enlist } from '../objects/census.ts';
import type { InvariantClause } from '../types/ordinary.ts';
import { allOrNothing } from '../wrapping/patch.ts';
import { adopt, settleChain } from './adopt.ts';
import { type OrdinaryInvariant, onceBuilt, onceTrue, type Start } from './construction.ts';
import { declareClause, requireTarget } from './declare.ts';
import { guard, guardablePlaces } from './guard.ts';
import { allowsStandIn, originals, shareStaticFields, standInFor } from './stand-in.ts';
import { addTerms, ledger } from './terms.ts';

/** Invariants that start together. */
interface Group {
  readonly invariants: Invariant[];
  readonly start: Start;
}

/** What the decorators on one class share. */
interface Guarded {
  readonly invariants: OrdinaryInvariant[];
  readonly prompt: Group;
  readonly late: Group;
}

const guardedClasses = new WeakMap<object, Guarded>();

const groupThat = (starts: typeof onceBuilt, invariants: Invariant[] = []): Group => ({
  invariants,
  start: starts(invariants),
});

function guardClass(Original: Bag): Guarded {
  const guarded = { invariants: [], prompt: groupThat(onceBuilt), late: groupThat(onceTrue) };
  settleChain(Original.prototype);
  allOrNothing(guardablePlaces(Original.prototype).map((place) => () => guard(place)));
  // If the class is not replaced by a stand-in subclass, no constructor of ours runs. An undecorated subclass is then
  // first noticed at a call, through `onClass`.
  addTerms(Original.prototype, { members: [], invariants: guarded.invariants, isPermanent: true, onClass: adopt });
  guardedClasses.set(Original, guarded);
  return guarded;
}

/** An invariant of a class: it holds when the constructor has ended, and around each outside call. */
export const invariant: InvariantClause = (...given): Untyped => {
  const { late, ...declared } = declareClause('invariant', given);
  const origin = locate(invariant);
  return (...args: Untyped[]) => {
    requireTarget('invariant', args);
    const [target, context] = args;
    const Original = originals.get(target) ?? target;
    const guarded = guardedClasses.get(Original) ?? guardClass(Original);
    const { invariants, start } = late ? guarded.late : guarded.prompt;
    const isReplaced = !late && target === Original && allowsStandIn(Original);
    const Class = isReplaced ? standInFor(Original) : target;
    // Under experimentalDecorators the static fields are in place already.
    if (isReplaced && context) context.addInitializer(() => shareStaticFields(Class));
    else if (isReplaced) shareStaticFields(Class);
    const clause = { ...declared, origin, owner: Original };
    // Decorators are applied from the bottom up, and are read from the top down.
    invariants.unshift({ clause });
    guarded.invariants.unshift({ clause, ...start });
    ledger.revision++;
    enlist(Class);
    return Class;
  };
};
