// What the merged records come to: as data for `--json`, and as text.
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { getOrMake } from '../language/tables.ts';
import type { ClauseRecord } from '../metering/recorder.ts';
import type { MergedClause } from './coverage-records.ts';

interface CoveredClause extends ClauseRecord {
  /** Its line of the source; empty if the file cannot be read. */
  readonly source: string;
}

export interface CoverageSummary {
  readonly total: number;
  /** How many were judged at least once. */
  readonly ran: number;
  readonly percent: number;
  /** The files that have changed since a record was written, so that their lines may have moved. */
  readonly changedFiles: string[];
  readonly clauses: CoveredClause[];
}

const MOST_COSTLY = 5;

const wasJudged = ({ held, failed }: ClauseRecord): boolean => held + failed > 0;

const shortPath = (file: string): string => (isAbsolute(file) ? relative('.', file) : file).replaceAll('\\', '/');

interface SourceFile {
  readonly lines: string[];
  readonly changedAt: number;
}

function readSource(file: string): SourceFile {
  try {
    return { lines: readFileSync(file, 'utf8').split(/\r\n?|\n/), changedAt: statSync(file).mtimeMs };
  } catch {
    return { lines: [], changedAt: 0 };
  }
}

/** A line that only opens a long clause says little, so the next one is added. */
function sourceLine({ lines }: SourceFile, line: number): string {
  const [text = '', next = ''] = lines.slice(line - 1, line + 1).map((each) => each.trim());
  return ['(', '{', '=>'].some((end) => text.endsWith(end)) ? `${text} ${next}`.trim() : text;
}

/** The clauses of installed packages are left out, as they are not the user's to test. */
export function summarize(merged: MergedClause[]): CoverageSummary {
  const sources = new Map<string, SourceFile>();
  const changedFiles = new Set<string>();
  const clauses = merged
    .filter(({ file }) => !shortPath(file).split('/').includes('node_modules'))
    .map(({ recordedAt, ...clause }): CoveredClause => {
      const source = getOrMake(sources, clause.file, () => readSource(clause.file));
      const file = shortPath(clause.file);
      if (source.changedAt > recordedAt) changedFiles.add(file);
      return { ...clause, file, source: sourceLine(source, clause.line) };
    })
    .sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column);
  const [total, ran] = [clauses.length, clauses.filter(wasJudged).length];
  // Rounded down, so that 100 means all.
  const percent = total === 0 ? 0 : Math.floor((ran * 1000) / total) / 10;
  return { total, ran, percent, changedFiles: [...changedFiles], clauses };
}

function section(title: string, clauses: CoveredClause[], note?: (clause: CoveredClause) => string): string[] {
  const rows = clauses.map((clause) => {
    const { file, line, column, source } = clause;
    const text = source.length > 120 ? `${source.slice(0, 119)}…` : source;
    return `  ${[`${file}:${line}:${column}`, note?.(clause), text].filter(Boolean).join('  ')}`;
  });
  return rows.length > 0 ? ['', `${title}:`, ...rows] : [];
}

function costOf({ milliseconds, held, failed, unjudged }: CoveredClause): string {
  const runs = held + failed + unjudged;
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : 0)} ms in ${runs} ${runs === 1 ? 'run' : 'runs'}`;
}

export function summaryText({ total, ran, percent, clauses }: CoverageSummary): string {
  if (total === 0) return 'No clause was loaded: the run imported no contract, or it used the production build.';
  const notJudged = clauses.filter((clause) => !wasJudged(clause));
  const neverRan = notJudged.filter(({ unjudged }) => unjudged === 0);
  const neverJudged = notJudged.filter(({ unjudged }) => unjudged > 0);
  const vacuous = clauses.filter(({ premises, premisesHeld }) => premises > 0 && premisesHeld === 0);
  const byCost = clauses.filter(({ milliseconds }) => milliseconds > 0).sort((a, b) => b.milliseconds - a.milliseconds);
  return [
    `${ran} of ${total} ${total === 1 ? 'clause' : 'clauses'} ran (${percent}%).`,
    ...section('Never ran', neverRan),
    ...section('Could never be judged', neverJudged),
    ...section('No premise of implies ever held', vacuous),
    ...section('Costliest', byCost.slice(0, MOST_COSTLY), costOf),
  ].join('\n');
}
