// Judges a call that threw: `dropped` if it failed its own precondition, `raised` if `raises` lists the error, and
// otherwise `failed`.
import type { OwnViolation } from '../checks/own-violation.ts';
import { subjectOf } from '../checks/switches.ts';
import { ContractError, ContractViolation } from '../errors/classes.ts';
import type { Fn } from '../language/values.ts';
import { handleFor } from '../objects/expose.ts';
import type { Move } from './moves.ts';
import type { MadeCall } from './trace.ts';

/** Whether the call failed its own precondition. One that fails deeper down is the body's bug. */
export function isRefused({ move, receiver }: MadeCall, own: OwnViolation, targetName: string): boolean {
  if (!own.noticed || move.admits) return false;
  const [violation, { self, spec }] = own.noticed;
  const isOwn = receiver ? handleFor(self) === receiver.result : subjectOf(spec.subject).name === targetName;
  return isOwn && isRefusal(violation, move);
}

/** Whether `error` says that a precondition of this member failed, on whichever object. */
export const isRefusal = (error: unknown, { member }: Move): boolean =>
  error instanceof ContractViolation && error.blame === 'caller' && error.member === member;

/** `raises(Error)` must not excuse the library's own errors. The `when` of a `raises` was checked by the call itself. */
function isListed(error: unknown, listed: Fn[]): boolean {
  if (error instanceof ContractViolation) return false;
  const isOurs = (value: unknown): boolean => value instanceof ContractError;
  return listed.some((Class) => error instanceof Class && (!isOurs(error) || isOurs(Class.prototype)));
}

/** `targetName` is the name of the exercised class or function, as violations give it. */
export function verdictOn(
  error: unknown,
  call: MadeCall,
  own: OwnViolation,
  targetName: string,
): 'dropped' | 'raised' | 'failed' {
  if (isRefused(call, own, targetName) && error === own.noticed?.[0]) return 'dropped';
  return isListed(error, call.move.raises) ? 'raised' : 'failed';
}
