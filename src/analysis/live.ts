// Finds the live values that a path such as `self.items[i].owner` leads to in one call. None of the user's code runs,
// save the traps of a Proxy.

import { natureOf } from '../copying/classify.ts';
import { isObject } from '../language/values.ts';
import { handleFor } from '../objects/expose.ts';
import { linkOf } from '../objects/storage.ts';
import { read } from '../reading/reading.ts';
import { type Member, memberOf } from './members.ts';
import { type Provenance, type ProvenanceStep, provenanceOf } from './provenance.ts';

/** The values of one call. */
export interface Values {
  readonly self: unknown;
  readonly args: readonly unknown[];
  readonly result?: unknown;
}

export interface Reached {
  readonly value: unknown;
  /** The condition gets only a copy of this value, since it reads it through a contract object's handle. */
  readonly isCopied: boolean;
}

/** Stands for the value of a `#private` field. */
export const HIDDEN = Symbol('hidden');

// These limit the cost of following a path, which may be paid in every call.
const MOST_VALUES = 32;
const MOST_GETTERS = 4;

/** The first elements of an array or a Set, or the first values of a Map. */
export function elementsOf(collection: object, most = MOST_VALUES): unknown[] {
  const elements: unknown[] = [];
  const { type } = natureOf(collection);
  if (type === 'Array') {
    for (let index = 0; index < most; index++) {
      const descriptor = Object.getOwnPropertyDescriptor(collection, index);
      if (!descriptor) break;
      elements.push(descriptor.value);
    }
  } else if (type === 'Map' || type === 'Set') {
    const { values } = (type === 'Map' ? Map : Set).prototype;
    for (const element of Reflect.apply(values, collection, [])) if (elements.push(element) === most) break;
  }
  return elements;
}

/** The path on `self` that a getter returns, if that is all that it does. */
function pathReturnedBy({ body, takesSelf }: Member): Provenance | undefined {
  const syntax = body && read(body).syntax;
  if (!syntax) return undefined;
  const { body: block } = syntax.tree;
  const [first] = block.type === 'BlockStatement' ? block.body : [];
  const returned = first?.type === 'ReturnStatement' ? first.argument : block;
  const path = returned
    ? provenanceOf({ syntax, selfAt: takesSelf ? 0 : undefined, argumentsAt: 1 }, returned)
    : undefined;
  return path?.root === 'self' ? path : undefined;
}

function take(from: Reached, step: ProvenanceStep, getters: number): Reached[] {
  const { value, isCopied } = from;
  if (!isObject(value) || step === 'copy' || step === 'result') return [];
  if (step === 'private') return [{ value: HIDDEN, isCopied }];
  if (step === 'element') return elementsOf(value).map((element) => ({ value: element, isCopied }));
  const link = linkOf(value);
  if (step === 'peer') return link ? [{ value: link.self, isCopied: false }] : [];
  const member = memberOf(value, step.key);
  const isHandle = !!link && (link.handle === value || isCopied);
  if (!member?.isAccessor) return member ? [{ value: member.value, isCopied: isCopied || isHandle }] : [];
  const path = getters < MOST_GETTERS ? pathReturnedBy(member) : undefined;
  const found = path ? follow(member.self, path.steps, getters + 1) : [];
  return found.map((each) => ({
    value: isHandle ? handleFor(each.value) : each.value,
    isCopied: isCopied || each.isCopied,
  }));
}

function follow(start: unknown, steps: readonly ProvenanceStep[], getters: number): Reached[] {
  let found: Reached[] = [{ value: start, isCopied: false }];
  for (const step of steps) found = found.flatMap((each) => take(each, step, getters)).slice(0, MOST_VALUES);
  return found;
}

export const rootValue = ({ root }: Provenance, { self, args, result }: Values): unknown =>
  root === 'self' ? self : root === 'value' ? result : args[root];

/**
 * The values that `path` leads to: several if it goes through a collection, none if it cannot be followed. A path from
 * `old(x)` is followed on the present `x`.
 */
export const valuesAt = (path: Provenance, values: Values): Reached[] => follow(rootValue(path, values), path.steps, 0);
