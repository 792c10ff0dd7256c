// What the option `report` prints.
import type { Leftover } from '../types/plugin.ts';

export const leftoverLine = (path: string, { line, column, reason }: Leftover): string =>
  `${path}:${line}:${column}: ${reason}`;

/** It goes to the console, since some builds fail on a bundler's warnings and others hide them. */
export function report(text: string): void {
  console.warn(`class-contract: ${text}`);
}
