// The `class-contract` command: chooses a subcommand, and prints its usage or its errors.

import { type Command, CommandError } from './command.ts';
import { coverageCommand } from './coverage.ts';
import { stripCommand } from './strip.ts';

const COMMANDS = new Map<string, Command>([
  ['coverage', coverageCommand],
  ['strip', stripCommand],
]);

const USAGE = `Usage: class-contract <command> [options]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join('\n')}

Run class-contract <command> --help for the options of a command.`;

const asksForHelp = (argument: string): boolean => argument === '--help' || argument === '-h';

/** An error of the file system already names its cause and its path. */
const isSystemError = (error: unknown): error is Error => error instanceof Error && 'syscall' in error;

/** Gives the exit code. */
export async function main([name, ...args]: string[]): Promise<number> {
  if (name !== undefined && (name === 'help' || asksForHelp(name))) {
    console.log(COMMANDS.get(args[0] ?? '')?.usage ?? USAGE);
    return 0;
  }
  const command = COMMANDS.get(name ?? '');
  if (!command) {
    console.error(name === undefined ? USAGE : `class-contract: unknown command "${name}"\n\n${USAGE}`);
    return 2;
  }
  if (args.some(asksForHelp)) {
    console.log(command.usage);
    return 0;
  }
  try {
    return await command.run(args);
  } catch (error) {
    if (!(error instanceof CommandError || isSystemError(error))) throw error;
    console.error(`class-contract ${name}: ${error.message}`);
    return 2;
  }
}
