// Warnings for state that a copy or a rollback cannot reach.
import { natureOf } from '../copying/classify.ts';
import { Copier } from '../copying/copier.ts';
import { writesHiddenState } from '../copying/hidden-writes.ts';
import { type Bag, chainOf, labelOf, ownValue } from '../language/values.ts';
import { isDestroyed } from '../objects/runtime.ts';
import { savedKindOf } from '../objects/saved.ts';
import { linkOf } from '../objects/storage.ts';
import { warnOnce } from './warnings.ts';

/** Whether `part`, which a copier did not enter, has state that may change. */
function isChanging(part: Bag): boolean {
  const link = linkOf(part);
  if (link) return part === link.handle && !isDestroyed(link) && writesHiddenState(part);
  // A Map or a Set that could not be entered is a Proxy of one, as Vue's reactive() makes.
  const { type } = natureOf(part);
  return type === 'Map' || type === 'Set' || writesHiddenState(part);
}

/** Whether `value` holds `part`, other than through a contract object. */
function holds(value: unknown, part: object): boolean {
  const walk = new Copier((each) => (linkOf(each) ? undefined : savedKindOf(each)));
  walk.add(value);
  return walk.passedOver().includes(part);
}

/** The attribute through which a copier came to `part`, as `Bank.ledger`. */
function attributeHolding({ originals }: Copier, part: object): string | undefined {
  for (const original of originals) {
    const link = linkOf(original);
    if (link?.self !== original) continue;
    const { attributes, owner } = link.stage.side;
    const found = attributes.find((each) => !each.isShared(original) && holds(original[each.name], part));
    if (found) return labelOf(owner.name, found.name);
  }
  return undefined;
}

export const classNameOf = (part: object): string =>
  chainOf(Object.getPrototypeOf(part))
    .map((prototype) => ownValue(prototype, 'constructor')?.name || ownValue(prototype, Symbol.toStringTag))
    .find(Boolean) ?? 'Object';

const warned = new WeakMap<object, Set<string>>();

/** Warns of `part` once for its class and the `operation`. `consequence` finishes a sentence that starts with "so". */
export function warnOfHiddenPart(copier: Copier, part: object, operation: string, consequence: string): void {
  const prototype: object = Object.getPrototypeOf(part);
  const operations = warned.get(prototype) ?? new Set();
  // Asked first, since finding the attribute takes a second walk.
  if (operations.has(operation)) return;
  warned.set(prototype, operations.add(operation));
  const attribute = attributeHolding(copier, part);
  const mend = attribute
    ? `Keep that state in ordinary fields, or mark ${attribute} .opaque() if this is meant`
    : 'Keep that state in ordinary fields, or hold the object in an .opaque() attribute if this is meant';
  warnOnce(
    prototype,
    `${operation}: ${attribute ?? 'the state'} holds an object of class ${classNameOf(part)} with hidden state, so ${consequence}. ${mend}.`,
  );
}

/** Warns of each object that `copier` had to pass over, in whole or in part, though its class changes it. */
export function warnOfHiddenState(copier: Copier, operation: string, consequence: string): void {
  // A handle is entered, but not the #private fields that a subclass made with `extends` has put on it.
  const handles = copier.originals.filter((_, place) => !copier.kinds[place]?.type);
  for (const part of [...copier.passedOver(), ...handles]) {
    if (isChanging(part)) warnOfHiddenPart(copier, part, operation, consequence);
  }
}
