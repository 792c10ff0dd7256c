import type { ContractViolation } from '../errors/classes.ts';
import { running } from './running.ts';
import type { RoutineSpec } from './spec.ts';

interface Called {
  readonly self: unknown;
  readonly spec: RoutineSpec;
}

let active: { readonly own: OwnViolation; readonly depth: number } | undefined;

/** Makes one call, and tells a violation of that call itself from one that arises deeper down. */
export class OwnViolation {
  /** The violation, and the call that it belongs to. */
  noticed: [ContractViolation, Called] | undefined;

  run<T>(action: () => T): T {
    const outer = active;
    active = { own: this, depth: running.depth };
    try {
      return action();
    } finally {
      active = outer;
    }
  }
}

export function noticeViolation(violation: ContractViolation, call: Called): void {
  if (active?.depth === running.depth) active.own.noticed = [violation, call];
}
