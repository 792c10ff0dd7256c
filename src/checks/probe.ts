import type { ContractViolation } from '../errors/classes.ts';
import { Judge } from './judge.ts';
import { IN_BODY, runAs } from './running.ts';
import type { CallScope, RoutineSpec } from './spec.ts';

/** Stands in as the caller of one call, to tell a violation of that call itself from one that arises deeper down. */
export class Probe extends Judge {
  /** The violation, and the call that it belongs to. */
  noticed: [ContractViolation, CallScope] | undefined;

  constructor() {
    super({} as RoutineSpec, undefined, [], undefined);
    this.phase = IN_BODY;
  }

  run<T>(action: () => T): T {
    return runAs(this, action);
  }

  notice(violation: ContractViolation, call: CallScope): void {
    this.noticed = [violation, call];
  }
}
