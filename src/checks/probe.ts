import { current } from '../dsl/queries.ts';
import type { ContractViolation } from '../errors/classes.ts';
import { IN_BODY, Judge } from './judge.ts';
import type { CallScope, RoutineSpec } from './plan.ts';

/** Stands in as the caller of one call, to tell a violation of that call itself from one that arises deeper down. */
export class Probe extends Judge {
  /** The violation, and the call that it belongs to. */
  noticed: [ContractViolation, CallScope] | undefined;

  constructor() {
    super({} as RoutineSpec, undefined, []);
    this.phase = IN_BODY;
  }

  notice(violation: ContractViolation, call: CallScope): void {
    this.noticed = [violation, call];
  }

  run<T>(action: () => T): T {
    const outer = current.call;
    current.call = this;
    try {
      return action();
    } finally {
      current.call = outer;
    }
  }
}
