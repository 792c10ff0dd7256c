// A body's `self` gives access to all state, so wherever a result would carry it out, the public handle takes its
// place.

import { Copier, kindOfData } from '../copying/copier.ts';
import type { Kind } from '../copying/shallow.ts';
import { notSelf } from '../errors/usage.ts';
import { type Bag, isObject, isPromise } from '../language/values.ts';
import type { HandleOf } from '../types/shape.ts';
import { follow } from '../wrapping/relay.ts';
import { insideLinkOf, linkOf } from './storage.ts';

export const handleFor = (value: unknown): unknown => insideLinkOf(value)?.handle ?? value;

/** The result of a body, as an outside caller gets it. */
export function expose(result: unknown): unknown {
  if (!isObject(result)) return result;
  return insideLinkOf(result)?.handle ?? (isPromise(result) ? follow(result, handleFor) : result);
}

const AS_HANDLE: Kind = { shallow: (self) => handleFor(self) as Bag, relink() {} };

export const copierForOutside = (): Copier =>
  new Copier((part) => kindOfData(part, true) ?? (insideLinkOf(part) && AS_HANDLE));

export const copyForOutside = (value: unknown): unknown => copierForOutside().copy(value);

/** The handle of `self`: what to hand to a callback, or to put into a result, in place of `self`. */
export function outer<Self extends object>(self: Self): HandleOf<Self> {
  const link = linkOf(self);
  if (!link) throw notSelf('outer');
  return link.handle as HandleOf<Self>;
}
