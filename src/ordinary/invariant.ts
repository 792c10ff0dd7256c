// `@invariant`, as a standard decorator and under `experimentalDecorators`.
import { locate } from '../checks/class-checker.ts';
import type { Invariant } from '../checks/spec.ts';
import { enlist } from '../common/census.ts';
import type { Bag, Untyped } from '../common/functions.ts';
import { allOrNothing } from '../common/patch.ts';
import type { InvariantClause } from '../types/ordinary.ts';
import { settleChain } from './adopt.ts';
import { mayBeFinished } from './construction.ts';
import { declareClause, requireTarget } from './declare.ts';
import { isAtRest } from './depth.ts';
import { guard, guardablePlaces } from './site.ts';
import { allowsStandIn, originals, shareStaticFields, standInFor } from './stand-in.ts';
import { addTerms, ledger } from './terms.ts';

/** Several decorators on one class share a list. */
const lists = new WeakMap<object, Invariant[]>();

const applies: Invariant['applies'] = ({ self }) => isAtRest(self) && mayBeFinished(self);

function guardClass(Original: Untyped, context: ClassDecoratorContext | undefined): Bag {
  const invariants: Invariant[] = [];
  settleChain(Original.prototype);
  allOrNothing(guardablePlaces(Original.prototype).map((place) => () => guard(place)));
  addTerms(Original.prototype, { members: [], invariants, isPermanent: true });
  const Class = allowsStandIn(Original, !!context) ? standInFor(Original) : Original;
  context?.addInitializer(() => shareStaticFields(Class));
  lists.set(Class, invariants);
  enlist(Class);
  return Class;
}

/** An invariant of a class: it holds when the constructor has ended, and around each outside call. */
export const invariant: InvariantClause = (condition, options): Untyped => {
  const clause = { ...declareClause('invariant', condition, options), origin: locate(invariant) };
  return (...args: Untyped[]) => {
    requireTarget('invariant', args);
    const [target, context] = args;
    const Class = lists.has(target) ? target : guardClass(target, context);
    // Decorators are applied from the bottom up, and are read from the top down.
    lists
      .get(Class)
      ?.unshift({ clause: { ...clause, statement: 'invar', owner: originals.get(Class) ?? Class }, applies });
    ledger.revision++;
    return Class;
  };
};
