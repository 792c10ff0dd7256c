import type { ContractViolation } from '../errors/classes.ts';
import type { Undo } from '../language/undo.ts';
import type { Fn } from '../language/values.ts';
import type { Protocol } from './protocol.ts';
import type { ClassLike } from './retrofit.ts';

/** A class, a protocol, a contracted function, a name, a RegExp on names, `'*'`, or an array of these. */
export type CheckTarget = ClassLike | Protocol<never> | Fn | string | RegExp | readonly CheckTarget[];

/** The options of `check`. */
export interface CheckOptions {
  /** Whether clauses marked `.optional()` are checked. */
  optional?: boolean;
  /** Sets `pre`, `post` and `invar` at once. One of those that is given too wins. */
  all?: boolean;
  /** Whether preconditions are checked, optional or not. */
  pre?: boolean;
  /** Whether postconditions are checked, optional or not. */
  post?: boolean;
  /** Whether invariants are checked, optional or not. */
  invar?: boolean;
  /** The share of calls that are checked, from 0 to 1. */
  sample?: number;
  /** The share of the elapsed time that costly invariants and postconditions may take, above 0. `1` is no limit. */
  budget?: number;
  /** What a violation does. After `'warn'` or a function, the call goes on. */
  action?: 'throw' | 'warn' | ((violation: ContractViolation) => unknown);
  /** At most this many reports for each clause in a minute, under an `action` that lets the call go on. */
  limit?: number;
  /** `false` keeps the values of arguments and state out of errors. */
  values?: boolean;
  /** `false` turns off the warnings about likely mistakes in conditions and bodies. */
  warnings?: boolean;
}

/** The type of `check`. A boolean is short for `{ optional }`. */
export type CheckFunction = (target: CheckTarget, setting: boolean | CheckOptions) => Undo;
