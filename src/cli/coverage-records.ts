// Reads a folder of coverage records, and adds up what they say of each clause.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { getOrMake } from '../language/tables.ts';
import { isObject } from '../language/values.ts';
import { type ClauseCounts, emptyTally } from '../metering/coverage.ts';
import { type ClauseRecord, RECORD_NAME, RECORD_VERSION } from '../metering/recorder.ts';
import { CommandError } from './command.ts';

export interface MergedClause extends ClauseRecord {
  /** When the oldest record that has it was written. */
  recordedAt: number;
}

const COUNTS = Object.keys(emptyTally()) as (keyof ClauseCounts)[];

const isClause = (clause: unknown): clause is ClauseRecord =>
  isObject(clause) &&
  typeof clause.file === 'string' &&
  ['line', 'column', ...COUNTS].every((key) => Number.isFinite(clause[key]) && clause[key] >= 0);

function clausesIn(file: string): ClauseRecord[] {
  const refuse = (cause: string): never => {
    throw new CommandError(`the record ${file} ${cause}. Empty the folder, and run the tests again.`);
  };
  const text = readFileSync(file, 'utf8');
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    refuse('is damaged: it is not JSON');
  }
  const { version, clauses } = Object(record);
  if (typeof version !== 'number') refuse('is damaged: it has no version');
  if (version !== RECORD_VERSION) refuse(`has version ${version}, and this release reads version ${RECORD_VERSION}`);
  return Array.isArray(clauses) && clauses.every(isClause) ? clauses : refuse('is damaged: a clause cannot be read');
}

function recordFiles(folder: string): string[] {
  const found = statSync(folder, { throwIfNoEntry: false });
  const advice = `Run the tests with CLASS_CONTRACT_COVERAGE=${folder}, and with class-contract/testing/setup or class-contract/register loaded.`;
  if (!found) throw new CommandError(`there is no folder ${folder}. ${advice}`);
  if (!found.isDirectory()) throw new CommandError(`${folder} is a file; name the folder that holds the records`);
  const names = readdirSync(folder).filter((name) => RECORD_NAME.test(name));
  if (names.length === 0) throw new CommandError(`the folder ${folder} holds no records. ${advice}`);
  return names.map((name) => join(folder, name));
}

/** The clauses of one record by their line, each line's from left to right. */
function byLine(clauses: ClauseRecord[]): Map<string, ClauseRecord[]> {
  const lines = new Map<string, ClauseRecord[]>();
  for (const clause of clauses.toSorted((a, b) => a.column - b.column)) {
    getOrMake(lines, `${clause.file}:${clause.line}`, () => []).push(clause);
  }
  return lines;
}

export function mergeRecords(folder: string): MergedClause[] {
  const merged = new Map<string, MergedClause[]>();
  for (const record of recordFiles(folder)) {
    const recordedAt = statSync(record).mtimeMs;
    for (const [key, clauses] of byLine(clausesIn(record))) {
      const known = getOrMake(merged, key, () => []);
      // Compilers map a decorator to different columns, so the same number of clauses on a line are paired in order.
      const isPaired = known.length === clauses.length;
      for (const [at, clause] of clauses.entries()) {
        const sum = isPaired ? known[at] : known.find(({ column }) => column === clause.column);
        if (!sum) known.push({ ...clause, recordedAt });
        else {
          for (const count of COUNTS) sum[count] += clause[count];
          sum.recordedAt = Math.min(sum.recordedAt, recordedAt);
        }
      }
      known.sort((a, b) => a.column - b.column);
    }
  }
  return [...merged.values()].flat();
}
