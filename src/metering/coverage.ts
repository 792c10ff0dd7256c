// What clause coverage counts. The counts belong to a recorder that stands on the global object, since a test runner may
// load the library again for each test file, or after the file that installs the recorder.
import type { Bag } from '../language/values.ts';
import { linesOf, type Origin, parseFrame } from '../wrapping/stack.ts';

/** Where a clause stands in its source. Its text would not do: that differs from one compiler to the next. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ClauseCounts {
  held: number;
  failed: number;
  unjudged: number;
  /** How often the clause called `implies`, and how often with a premise that held. */
  premises: number;
  premisesHeld: number;
  milliseconds: number;
}

export const emptyTally = (): ClauseCounts => ({
  held: 0,
  failed: 0,
  unjudged: 0,
  premises: 0,
  premisesHeld: 0,
  milliseconds: 0,
});

export interface CoverageRecorder {
  /** Enlists the clause, if it is new. */
  tallyAt(place: SourcePosition): ClauseCounts;
  /** Writes all that has been counted, over what it wrote before. */
  save(): void;
}

export const RECORDER = /* @__PURE__ */ Symbol.for('class-contract.coverage.1');

/** Nothing, while coverage is off. */
export function tallyOf(origin: Origin): ClauseCounts | undefined {
  const recorder: CoverageRecorder | undefined = (globalThis as Bag)[RECORDER];
  const frame = recorder && linesOf(origin)[0];
  if (!frame) return undefined;
  const { file, line, column } = parseFrame(frame);
  return recorder.tallyAt({ file, line, column });
}
