import { type Command, CommandError, parseArguments } from './command.ts';
import { mergeRecords } from './coverage-records.ts';
import { summarize, summaryText } from './coverage-summary.ts';

const USAGE = `Usage: class-contract coverage <folder> [--min <percent>] [--json]

Merges the records that a run with CLASS_CONTRACT_COVERAGE=<folder> has left. Prints the clauses that never ran, those in
which no premise of implies ever held, and the costliest.

  --min <percent>  exit with status 1 if fewer of the loaded clauses ran
  --json           print every clause with its counts, as JSON`;

function percentOf(text: string): number {
  const percent = /^\d+(\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (!(percent <= 100)) throw new CommandError(`--min must be a percentage from 0 to 100, not "${text}"`);
  if (percent > 0 && percent < 1 && !text.endsWith('%')) {
    throw new CommandError(
      `--min is a percentage: write ${Number((percent * 100).toFixed(6))}, or ${text}% if you mean that`,
    );
  }
  return percent;
}

function run(args: string[]): number {
  const { values, positionals } = parseArguments(args, { min: { type: 'string' }, json: { type: 'boolean' } });
  const [folder, ...others] = positionals;
  if (!folder || others.length > 0) throw new CommandError(`name one folder of records\n\n${USAGE}`);
  const least = percentOf(values.min ?? '0');
  const summary = summarize(mergeRecords(folder));
  console.log(values.json ? JSON.stringify(summary, null, 2) : summaryText(summary));
  for (const file of summary.changedFiles) {
    console.error(
      `${file} has changed since it was recorded, so its lines may be wrong. Empty ${folder} before each run.`,
    );
  }
  const isEnough = summary.ran * 100 >= least * Math.max(summary.total, 1);
  if (!isEnough) console.error(`Clause coverage is ${summary.percent}%, below the minimum of ${least}%.`);
  return isEnough ? 0 : 1;
}

export const coverageCommand: Command = { summary: 'say which clauses ran, and what they cost', usage: USAGE, run };
