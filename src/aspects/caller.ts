import { wrongArgument } from '../errors/usage.ts';
import { type Frame, parseFrame, userFrames } from '../wrapping/stack.ts';

/**
 * Whoever called the current function, as if no contract, wrapper or advice stood between; with `depth`, that many
 * callers further up. `undefined` where the stack ends.
 */
export function caller(depth = 0): Frame | undefined {
  if (!Number.isInteger(depth) || depth < 0) throw wrongArgument('caller', 'a depth of 0 or more');
  // Skip the frames of built-ins such as Array.prototype.map, which have no line number.
  const frames = userFrames(caller, Infinity).map(parseFrame);
  return frames.filter(({ line }) => line > 0)[depth + 1];
}
