let seed = 1;

/**
 * A number from 0.5 to 1.5, so that a loop over objects does not meet the same one each time. It does not come from
 * `Math.random`, which a program may have seeded.
 */
export function jitter(): number {
  seed = (seed * 16807) % 2147483647;
  return 0.5 + seed / 2147483647;
}
