import { wrongArgument } from '../errors/usage.ts';
import { type Frame, parseFrame, userFrames } from '../wrapping/stack.ts';

/**
 * Whoever called the current function, as if no contract, wrapper or advice stood between; with `depth`, that many
 * callers further up. `undefined` where the stack ends.
 */
export function caller(depth = 0): Frame | undefined {
  if (!Number.isInteger(depth) || depth < 0) throw wrongArgument('caller', 'a depth of 0 or more');
  // A built-in such as Array.prototype.map has no line, and is nobody's call.
  const frames = userFrames(caller, Infinity).map(parseFrame);
  return frames.filter(({ line }) => line > 0)[depth + 1];
}
