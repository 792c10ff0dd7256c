// What stands behind a property of a live object, found without running any of the user's code.
import { lookUp } from '../language/look-up.ts';
import { type Bag, type Fn, isFunction, isNative } from '../language/values.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import { open } from '../objects/storage.ts';
import { isPatch } from '../wrapping/patch.ts';
import { unwrap, wrapperOf } from '../wrapping/wrappers.ts';

export interface Member {
  /** For a data property. */
  readonly value?: unknown;
  readonly isAccessor: boolean;
  /** The function that a call, or a read of the accessor, really runs. Absent where advice or a patch hides it. */
  readonly body: Fn | undefined;
  /** The object that the body works on. */
  readonly self: unknown;
  /** Whether the body gets that as its first parameter, and not as `this`. */
  readonly takesSelf: boolean;
  /** The object whose own property it is. */
  readonly owner: object;
}

/**
 * The function inside any wrappers that only check contracts. Undefined where advice wraps it, as that may do anything.
 */
function bodyOf(fn: unknown): Fn | undefined {
  const inner = isFunction(fn) ? unwrap(fn, ({ onlyChecks }) => onlyChecks).at(-1) : undefined;
  return wrapperOf(inner) ? undefined : inner;
}

/** Describes `holder[key]`, looking through a contract class's wrappers. Undefined if there is no such property. */
export function memberOf(holder: unknown, key: PropertyKey): Member | undefined {
  const { descriptor, owner } = lookUp(holder, key) ?? {};
  if (!descriptor || !owner) return undefined;
  const { value, get } = descriptor;
  const isAccessor = !('value' in descriptor);
  const opened = open(isFunction(holder) ? runtimeClasses.get(holder)?.link.self : holder);
  const declared = opened?.side.owner.flat.members.get(key)?.find(({ kind }) => kind !== 'setter');
  if (!opened || !declared) {
    return { value, isAccessor, body: bodyOf(get ?? value), self: holder, takesSelf: false, owner };
  }

  const { side, self } = opened;
  const isInside = self === holder;
  if (declared.static && !side.isStatic && isInside) return memberOf(side.owner.link.self, key);
  if (declared.kind === 'attr' && (isInside || (declared.readable && !isPatch(get)))) {
    const held = self[key];
    return { value: held, isAccessor: false, body: bodyOf(held), self: holder, takesSelf: false, owner };
  }
  const isUnpatched = (get ?? value) === (isInside ? side.inner : side.outer).get(declared);
  const body = isUnpatched ? bodyOf(declared.source.body) : undefined;
  return { value, isAccessor, body, self, takesSelf: true, owner };
}

/** Whether reading the member runs none of the user's code. */
export const isQuiet = ({ isAccessor, body }: Member): boolean =>
  !isAccessor || (isNative(body) && !body.name.startsWith('bound '));

/** `[value]`, or nothing where reading it would run a getter of the user's, or throw. */
export function peek(holder: unknown, key: PropertyKey): [unknown] | undefined {
  if (holder === undefined || holder === null) return undefined;
  try {
    const member = memberOf(holder, key);
    if (!member?.isAccessor) return [member?.value];
    return isQuiet(member) ? [(holder as Bag)[key]] : undefined;
  } catch {
    return undefined;
  }
}

export function peekPath(root: unknown, keys: readonly string[]): [unknown] | undefined {
  return keys.reduce<[unknown] | undefined>((found, key) => found && peek(found[0], key), [root]);
}
