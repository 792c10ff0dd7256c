// An ordinary object's invariants wait while a call on it is pending. That may be for ever, if the object has started a
// loop of its own. So between its own calls, `exercise` checks those invariants itself.
import { isPending, timerTurn } from '../checks/pending.ts';
import type { Routine } from '../checks/routine.ts';
import { neverChecked } from '../errors/exercise.ts';
import type { Bag } from '../language/values.ts';
import type { OrdinaryInvariant } from '../ordinary/construction.ts';
import { specOfObject } from '../ordinary/object-site.ts';
import { invariantsIn, ownTerms, termsOf } from '../ordinary/terms.ts';
import { verifierFor } from '../ordinary/verifier.ts';

function verifierOfObject(object: Bag, member: string): Routine {
  const own = ownTerms(object);
  const isInForce = ({ hasStarted, startsNow, startsIfTrue = startsNow }: OrdinaryInvariant): boolean =>
    !hasStarted || hasStarted(object) || !!startsIfTrue?.(object);
  const invariants = invariantsIn([...own, ...termsOf(Object.getPrototypeOf(object))]);
  return verifierFor(specOfObject(object, own[0]), member, invariants.filter(isInForce));
}

/** Throws the violation, if the invariants that were put off after the call of `member` are false. */
export function* verifyPutOff(object: Bag, member: string): Generator<unknown, void> {
  if (!isPending(object)) return;
  const verify = (): void => verifierOfObject(object, member).verify(object, 'return', verify);
  try {
    verify();
  } catch {
    // The pending call may be halfway through a change, so let it run for a turn of the timers, and check again.
    yield timerTurn();
    verify();
  }
}

/**
 * Throws if, at the end of a sequence, a pending call still holds up an invariant that uses `old`. Only a call can
 * check such an invariant, so `verifyPutOff` cannot.
 */
export function* requireNoneWaiting(object: Bag): Generator<unknown, void> {
  if (!isPending(object)) return;
  const { plans, spec } = verifierOfObject(object, '');
  if (plans.every(({ after, atRest }) => after.length === atRest.length)) return;
  yield timerTurn();
  if (isPending(object)) throw neverChecked(spec.className);
}
