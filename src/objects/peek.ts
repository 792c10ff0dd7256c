// Reads values for a report without running a getter of the user's, and without throwing.
import { type Bag, isFunction, isReference, sourceOf } from '../language/values.ts';
import { open } from './storage.ts';

/** `[value]`, or nothing where it cannot be read quietly. */
export function peek(holder: unknown, key: PropertyKey): [unknown] | undefined {
  if (holder === undefined || holder === null) return undefined;
  try {
    const opened = open(holder);
    const member = opened?.side.owner.flat.members.get(key)?.[0];
    if (opened && member?.kind === 'attr')
      return opened.self === holder || member.readable ? [opened.self[key]] : undefined;
    // Bounded, since a Proxy can make up prototypes without end.
    for (let at = Object(holder), depth = 0; isReference(at) && depth < 100; at = Object.getPrototypeOf(at), depth++) {
      const descriptor = Object.getOwnPropertyDescriptor(at, key);
      if (!descriptor) continue;
      if ('value' in descriptor) return [descriptor.value];
      const isBuiltIn =
        isFunction(descriptor.get) && /^function (get )?\w+\(\) \{\s*\[native code\]/.test(sourceOf(descriptor.get));
      return isBuiltIn ? [(holder as Bag)[key]] : undefined;
    }
    return [undefined];
  } catch {
    return undefined;
  }
}

export function peekPath(root: unknown, keys: readonly string[]): [unknown] | undefined {
  return keys.reduce<[unknown] | undefined>((found, key) => found && peek(found[0], key), [root]);
}
