import { COUNT, checkedOptions } from '../../errors/options.ts';
import type { Call, ObjectAdvice } from '../../types/aspect.ts';

/** The options of `record`. */
export interface RecordOptions {
  /** How many of the latest calls are kept; 1,000 by default. */
  max?: number;
}

/** A call that is still running has neither `result` nor `error`. */
export interface RecordedCall {
  readonly self: unknown;
  readonly name: string | symbol;
  readonly args: unknown[];
  result?: unknown;
  error?: unknown;
}

/** What `record` returns: advice, with the calls that it has seen. */
export interface Recorder extends ObjectAdvice {
  /** In the order in which they started. */
  readonly calls: RecordedCall[];
  /** Forgets the recorded calls. */
  clear(): void;
}

/** Advice that keeps the latest calls, with their arguments and outcomes. */
export function record(options: RecordOptions = {}): Recorder {
  const { max = 1000 } = checkedOptions('record', options, { max: COUNT });
  const kept = new Map<Call, RecordedCall>();
  const note = (call: Call, outcome: Partial<RecordedCall>): void => void Object.assign(kept.get(call) ?? {}, outcome);
  return {
    before(call) {
      kept.set(call, { self: call.self, name: call.name, args: [...call.args] });
      if (kept.size > max) kept.delete(kept.keys().next().value as Call);
    },
    after: (call) => note(call, { result: call.result }),
    error: (call) => note(call, { error: call.error }),
    get calls() {
      return [...kept.values()];
    },
    clear: () => kept.clear(),
  };
}
