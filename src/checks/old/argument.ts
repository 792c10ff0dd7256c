// Which argument `old(target)` means. It is given only a value, and the new value of `old(self.top())` may well be
// an argument, so the condition's text is asked first.
import { isReference } from '../../common/functions.ts';
import { oldOfDefault, oldOfOther, oldOfValue } from '../../errors/usage.ts';
import { peekPath } from '../../objects/peek.ts';
import { indexOfRoot, SELF } from '../../reading/facts.ts';
import { argumentParameters } from '../../reading/reading.ts';
import type { Memory } from './memory.ts';
import type { Scope } from './recollection.ts';

/** Nothing, for an argument that was left out: `target` is then its own old value. Throws for a slip. */
export function argumentIndex(target: unknown, { self, args }: Scope, { needs, at }: Memory): number | undefined {
  const { reading, setting } = needs;
  const { slip, possibleSlips } = reading;
  if (slip) throw slip.root ? oldOfValue(at, slip.root, slip.path) : oldOfOther(at);

  const index = args.findIndex((argument) => Object.is(argument, target));
  const suspect = possibleSlips.find(({ root, keys }) => {
    const rootIndex = indexOfRoot(root, setting.takesSelf);
    const found = peekPath(rootIndex === SELF ? self : args[rootIndex], keys);
    return found && Object.is(found[0], target);
  });
  if (suspect && (index < 0 || !reading.passesArgument(setting.takesSelf))) {
    throw oldOfValue(at, suspect.name, suspect.keys.map((key) => `.${key}`).join(''));
  }
  if (index >= 0) return index;
  if (target === undefined) return undefined;

  const defaulted = argumentParameters(reading, setting.takesSelf).filter(
    (each, place) => each.hasDefault && args[place] === undefined,
  );
  if (defaulted.length === 0 || !reading.passesArgument(setting.takesSelf)) throw oldOfOther(at);
  // A literal was made for this run of the condition. Any other object may be one that the body has changed.
  if (isReference(target) && !defaulted.some((each) => each.hasFreshDefault)) throw oldOfDefault(at);
  return undefined;
}
