// Finds which argument `old(target)` means. `old` gets only a value, and in the mistaken `old(self.top())` that value
// may happen to be an argument too, so the condition's text is checked first.

import { peekPath } from '../analysis/members.ts';
import { SELF } from '../analysis/old-syntax.ts';
import { oldOfDefault, oldOfOther, oldOfValue } from '../errors/usage.ts';
import { isReference } from '../language/values.ts';
import type { Scope } from './reads.ts';
import type { OldUse } from './use.ts';

/**
 * The index of the argument that `target` is. Undefined for an argument that was left out: `target` is then its own old
 * value. Throws a `UsageError` for a slip such as `old(self.items)`.
 */
export function argumentIndex(target: unknown, { self, args }: Scope, use: OldUse): number | undefined {
  const { reading, leading, at } = use;
  const { slip, possibleSlips } = use.facts;
  if (slip) throw slip.root ? oldOfValue(at, slip.root, slip.path) : oldOfOther(at);

  const index = args.findIndex((argument) => Object.is(argument, target));
  const suspect = possibleSlips.find(({ root, keys }) => {
    const rootIndex = use.argumentOf(root);
    const found = rootIndex !== undefined && peekPath(rootIndex === SELF ? self : args[rootIndex], keys);
    return found && Object.is(found[0], target);
  });
  if (suspect && (index < 0 || !reading.passesArgument(leading))) {
    throw oldOfValue(at, suspect.name, suspect.keys.map((key) => `.${key}`).join(''));
  }
  if (index >= 0) return index;
  if (target === undefined) return undefined;

  const defaulted = reading.parameters
    .slice(leading)
    .filter((each, place) => each.hasDefault && args[place] === undefined);
  if (defaulted.length === 0 || !reading.passesArgument(leading)) throw oldOfOther(at);
  // A default such as `list = []` was made just now, so it is unchanged. The body may have changed any other object.
  if (isReference(target) && !defaulted.some((each) => each.hasFreshDefault)) throw oldOfDefault(at);
  return undefined;
}
