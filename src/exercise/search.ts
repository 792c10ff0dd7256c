// The random search: fast-check draws sequences and shrinks one that fails. Its own failures, such as time-outs, count too.
import type { Arbitrary, FastCheck } from './fast-check.ts';
import { Play, type PlayContext } from './play.ts';
import type { Sequence } from './sequence.ts';

export interface Finding {
  readonly error: unknown;
  /** Absent if fast-check failed outside any sequence. */
  readonly play: Play | undefined;
}

/** Plays sequences until one fails, and then simpler ones. */
export async function search(
  fc: FastCheck,
  sequences: Arbitrary<Sequence>,
  context: PlayContext,
  parameters: { numRuns: number; seed: number },
): Promise<Finding | undefined> {
  let latest: Play | undefined;
  let failed: Play | undefined;
  let timedOut: Play | undefined;
  // When a sequence times out, fast-check starts the next without telling us. So the outcome of each is read when the
  // next one starts.
  const leaveLatest = (): void => {
    if (latest?.failure) failed = latest;
    else if (latest?.isOver === false) timedOut = latest;
    latest?.stop();
  };
  const property = fc.asyncProperty(sequences, async (sequence) => {
    leaveLatest();
    const play = new Play(context, sequence);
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
  // A failed play counts even if fast-check did not reject, as happens with a user's reporter that throws nothing.
  if (failed?.failure) return { error: failed.failure.error, play: failed };
  return rejection && { error: Object(rejection.error).cause ?? rejection.error, play: timedOut };
}
