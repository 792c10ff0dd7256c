// `class-contract strip`: copies a folder of sources without their contracts, for a build that has no bundler.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { leftoverLine } from '../plugin/report.ts';
import { isStrippable, strip } from '../plugin/strip.ts';
import type { Leftover, StripOptions } from '../types/plugin.ts';
import { type Command, CommandError, parseArguments } from './command.ts';
import { filesIn, isWithin, realPathOf } from './folders.ts';
import { sourceTextOf } from './source-text.ts';

const USAGE = `Usage: class-contract strip <folder> --out <folder> [options]

Copies a folder without the contracts in its JavaScript and TypeScript, and prints what was left.
Other files are copied as they are; node_modules and .git are skipped. The input is never changed.

  --out <folder>      where the copy goes; it must lie outside the input
  --checked-children  keep an empty precondition wherever there was one, for checked subclasses
  --no-type-check     nothing will check the types of the copy, so assert() can go too`;

interface Copy {
  readonly from: string;
  readonly to: string;
  readonly bytes: Buffer;
  readonly isStripped: boolean;
  readonly left: Leftover[];
}

function copyOf(from: string, to: string, options: StripOptions): Copy {
  const bytes = readFileSync(from);
  if (!isStrippable(from)) return { from, to, bytes, isStripped: false, left: [] };
  const { text, encode } = sourceTextOf(bytes);
  const { code, left } = strip(text, from, options);
  return { from, to, bytes: encode(code), isStripped: code !== text, left };
}

function requireFolders(input: string, output: string): void {
  if (!existsSync(input)) throw new CommandError(`the folder ${input} does not exist`);
  for (const path of [input, output]) {
    if (existsSync(path) && !statSync(path).isDirectory()) throw new CommandError(`${path} is a file, not a folder`);
  }
  const [from, to] = [realPathOf(input), realPathOf(output)];
  if (isWithin(from, to) || isWithin(to, from)) {
    throw new CommandError(`--out ${output} overlaps the input, ${input}; choose a folder beside it`);
  }
}

/** Refuses before anything is written, if a link leads back into the input or the two folders were swapped. */
function requireNothingLost(copies: Copy[], input: string, options: StripOptions): void {
  const inputFolder = realPathOf(input);
  const inputFiles = new Set(copies.map(({ from }) => realPathOf(from)));
  for (const { from, to, bytes } of copies) {
    const target = realPathOf(to);
    if (inputFiles.has(target) || isWithin(inputFolder, target)) {
      throw new CommandError(`${to} and a file of the input are the same, through a link; nothing was written`);
    }
    if (!existsSync(to)) continue;
    const present = readFileSync(to);
    if (present.equals(bytes) || present.equals(readFileSync(from))) continue;
    const { text } = sourceTextOf(present);
    if (isStrippable(to) && importsChecked(text) && strip(text, to, options).map) {
      throw new CommandError(`${to} has contracts, so it is no stripped copy; nothing was written. Check --out`);
    }
  }
}

/** It only decides whether to refuse, so a mention in a comment does no harm. */
const importsChecked = (text: string): boolean => /['"]class-contract['"]/.test(text);

function write({ from, to, bytes }: Copy): void {
  mkdirSync(dirname(to), { recursive: true });
  // To write into the file that is there would change every other name of it too.
  rmSync(to, { force: true });
  writeFileSync(to, bytes, { mode: statSync(from).mode });
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function run(args: string[]): number {
  const { values, positionals } = parseArguments(args, {
    out: { type: 'string' },
    'checked-children': { type: 'boolean' },
    'no-type-check': { type: 'boolean' },
  });
  const [input, surplus] = positionals;
  const output = values.out;
  if (!input || surplus !== undefined || !output) {
    throw new CommandError('needs one folder and --out, as in: class-contract strip src --out stripped');
  }
  requireFolders(input, output);
  const options = { checkedChildren: !!values['checked-children'], typeChecked: !values['no-type-check'] };
  const files = new Set(filesIn(input));
  const copies = [...files].map((file) => copyOf(join(input, file), join(output, file), options));
  requireNothingLost(copies, input, options);
  mkdirSync(output, { recursive: true });
  const strangers = filesIn(output).filter((file) => !files.has(file));
  for (const copy of copies) write(copy);

  const left = copies.flatMap(({ from, left }) => left.map((leftover) => leftoverLine(from, leftover)));
  for (const line of left) console.log(line);
  // A compiler would go on building the copy of a source that has since been deleted.
  for (const file of strangers.filter(isStrippable)) {
    console.log(`${join(output, file)}: this file has no source in ${input}; delete it if it is an old copy`);
  }
  const stripped = copies.filter(({ isStripped }) => isStripped).length;
  const remainder = left.length > 0 ? `${counted(left.length, 'place')} left` : 'nothing left';
  console.log(`Wrote ${counted(copies.length, 'file')} to ${output}: ${stripped} stripped, ${remainder}.`);
  return 0;
}

export const stripCommand: Command = { summary: 'copy a folder of sources without their contracts', usage: USAGE, run };
