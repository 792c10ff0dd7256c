// What the option `report` prints.
import type { Leftover } from '../types/plugin.ts';

export const leftoverLine = (path: string, { line, column, reason }: Leftover): string =>
  `${path}:${line}:${column}: ${reason}`;

/** Prints to the console and not as a bundler's warning, since some builds fail on those and others hide them. */
export function report(text: string): void {
  console.warn(`class-contract: ${text}`);
}
