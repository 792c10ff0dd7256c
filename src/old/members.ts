// What stands behind a property of a live object, found without running any of the user's code.
import { type Fn, isFunction } from '../language/values.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import { open } from '../objects/storage.ts';
import { isPatch } from '../wrapping/patch.ts';
import { unwrap, wrapperOf } from '../wrapping/wrappers.ts';

export interface Member {
  /** For a data property. */
  readonly value?: unknown;
  readonly isAccessor: boolean;
  /** What a call, or a read of the accessor, comes down to. Absent where that is advised or otherwise hidden. */
  readonly body: Fn | undefined;
  /** The object that the body works on. */
  readonly self: unknown;
  /** Whether the body gets that as its first parameter, and not as `this`. */
  readonly takesSelf: boolean;
  /** The object whose own property it is. */
  readonly owner: object;
}

// A Proxy can make up prototypes without end.
const LONGEST_CHAIN = 100;

/** What a condition's call of `fn` comes down to. Nothing, where advice stands in the way. */
function bodyOf(fn: unknown): Fn | undefined {
  const inner = isFunction(fn) ? unwrap(fn, ({ onlyChecks }) => onlyChecks).at(-1) : undefined;
  return wrapperOf(inner) ? undefined : inner;
}

function plainMember(holder: unknown, key: PropertyKey): [PropertyDescriptor, owner: object] | undefined {
  let owner = Object(holder);
  for (let depth = 0; owner !== null && depth < LONGEST_CHAIN; depth++) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return [descriptor, owner];
    owner = Object.getPrototypeOf(owner);
  }
  return undefined;
}

/** Nothing, if there is no such property. */
export function memberOf(holder: unknown, key: PropertyKey): Member | undefined {
  const [descriptor, owner] = plainMember(holder, key) ?? [];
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
