// Warnings for state that a copy or a rollback cannot reach.
import { boundFieldOf } from '../copying/bound-fields.ts';
import { natureOf } from '../copying/classify.ts';
import { Copier } from '../copying/copier.ts';
import { isOfChangingClass, writesHiddenState } from '../copying/hidden-writes.ts';
import { LIST, propertyKeysOf, RECORD } from '../copying/shallow.ts';
import { isUrl } from '../copying/urls.ts';
import { type Bag, chainOf, labelOf, ownValue } from '../language/values.ts';
import { isDestroyed } from '../objects/runtime.ts';
import { savedKindOf } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { warnOnce } from './warnings.ts';

/** Whether `part`, which a copier did not enter, has state that may change. */
function isChanging(part: Bag): boolean {
  const link = linkOf(part);
  if (link) return part === link.handle && !isDestroyed(link) && writesHiddenState(part);
  // A URL has setters, but is nearly always used as a value. A Map or a Set that could not be copied is a Proxy of
  // one, as Vue's reactive() makes.
  const { type } = natureOf(part);
  return type === 'Map' || type === 'Set' || (writesHiddenState(part) && !isUrl(part));
}

/** Whether `value` holds `part`, other than through a contract object or through `holder`. */
function holds(value: unknown, part: object, holder: object): boolean {
  const walk = new Copier((each) => (linkOf(each) || each === holder ? undefined : savedKindOf(each)));
  walk.add(value);
  return walk.passedOver().includes(part) || walk.originals.includes(part);
}

interface HoldingPlace {
  /** As `Bank.ledger`. */
  readonly label: string;
  /** Only an attribute can be marked `.opaque()`. */
  readonly isAttribute: boolean;
}

/** Where the object `part` is held, for a warning: an attribute, or else a field of the object that was copied. */
function placeHolding({ originals }: Copier, part: object): HoldingPlace {
  for (const original of originals) {
    const link = linkOf(original);
    if (link?.self !== original) continue;
    const { attributes, owner } = link.stage.side;
    const found = attributes.find((each) => !each.isShared(original) && holds(original[each.name], part, original));
    if (found) return { label: labelOf(owner.name, found.name), isAttribute: true };
  }
  const root = originals[0] as Bag;
  const key = propertyKeysOf(root).find((each) => holds(ownValue(root, each), part, root));
  const owner = natureOf(root).isInstance ? classNameOf(root) : 'target';
  return { label: key === undefined || Array.isArray(root) ? 'the state' : labelOf(owner, key), isAttribute: false };
}

export const classNameOf = (part: object): string =>
  chainOf(Object.getPrototypeOf(part))
    .map((prototype) => ownValue(prototype, 'constructor')?.name || ownValue(prototype, Symbol.toStringTag))
    .find(Boolean) ?? 'Object';

/** `an object of class Foo`. A name that looks minified is left out, as it would tell the reader nothing. */
export function describeObject(part: object): string {
  const name = classNameOf(part);
  return name.length > 2 || /^[A-Z]$/.test(name) ? `an object of class ${name}` : 'an object';
}

const warned = new WeakMap<object, Set<string>>();

/** Warns of `part`, once for each class and `operation`. `trouble` continues "... holds an object of class Foo". */
function warnOfPart(copier: Copier, part: object, operation: string, trouble: string, mend: string): void {
  const prototype: object = Object.getPrototypeOf(part);
  const operations = warned.get(prototype) ?? new Set();
  // Checked here, not only in `warnOnce`, since finding the attribute takes a second walk of the state.
  if (operations.has(operation)) return;
  warned.set(prototype, operations.add(operation));
  const { label, isAttribute } = placeHolding(copier, part);
  const otherwise = isAttribute
    ? `, or mark ${label} .opaque() if this is meant`
    : operation === 'atomically()'
      ? ', or give as targets only the objects that are to be put back'
      : '';
  warnOnce(prototype, `${operation}: ${label} holds ${describeObject(part)} ${trouble}. ${mend}${otherwise}.`);
}

/** `consequence` finishes a sentence that starts with "so". */
export function warnOfHiddenPart(copier: Copier, part: object, operation: string, consequence: string): void {
  warnOfPart(copier, part, operation, `with hidden state, so ${consequence}`, 'Keep that state in ordinary fields');
}

const boundFields = new WeakMap<object, PropertyKey | undefined>();

/**
 * Warns of each instance that `clone` has copied and that has an arrow or bound function, which still uses the
 * original.
 */
export function warnOfBoundFields(copier: Copier): void {
  copier.originals.forEach((part, place) => {
    const kind = copier.kinds[place];
    if (kind === RECORD || kind === LIST || !natureOf(part).isInstance || linkOf(part)?.self === part) return;
    const prototype: object = Object.getPrototypeOf(part);
    // Only the first object of each class is examined. If the class never changes its objects, using the original does
    // no harm.
    if (!boundFields.has(prototype)) boundFields.set(prototype, boundFieldOf(part));
    const key = boundFields.get(prototype);
    if (key === undefined || !(linkOf(part) || isOfChangingClass(part))) return;
    const trouble = `whose ${String(key)} is an arrow or bound function, so in the clone it still uses the original`;
    warnOfPart(copier, part, 'clone()', trouble, 'Make it a method');
  });
}

/** Warns of each object with hidden state that `copier` could not copy, or only in part, and whose class changes it. */
export function warnOfHiddenState(copier: Copier, operation: string, consequence: string): void {
  // A contract object's attributes are copied, but not the #private fields that a subclass (`extends`) has added.
  const handles = copier.originals.filter((_, place) => !copier.kinds[place]?.type);
  for (const part of [...copier.passedOver(), ...handles]) {
    if (isChanging(part)) warnOfHiddenPart(copier, part, operation, consequence);
  }
}
