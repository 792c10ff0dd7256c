// Writes clause coverage to the folder that CLASS_CONTRACT_COVERAGE names.
import { badSetting } from '../errors/usage.ts';
import { getOrMake } from '../language/tables.ts';
import type { Bag } from '../language/values.ts';
import { type ClauseCounts, type CoverageRecorder, emptyTally, RECORDER, type SourcePosition } from './coverage.ts';

export const RECORD_VERSION = 1;

export const RECORD_NAME = /^clauses-.*\.json$/;

export type ClauseRecord = SourcePosition & ClauseCounts;

/** A scratch file. Only the release that wrote it need be able to read it. */
export interface CoverageRecord {
  readonly version: number;
  readonly clauses: readonly ClauseRecord[];
}

const keyOfPlace = ({ file, line, column }: SourcePosition): string => `${file}:${line}:${column}`;

function recorderIn(given: string, savesWhatIsLoaded: boolean): CoverageRecorder {
  // Taken now, before a test can mock them; and not imported, so that a runner in a browser can load this file.
  const { mkdirSync, renameSync, writeFileSync } = process.getBuiltinModule('node:fs');
  const { join, resolve } = process.getBuiltinModule('node:path');
  const { randomUUID } = process.getBuiltinModule('node:crypto');
  const folder = resolve(given);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw badSetting('CLASS_CONTRACT_COVERAGE', `cannot make the folder ${folder}: ${(error as Error).message}`);
  }
  const file = join(folder, `clauses-${randomUUID()}.json`);
  const clauses = new Map<string, ClauseRecord>();
  let hasUnsavedClauses = false;
  function save(): void {
    const record: CoverageRecord = { version: RECORD_VERSION, clauses: [...clauses.values()] };
    hasUnsavedClauses = false;
    mkdirSync(folder, { recursive: true });
    // A process that is killed meanwhile must leave no half of a record.
    writeFileSync(`${file}.part`, JSON.stringify(record));
    renameSync(`${file}.part`, file);
  }
  function enlist(place: SourcePosition): ClauseRecord {
    if (savesWhatIsLoaded && !hasUnsavedClauses) Promise.resolve().then(save);
    hasUnsavedClauses = true;
    return { ...place, ...emptyTally() };
  }
  return { tallyAt: (place) => getOrMake(clauses, keyOfPlace(place), () => enlist(place)), save };
}

/**
 * Starts recording, if the environment asks for it. The caller must see to it that the recorder saves at the end.
 * `savesWhatIsLoaded` has it save after new clauses are defined too, for where that end may never be reported.
 */
export function startRecording({ savesWhatIsLoaded = false } = {}): CoverageRecorder | undefined {
  const global = globalThis as Bag;
  const folder = global.process?.env?.CLASS_CONTRACT_COVERAGE?.trim();
  if (folder && !global[RECORDER])
    Object.defineProperty(global, RECORDER, { value: recorderIn(folder, savesWhatIsLoaded) });
  return global[RECORDER];
}
