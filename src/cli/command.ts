// What a subcommand of `class-contract` is, and how it reads its arguments.
import { type ParseArgsConfig, parseArgs } from 'node:util';

export interface Command {
  /** One line, for the list of commands. */
  readonly summary: string;
  /** The text that `--help` prints. */
  readonly usage: string;
  /** Gets the arguments after the command's name, and gives the exit code. */
  run(args: string[]): number | Promise<number>;
}

/** A mistake of the user's. Its message is printed without a stack, and the exit code is 2. */
export class CommandError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;

type Arguments<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

export function parseArguments<T extends Options>(args: string[], options: T): Arguments<T> {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option' || Object.hasOwn(options, token.name)) continue;
    const known = Object.keys(options).map((name) => `--${name}`);
    throw new CommandError(`unknown option ${token.rawName}; the options are ${known.join(', ')}`);
  }
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new CommandError((error as Error).message);
  }
}
