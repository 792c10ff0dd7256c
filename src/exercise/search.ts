// Runs fast-check, and fails whenever it does.
import type { Arbitrary, FastCheck } from './fast-check.ts';
import { Play, type Setting } from './play.ts';
import type { Sequence } from './sequence.ts';

interface Finding {
  readonly error: unknown;
  /** Absent if fast-check failed outside any sequence. */
  readonly play: Play | undefined;
}

/** Plays sequences until one fails, and then simpler ones. */
export async function search(
  fc: FastCheck,
  sequences: Arbitrary<Sequence>,
  setting: Setting,
  parameters: { numRuns: number; seed: number },
): Promise<Finding | undefined> {
  let latest: Play | undefined;
  let failed: Play | undefined;
  let timedOut: Play | undefined;
  // fast-check goes on without a play that takes too long, and does not say so until the end.
  const leaveLatest = (): void => {
    if (latest?.failure) failed = latest;
    else if (latest?.isOver === false) timedOut = latest;
    latest?.stop();
  };
  const property = fc.asyncProperty(sequences, async (sequence) => {
    leaveLatest();
    const play = new Play(setting, sequence);
    latest = play;
    await play.run();
    return !play.failure;
  });
  let rejection: { error: unknown } | undefined;
  try {
    await fc.assert(property, parameters);
  } catch (error) {
    rejection = { error };
  }
  leaveLatest();
  // Even if fast-check did not reject, as with a reporter of the user's that throws nothing.
  if (failed?.failure) return { error: failed.failure.error, play: failed };
  return rejection && { error: Object(rejection.error).cause ?? rejection.error, play: timedOut };
}
