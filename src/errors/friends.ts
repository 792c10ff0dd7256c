// Misuse of `peer` between two classes.
import type { UsageError } from './classes.ts';
import { wrongArgument } from './usage.ts';

/** `hasUnknown` says that one of the owner's `friend` statements gives no contract class at present. */
export const notAFriend = (asker: string, owner: string, hasUnknown: boolean): UsageError =>
  wrongArgument(
    'peer',
    `an object of ${asker} or of a descendant; to open one of ${owner}, add friend(() => ${asker}) to the block of ${owner}` +
      (hasUnknown ? '. A friend() that is there gives no contract class, or one whose definition has not ended' : ''),
  );
